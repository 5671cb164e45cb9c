import fc from 'fast-check';
import { expect, it } from 'vitest';
import { bodyMeasurer } from '#engine/appraisal/bodies';
import { connectedCells } from '#engine/geometry/connected-cells';
import { twoBoxes } from '#test/made-project';
import { withoutPadding } from './cell-model';
import { northAligned } from './north-aligned';

const denseBody = (model) => bodyMeasurer(model, 0)(connectedCells(model, 1e-9)[0]);

it('keeps a body’s mass and centre through any rotation, with or without the padding', () => {
  fc.assert(
    fc.property(fc.integer({ min: -359, max: 359 }), fc.boolean(), (rotation, isCropped) => {
      const model = twoBoxes(rotation);
      const aligned = northAligned(isCropped ? withoutPadding(model) : model);
      const [before, after] = [model, aligned].map(denseBody);
      expect(aligned.mesh.rotation ?? 0).toBe(0);
      expect(after.excessMass / before.excessMass).toBeCloseTo(1, 5);
      expect(Math.hypot(...after.centre.map((part, axis) => part - before.centre[axis]))).toBeLessThan(1.5);
      expect(aligned.values).toContainEqual(NaN);
    }),
    { numRuns: 25 },
  );
});
