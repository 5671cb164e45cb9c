import { seededRandom } from '#engine/base/random';
import { toWholeMesh } from '#engine/geometry/domain';
import { cellCount } from '#engine/geometry/mesh';
import { pickPoints } from '#engine/geometry/points';
import { within } from '#engine/numerics/linalg/operator';
import { addScaled, peakOf } from '#engine/numerics/linalg/vectors';
import type { Pool } from '#engine/numerics/simd/pool';
import { prismField } from '../fields/prism-field';
import type { Stack } from './stack';

/** An operator of exact prisms errs only by rounding, which a few stations show. */
const [MIN_SAMPLES, SAMPLES_IF_EXACT] = [48, 4];
/** Small problems can afford to check more stations: up to this many cells in all. */
const CELL_BUDGET = 1e6;

/** Half from the stations with the strongest field, where errors are greatest, and half from anywhere. */
function sampleStations(predicted: Float64Array, count: number, seed: number): number[] {
  const order = Array.from(predicted.keys()).sort((a, b) => Math.abs(predicted[b]) - Math.abs(predicted[a]));
  if (order.length <= count) return order;
  const random = seededRandom(seed);
  const pool = (draw: number) => (draw % 2 ? order.length : Math.max(count, order.length / 20));
  return [
    ...new Set([
      order[0],
      ...Array.from({ length: count - 1 }, (_, draw) => order[Math.floor(random.uniform() * pool(draw))]),
    ]),
  ];
}

/** For each block, the greatest difference at sampled stations between a prediction and exact prism sums. */
export function operatorErrors(
  pool: Pool,
  { blocks, domain, stations }: Stack,
  model: Float32Array,
  predicted: Float64Array,
  { seed, isExact = false }: { seed: number; isExact?: boolean },
): number[] {
  const whole = new Float32Array(cellCount(domain.mesh));
  return blocks.map((block) => {
    const count = isExact
      ? SAMPLES_IF_EXACT
      : Math.max(MIN_SAMPLES, Math.floor(CELL_BUDGET / blocks.length / model.length));
    const sample = sampleStations(within(predicted, block), count, seed).map((row) => block.start + row);
    const differences = Float64Array.from(sample, (row) => predicted[row]);
    block.kernels.forEach((kernel, value) => {
      toWholeMesh(domain, model.subarray(value * domain.count), whole);
      addScaled(differences, -1, prismField(pool, kernel, domain.mesh, whole, pickPoints(stations, sample)));
    });
    return peakOf(differences);
  });
}
