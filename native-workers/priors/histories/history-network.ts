// A prior learned from geology that a history made. From maps of the gravity field, a network predicts the contrast of
// every layer under each column, that prediction's error, and the probability of each kind of geology. It was fitted to
// the relative model error, so its mean averages all the geology that could have made the field, and is faint where
// that disagrees. `npm run bench:fidelity -- train-histories` trains it.
import type { Range } from '#engine/geometry/points';
import type { WarmStart } from '#engine/numerics/linalg/bounded-least-norm';
import type { Arena } from '#engine/numerics/simd/arena';
import { polynomialBasis } from '#engine/survey/regional';
import { MAP_NAMES, type FieldMaps } from './field-maps';
import { GROUND_KIND_NAMES, type GroundKind } from './ground-kinds';
import { LAYERS, type Lattice } from './lattice';
import { UNet, type Maps } from './unet';
import TRAINED from './weights.json' with { type: 'json' };

/** What is known of the contrasts, in g/cm³. */
export interface Contrasts {
  readonly bounds: Range;
  /** The least and greatest that rock units or drill holes have. An end that none has is zero. */
  readonly measured: Range;
}

export interface GroundEstimate {
  /** Of each rock cell's contrast. */
  readonly mean: Float32Array;
  readonly deviation: Float32Array;
  readonly probabilities: Readonly<Record<GroundKind, number>>;
  /** As the lattice's. */
  readonly breadth: number;
  /** The network does not know the ground, and one anomaly dominates it. */
  readonly isOneBody?: boolean;
  /** From the minimum-norm solve that it rests on. */
  readonly warmStart?: WarmStart;
}

/** As in `fit_unet.py`: the maps of the contrasts, and the size of a typical contrast in the maps' unit. */
const [CONTRAST_MAPS, TYPICAL] = [6, 4];
/** The outputs are the layers' means, their deviations, the logarithm of a gain on both, and the kinds' logits. */
const [GAIN, LOGITS] = [2 * LAYERS, 2 * LAYERS + 1];
/** Whether east and north are reversed. The mean over these is a little better than any one, and favours no side. */
const MIRRORS = [
  [false, false],
  [true, false],
  [false, true],
  [true, true],
];

/** The sizes of a range's two ends in the maps' unit, with the end of the unit's own sign last. */
const endsIn = ([low, high]: Range, unit: number) =>
  (unit < 0 ? [high, -low] : [-low, high]).map((end) => Math.max(0, end) / Math.abs(unit));

function inputsOf({ columns, rows }: Lattice, { maps, units }: FieldMaps, { bounds, measured }: Contrasts): Maps {
  const channels = MAP_NAMES.length + CONTRAST_MAPS;
  const values = new Float32Array(units.length * channels);
  units.forEach((unit, at) => {
    const limits = endsIn(bounds, unit);
    const squashed = [...limits, ...endsIn(measured, unit)].map((end) => 2 - (2 * TYPICAL) / (TYPICAL + end));
    values.set(maps.subarray(at * MAP_NAMES.length, (at + 1) * MAP_NAMES.length), at * channels);
    values.set([...squashed, ...limits.map((end) => Number(end < Infinity))], at * channels + MAP_NAMES.length);
  });
  return { columns, rows, channels, values };
}

function mirrored(maps: Maps, [east, north]: readonly boolean[]): Maps {
  const { columns, rows, channels } = maps;
  const values = new Float32Array(maps.values.length);
  for (let at = 0; at < columns * rows; at++) {
    const [i, j] = [at % columns, Math.floor(at / columns)];
    const from = ((north ? rows - 1 - j : j) * columns + (east ? columns - 1 - i : i)) * channels;
    values.set(maps.values.subarray(from, from + channels), at * channels);
  }
  return { ...maps, values };
}

/**
 * Takes `share` of each layer's polynomial trend, as fitted under the stations, out of the mean. Ground that fills a
 * padded mesh has the field of a regional, and would show as one vast body that the data do not need.
 */
function detrend({ columns }: Lattice, { maps, units }: FieldMaps, mean: Float32Array, degree: number, share: number) {
  const along = (of: (column: number) => number) => Float64Array.from(units.keys(), of);
  const [x, y] = [along((column) => column % columns), along((column) => Math.floor(column / columns))];
  const weights = along((column) => 1.05 + maps[column * MAP_NAMES.length + MAP_NAMES.indexOf('coverage')]);
  for (const term of polynomialBasis({ x, y, z: x }, degree, weights)) {
    for (let k = 0; k < LAYERS; k++) {
      const size =
        share * term.reduce((sum, value, column) => sum + value * weights[column] * mean[column * LAYERS + k], 0);
      term.forEach((value, column) => (mean[column * LAYERS + k] -= (size * value) / weights[column]));
    }
  }
}

/** Layered or gradual ground is given no trend of `trendDegree` or less. */
export function estimateGround(
  arena: Arena,
  lattice: Lattice,
  field: FieldMaps,
  contrasts: Contrasts,
  trendDegree: number,
): GroundEstimate {
  if (TRAINED.maps.join() !== MAP_NAMES.join()) throw new Error('The history network was trained on other maps.');
  const [network, inputs] = [new UNet(arena, TRAINED.convolutions), inputsOf(lattice, field, contrasts)];
  const [low, high] = contrasts.bounds;
  const [mean, deviation] = [0, 1].map(() => new Float32Array(field.units.length * LAYERS));
  const logits = GROUND_KIND_NAMES.map(() => 0);
  let totalEnergy = 0;
  for (const mirror of MIRRORS) {
    const { channels, values } = mirrored(network.evaluate(mirrored(inputs, mirror)), mirror);
    field.units.forEach((unit, column) => {
      const at = column * channels;
      const scale = 2 * unit * Math.exp(Math.max(-4, Math.min(4, values[at + GAIN])));
      for (let k = 0; k < LAYERS; k++) {
        mean[column * LAYERS + k] += Math.max(low, Math.min(high, scale * values[at + k])) / MIRRORS.length;
        deviation[column * LAYERS + k] += (Math.abs(scale) * Math.max(0, values[at + LAYERS + k])) / MIRRORS.length;
      }
      const energy = (unit * field.maps[column * MAP_NAMES.length]) ** 2;
      totalEnergy += energy;
      logits.forEach((_, kind) => (logits[kind] += energy * values[at + LOGITS + kind]));
    });
  }
  const odds = logits.map((logit) => Math.exp((logit - Math.max(...logits)) / totalEnergy));
  const total = odds.reduce((sum, one) => sum + one);
  const probabilities = Object.fromEntries(GROUND_KIND_NAMES.map((name, kind) => [name, odds[kind] / total]));
  detrend(lattice, field, mean, trendDegree, probabilities.layered + probabilities.gradual);
  return {
    mean: lattice.toCells(mean),
    deviation: lattice.toCells(deviation),
    breadth: lattice.breadth,
    probabilities: probabilities as GroundEstimate['probabilities'],
  };
}
