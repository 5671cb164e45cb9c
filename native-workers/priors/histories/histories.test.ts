import { describe, expect, it } from 'vitest';
import { seededRandom } from '#engine/base/random';
import { domainBelow, forEachCell, relativeVolumes } from '#engine/geometry/domain';
import { centresOf } from '#engine/geometry/mesh';
import { pointsFrom } from '#engine/geometry/points';
import { dot } from '#engine/numerics/linalg/vectors';
import { cubicMesh } from '#engine/simulation/synthetic/meshes';
import { plan, pool } from '#test/engine';
import { fieldMaps, MAP_NAMES } from './field-maps';
import { DEPTHS, Lattice, LAYERS, spacingFor } from './lattice';
import { UNet } from './unet';
import TRAINED from './weights.json' with { type: 'json' };

const corners = (width, length) =>
  pointsFrom([
    [0, 0, 0],
    [width, length, 0],
  ]);

describe('the lattice', () => {
  const mesh = { origin: [0, 0, 0], dx: Array(30).fill(20), dy: Array(18).fill(30), dz: [5, 5, 10, 20, 40, 80, 80] };
  const domain = domainBelow(mesh, (x) => -x / 30);
  const lattice = new Lattice({ domain, stations: corners(600, 540) }, 37);

  it('keeps a model’s mass under hills', () => {
    const random = seededRandom(1);
    const model = new Float32Array(domain.count).map(() => random.uniform());
    const [{ dx, dy }, means] = [lattice.plan, lattice.meansOf(model)];
    const mass = means.reduce((sum, value, at) => sum + value * (DEPTHS[(at % LAYERS) + 1] - DEPTHS[at % LAYERS]), 0);
    expect((mass * dx[0] * dy[0] * 37) / (dot(model, relativeVolumes(domain)) * 20 * 30 * 5)).toBeCloseTo(1, 4);
  });

  it('gives a smooth model back in its place', () => {
    const { east, north, elevation } = centresOf(mesh);
    const model = new Float32Array(domain.count);
    forEachCell(domain, (cell, i, j, k) => {
      model[cell] = Math.exp(-((east[i] - 200) ** 2 + (north[j] - 330) ** 2 + 2 * (elevation[k] + 50) ** 2) / 150 ** 2);
    });
    const back = lattice.toCells(lattice.meansOf(model));
    expect(Math.max(...back.map((value, cell) => Math.abs(value - model[cell])))).toBeLessThan(0.1);
  });

  it('is finer for shallow sources, but no finer than the mesh, and has a limit', () => {
    const site = (columns) => ({
      domain: domainBelow(cubicMesh(columns, columns, 2, 10)),
      stations: corners(10 * columns, 10 * columns),
    });
    expect([400, 60, 5].map((range) => spacingFor(site(64), range))).toEqual([20, 15, 10]);
    expect([160, 5].map((range) => spacingFor(site(800), range))).toEqual([50, undefined]);
  });
});

it('maps the gravity of a point mass, in units of a slab', () => {
  const mesh = cubicMesh(41, 41, 10, 50);
  const stations = pointsFrom(
    Array.from({ length: 41 * 41 }, (_, at) => [25 + 50 * (at % 41), 25 + 50 * Math.floor(at / 41), 0]),
  );
  const surveys = [{ name: 's', component: 'gz', stations, values: stations.z, deviations: stations.z.map(() => 1) }];
  const { problem } = plan({ surveys, mesh: { name: 'm', ...mesh } }, { regional: 'none' });
  const model = new Float32Array(problem.domain.count);
  const middle = 20 * 41 + 20;
  model[middle * 10 + 3] = -1;
  const { maps, units } = fieldMaps(pool, new Lattice(problem, 50), problem, model);
  const gradient = (maps[middle * MAP_NAMES.length + MAP_NAMES.indexOf('derivative1.height1.5')] * units[middle]) / 1.7;
  // ∂g/∂z = 2Gm/r³, over 2πG, at 3.5 + 1.5 cells from the mass.
  expect(Math.abs(-gradient * Math.PI * 5 ** 3 - 1)).toBeLessThan(0.1);
  expect(units[middle]).toBeLessThan(0);
});

it('evaluates the U-Net as plain sums do', () => {
  const [random, stored] = [seededRandom(2), TRAINED.convolutions.values()];
  const channels = MAP_NAMES.length + 6;
  const input = { columns: 7, rows: 5, channels, values: new Float32Array(35 * channels).map(() => random.normal()) };
  const step = (from, least = 0) => {
    const { size, stride, biases, steps, weights } = stored.next().value;
    const [bytes, outputs] = [new Int8Array(Buffer.from(weights, 'base64')), biases.length];
    const [columns, rows] = [from.columns, from.rows].map((count) => Math.ceil(count / stride));
    const values = new Float64Array(columns * rows * outputs).map((_, at) => {
      const [out, column] = [at % outputs, Math.floor(at / outputs)];
      let sum = 0;
      for (let tap = 0; tap < size * size; tap++) {
        const i = (column % columns) * stride + (tap % size) - (size >> 1);
        const j = Math.floor(column / columns) * stride + Math.floor(tap / size) - (size >> 1);
        for (let c = 0; c < from.channels && i >= 0 && j >= 0 && i < from.columns && j < from.rows; c++)
          sum +=
            Math.max(least, from.values[(j * from.columns + i) * from.channels + c]) *
            bytes[(tap * from.channels + c) * outputs + out];
      }
      return biases[out] + sum * steps[out];
    });
    return { columns, rows, channels: outputs, values };
  };
  const plus = (fine, other, shift = 0) => ({
    ...fine,
    values: fine.values.map((value, at) => {
      const column = Math.floor(at / fine.channels);
      const over = (Math.floor(column / fine.columns) >> shift) * other.columns + ((column % fine.columns) >> shift);
      return value + other.values[over * fine.channels + (at % fine.channels)];
    }),
  });
  const block = (maps) => plus(maps, step(step(maps)));
  const first = step(input, -Infinity);
  const levels = [plus(first, step(first))];
  while (levels.length < 4) levels.push(block(step(levels.at(-1))));
  const expected = step(step(levels.reduceRight((coarse, fine) => block(plus(fine, step(coarse), 1))))).values;

  pool.withArena((arena) => {
    const network = new UNet(arena, TRAINED.convolutions);
    for (let use = 0; use < 2; use++)
      network.evaluate(input).values.forEach((value, at) => expect(value).toBeCloseTo(expected[at], 2));
  });
});
