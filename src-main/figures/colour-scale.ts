import { rgb } from 'd3-color';
import { interpolateRdBu, interpolateViridis, schemeTableau10 } from 'd3-scale-chromatic';
import type { Range } from '../../native-workers/geometry/points';

export interface ColourScale {
  readonly range: Range;
  /** Red, green and blue of each of some equal steps from the low end to the high. */
  readonly table: Uint8Array;
  readonly onDark?: boolean;
}

export type Stretch = 'linear' | 'logarithmic' | 'equalized';

const STEPS = 256;
/** A stretch crowds its colours into a small part of the range, so it needs finer steps. */
const STRETCHED_STEPS = 4097;
/** The logarithmic stretch spans two decades, and is linear nearer zero. */
const LOG_GAIN = 100;

function tableOf(colourAt: (share: number) => string): Uint8Array {
  const colours = Array.from({ length: STEPS }, (_, step) => rgb(colourAt(step / (STEPS - 1))));
  return Uint8Array.from(colours.flatMap(({ r, g, b }) => [r, g, b]));
}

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
  return { range: high > low ? [low, high] : [low - 1, low + 1], table: SEQUENTIAL };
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

/** The share of the sorted values that are below this one. */
function rankIn(sorted: Float32Array, value: number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return low / (sorted.length || 1);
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

/** Where a value's colour starts in the table. */
export function colourIndex({ range, table }: ColourScale, value: number): number {
  return 3 * Math.round((table.length / 3 - 1) * Math.min(1, Math.max(0, (value - range[0]) / (range[1] - range[0]))));
}

export function cssColour(scale: ColourScale, value: number): string {
  const at = colourIndex(scale, value);
  return `rgb(${scale.table[at]},${scale.table[at + 1]},${scale.table[at + 2]})`;
}
