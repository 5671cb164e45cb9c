import { rgb } from 'd3-color';
import { interpolateRdBu, interpolateViridis } from 'd3-scale-chromatic';
import type { Range } from '../../native-workers/geometry/points';

export interface ColourScale {
  readonly range: Range;
  /** Red, green and blue of each step from the low end to the high. */
  readonly table: Uint8Array;
}

const STEPS = 256;

function tableOf(colourAt: (share: number) => string): Uint8Array {
  const colours = Array.from({ length: STEPS }, (_, step) => rgb(colourAt(step / (STEPS - 1))));
  return Uint8Array.from(colours.flatMap(({ r, g, b }) => [r, g, b]));
}

const SEQUENTIAL = tableOf(interpolateViridis);
// The darkest ends are left off, since shading would turn them black.
const DIVERGING = tableOf((share) => interpolateRdBu(0.92 - 0.84 * share));

export function sequentialScale([low, high]: Range): ColourScale {
  return { range: high > low ? [low, high] : [low - 1, low + 1], table: SEQUENTIAL };
}

/** Centred on zero: blue below it and red above. */
export function divergingScale(peak: number): ColourScale {
  return { range: [-(peak || 1), peak || 1], table: DIVERGING };
}

/** Where a value's colour starts in the table. */
export function colourIndex({ range: [low, high] }: ColourScale, value: number): number {
  return 3 * Math.round((STEPS - 1) * Math.min(1, Math.max(0, (value - low) / (high - low))));
}

export function cssColour(scale: ColourScale, value: number): string {
  const at = colourIndex(scale, value);
  return `rgb(${scale.table[at]} ${scale.table[at + 1]} ${scale.table[at + 2]})`;
}
