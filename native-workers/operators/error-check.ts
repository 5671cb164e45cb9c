import { toWholeMesh } from '../geometry/domain';
import { cellCount } from '../geometry/mesh';
import { pickPoints } from '../geometry/points';
import { peakOf } from '../linalg/vectors';
import { prismField } from '../physics/prism-field';
import { seededRandom } from '../random';
import type { Pool } from '../simd/pool';
import type { Layout } from './sensitivity';

const LEAST_SAMPLES = 48;
/** Small problems can afford to check more stations: up to this many cells in all. */
const CELL_BUDGET = 5e6;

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

/** The greatest difference, over sampled stations, between an operator's prediction and exact prism sums. */
export function operatorError(
  pool: Pool,
  layout: Layout,
  model: ArrayLike<number>,
  predicted: Float64Array,
  seed: number,
): number {
  const { kernel, domain, stations } = layout;
  const sample = sampleStations(predicted, Math.max(LEAST_SAMPLES, Math.floor(CELL_BUDGET / domain.count)), seed);
  const whole = toWholeMesh(domain, model, new Float32Array(cellCount(domain.mesh)));
  const exact = prismField(pool, kernel, domain.mesh, whole, pickPoints(stations, sample));
  return peakOf(exact.map((value, i) => value - predicted[sample[i]]));
}
