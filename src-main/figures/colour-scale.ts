import { bisectLeft } from 'd3-array';
import { rgb } from 'd3-color';
import { interpolateRdBu, interpolateTurbo, interpolateViridis, schemeTableau10 } from 'd3-scale-chromatic';
import { medianOf } from '#engine/base/statistics';
import { rangeOf, type Range } from '#engine/geometry/points';
import { roundTicks } from './number-text';

export interface ColourScale {
  readonly range: Range;
  /** Red, green and blue of each of some equal steps from the low end to the high. */
  readonly table: Uint8Array;
  readonly onDark?: boolean;
  /** Of an equalized scale, whose steps are not equal in value: the values at equal steps of its colours. */
  readonly stops?: Float64Array;
}

export type Stretch = 'linear' | 'logarithmic' | 'equalized';

/** Magenta, which is in none of the colour scales. */
export const PLANNED_HOLE_COLOUR = '#e6218f';

const STEPS = 256;
/** A stretch crowds its colours into a small part of the range, so it needs finer steps. */
const STRETCHED_STEPS = 4097;
/** The logarithmic stretch spans two decades, and is linear nearer zero. */
const LOG_GAIN = 100;
// The next three are judgements of appearance, which trade detail in the background against detail in the peaks.
/** A field is histogram-equalized if the middle 80% of its readings span less than this fraction of its range. */
const EQUALIZE_BELOW = 0.4;
/** But not if the middle half span fewer standard deviations than this, since the colours would go to noise. */
const MIN_SIGNAL_TO_NOISE = 8;
/** The weight of the linear stretch in an equalized scale, so that a narrow, high peak keeps some colours. */
const LINEAR_SHARE = 0.35;
const [STOPS, MAX_SORTED] = [32, 20_000];

function tableOf(colourAt: (share: number) => string): Uint8Array {
  const colours = Array.from({ length: STEPS }, (_, step) => rgb(colourAt(step / (STEPS - 1))));
  return Uint8Array.from(colours.flatMap(({ r, g, b }) => [r, g, b]));
}

const SPECTRUM = tableOf((share) => interpolateTurbo(0.07 + 0.86 * share));
const SEQUENTIAL = tableOf(interpolateViridis);
// The darkest ends are left off, since shading would turn them black.
const DIVERGING = tableOf((share) => interpolateRdBu(0.92 - 0.84 * share));

/** For a dark window, where a white zero would glare: strength is lightness, and the hues keep their meaning. */
const DIVERGING_ON_DARK = tableOf((share) => {
  const stops = ['#a9dcff', '#3b82c4', '#2b343b', '#cf4b3b', '#ffbd9c'].map((stop) => rgb(stop));
  const at = Math.min(3, Math.floor(4 * share));
  const mix = (channel: 'r' | 'g' | 'b') =>
    stops[at][channel] + (4 * share - at) * (stops[at + 1][channel] - stops[at][channel]);
  return rgb(mix('r'), mix('g'), mix('b')).formatRgb();
});

export function sequentialScale([low, high]: Range): ColourScale {
  return { range: high > low ? [low, high] : [low === 0 ? 0 : low - 1, low + 1], table: SEQUENTIAL };
}

/** Centred on zero: blue below it and red above. */
export function divergingScale(peak: number): ColourScale {
  return { range: [-(peak || 1), peak || 1], table: DIVERGING };
}

function scaleOver([low, high]: Range, onDark: boolean, colourOf: (value: number) => ArrayLike<number>): ColourScale {
  const table = new Uint8Array(3 * STRETCHED_STEPS);
  for (let step = 0; step < STRETCHED_STEPS; step++)
    table.set(colourOf(low + ((high - low) * step) / (STRETCHED_STEPS - 1)), 3 * step);
  return { range: [low, high], table, onDark };
}

/** The fraction of the sorted values that are below this one. */
const rankIn = (sorted: ArrayLike<number>, value: number) => bisectLeft(sorted, value) / (sorted.length || 1);

/** For a map of readings: linear, or histogram-equalized if most of them would otherwise share a few colours. */
export function fieldScale(readings: Float64Array, deviations?: Float64Array): ColourScale {
  const stride = Math.ceil(readings.length / MAX_SORTED);
  const sorted = readings.filter((value, i) => i % stride === 0 && Number.isFinite(value)).sort();
  const linear = { ...sequentialScale(rangeOf(readings)), table: SPECTRUM };
  const [low, high] = linear.range;
  const middle = (share: number) =>
    sorted[Math.floor((sorted.length * (1 + share)) / 2)] - sorted[Math.floor((sorted.length * (1 - share)) / 2)];
  const noise = (deviations && medianOf(deviations)) || 0;
  if (!(middle(0.8) < EQUALIZE_BELOW * (high - low) && middle(0.5) > MIN_SIGNAL_TO_NOISE * noise)) return linear;
  const shareAt = (value: number) =>
    (LINEAR_SHARE * (value - low)) / (high - low) + (1 - LINEAR_SHARE) * rankIn(sorted, value);
  const stops = new Float64Array(STOPS + 1).map((_, stop) => {
    let [below, above] = [low, high];
    for (let halving = 0; halving < 40; halving++) {
      const between = (below + above) / 2;
      if (shareAt(between) < stop / STOPS) below = between;
      else above = between;
    }
    return stop === 0 ? low : above;
  });
  return { ...linear, stops };
}

