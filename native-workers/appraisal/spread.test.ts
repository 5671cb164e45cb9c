import { expect, it } from 'vitest';
import { cubicMesh } from '#engine/simulation/synthetic/meshes';
import { bodySpreads } from './spread';

const mesh = cubicMesh(20, 20, 20, 10);
const cellsOf = (isIn) =>
  Int32Array.from({ length: 8000 }, (_, cell) => cell).filter((cell) =>
    isIn(Math.floor(cell / 20) % 20, Math.floor(cell / 400), cell % 20),
  );
const between = (value, low, high) => value >= low && value < high;
const ofBlock = (i, j, k, margin = 0) => [i, j, k].every((at) => between(at, 6 - margin, 14 + margin));

it('a speck that another model joins to the main body takes little of its mass, and not its depth', () => {
  const [block, speck] = [cellsOf(ofBlock), cellsOf((i, j, k) => i === 10 && j === 10 && k === 2)];
  const values = new Float32Array(8000);
  for (const cell of cellsOf((i, j, k) => ofBlock(i, j, k, 4))) values[cell] = 0.25;
  for (const cell of block) values[cell] = 1;
  const [main, small] = bodySpreads([block, speck], [{ mesh, values, cutOff: 0.5, cutOffs: [0.5, 0.2] }]);
  const whole = 1000 * values.reduce((sum, value) => sum + value);
  expect(main.ranges.mass[1]).toBeGreaterThan(0.98 * whole);
  expect(small.ranges.base[1]).toBeLessThan(60);
});

it('two like bodies that another model joins share it', () => {
  const bodies = [2, 14].map((west) => cellsOf((i, j, k) => between(i, west, west + 4) && ofBlock(10, j, k)));
  const values = new Float32Array(8000);
  for (const cell of cellsOf((i, j, k) => between(i, 2, 18) && ofBlock(10, j, k))) values[cell] = 1;
  const [west, east] = bodySpreads(bodies, [{ mesh, values, cutOff: 0.5 }]);
  expect(west.ranges.mass).toEqual(east.ranges.mass);
});
