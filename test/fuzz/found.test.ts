// Inputs that the long run found, and that the quick one does not reach.
import { expect, it } from 'vitest';
import { withLayout } from '#engine/geometry/mesh-edit';
import { cubicMesh } from '#engine/simulation/synthetic/meshes';
import { importLayers } from '#main/workflows/import/layer-job';
import { inspectFile } from '#main/workflows/read/parse-file';
import { TEXTS } from '../specimens/grids';
import { TABLES } from '../specimens/tables';

const file = (content, name = 'a') => ({ name, bytes: Buffer.from(content) });

it('reads a column whose name every object has', async () => {
  expect((await inspectFile(file(TABLES['Scintrex CG-5'].replace('ALT.', '__proto__')))).count).toBe(16);
});

it('refuses a grid, a picture and a mesh that reach beyond any map', async () => {
  await expect(inspectFile(file(TEXTS['ESRI by corner'].replace('dx 10', 'dx 1e308')))).rejects.toThrow(
    'beyond any map',
  );
  const png = Buffer.from('89504e470d0a1a0a0000000d494844520000000200000002', 'hex');
  const files = [file(png, 'a.png'), file('1e308 0 0 -1 0 0', 'a.pgw')];
  await expect(importLayers({ files })).rejects.toThrow('six numbers');
  expect(() => withLayout(cubicMesh(4, 4, 4, 50), { centre: [1e308, 0] })).toThrow('beyond the Earth');
});

it('refuses a word of a million digits, in a short message', async () => {
  const text = TEXTS['ESRI by corner'].replace('1 2 3', `1 ${'1'.repeat(1e6)}x 3`);
  await expect(inspectFile(file(text))).rejects.toThrow(/^a, line 8: "1{40}…" is not a number.$/);
});