/**
 * For contrasts. Zero is always the neutral colour, and a range on one side of zero takes only that side's colours.
 * `sample` is some of the model's values, for the equalized stretch.
 */
export function contrastScale(range: Range, stretch: Stretch, sample: Float32Array, onDark = false): ColourScale {
  const [floor, peak] = [Math.max(0, range[0], -range[1]), Math.max(-range[0], range[1])];
  // Most of a compact model is nearly zero, and would take all the colours.
  const sizes = sample
    .filter((value) => value >= range[0] && value <= range[1] && Math.abs(value) > 0.01 * peak)
    .map(Math.abs)
    .sort();
  const strengthOf = (size: number) => {
    const share = Math.min(1, Math.max(0, (size - floor) / (peak - floor)));
    if (stretch === 'equalized' && sizes.length > 0) return rankIn(sizes, size);
    return stretch === 'logarithmic' ? Math.log1p(LOG_GAIN * share) / Math.log1p(LOG_GAIN) : share;
  };
  return scaleOver(range, onDark, (value) => {
    const at = 3 * Math.round(((STEPS - 1) * (1 + Math.sign(value) * strengthOf(Math.abs(value)))) / 2);
    return (onDark ? DIVERGING_ON_DARK : DIVERGING).subarray(at, at + 3);
  });
}

/** Linear, from zero to as far as a model goes on each side of it. */
export const modelScale = ([low, high]: Range) =>
  contrastScale([Math.min(0, low), Math.max(0, high) || Number(!(low < 0))], 'linear', new Float32Array());

/** One flat colour for each rock type, given to the values nearest its contrast. The host rock, at zero, is pale. */
export function unitScale(range: Range, contrasts: readonly number[], onDark = false): ColourScale {
  const units = [0, ...contrasts.filter((contrast) => contrast !== 0)];
  const colours = units.map((_, unit) =>
    rgb(unit === 0 ? (onDark ? '#2b343b' : '#f0efee') : schemeTableau10[(unit - 1) % 9]),
  );
  return scaleOver(range, onDark, (value) => {
    const distances = units.map((contrast) => Math.abs(contrast - value));
    const { r, g, b } = colours[distances.indexOf(Math.min(...distances))];
    return [r, g, b];
  });
}

/** Where a value lies along the scale's bar, from 0 to 1. */
export function shareOn({ range, stops }: ColourScale, value: number): number {
  if (!stops) return Math.min(1, Math.max(0, (value - range[0]) / (range[1] - range[0])));
  const above = bisectLeft(stops, value);
  if (above === 0 || above === stops.length) return Math.sign(above);
  return (above - (stops[above] - value) / (stops[above] - stops[above - 1])) / (stops.length - 1);
}

/** The value at a share of the way along the scale's bar. */
export function valueOn({ range, stops }: ColourScale, share: number): number {
  const values = stops ?? range;
  const place = share * (values.length - 1);
  const below = Math.min(values.length - 2, Math.floor(place));
  return values[below] + (place - below) * (values[below + 1] - values[below]);
}

/** Round values for a bar, about `count` of them, spread evenly along it. */
export function scaleTicks(scale: ColourScale, count: number): number[] {
  if (!scale.stops) return roundTicks(...scale.range, count);
  const ticks = Array.from({ length: Math.floor(count) }, (_, at) => {
    const [low, middle, high] = [0.25, 0.5, 0.75].map((part) => valueOn(scale, (at + part) / Math.floor(count)));
    const round = [1, 2, 4].map((many) => roundTicks(low, high, many)).find(({ length }) => length > 0)!;
    return round.sort((a, b) => Math.abs(a - middle) - Math.abs(b - middle))[0];
  });
  return [...new Set(ticks)];
}

/** Where a value's colour starts in the table. */
export function colourIndex(scale: ColourScale, value: number): number {
  return 3 * Math.round((scale.table.length / 3 - 1) * shareOn(scale, value));
}

export function cssColour(scale: ColourScale, value: number): string {
  const at = colourIndex(scale, value);
  return `rgb(${scale.table[at]},${scale.table[at + 1]},${scale.table[at + 2]})`;
}
