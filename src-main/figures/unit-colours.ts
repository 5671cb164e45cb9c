// The colours of rock units, which are the same in every view and in the report.
import { hsl, rgb } from 'd3-color';
import type { ColourScale } from './colour-scale';

/** Okabe and Ito's, and then Tol's muted ones, which readers with any colour blindness can tell apart. */
const PALETTE = [
  '#d55e00',
  '#0072b2',
  '#e69f00',
  '#009e73',
  '#cc79a7',
  '#56b4e9',
  '#ddcc33',
  '#aa4499',
  '#999933',
  '#6655cc',
  '#44aa99',
  '#994455',
];
/** Each further round of the palette moves this far toward white, or toward black if negative. */
const SHADES = [0, 0.5, -0.35, 0.25, -0.18, 0.7, -0.5];
const HOST = { light: '#e4e2dd', dark: '#3d474f' };
/** A sample whose rock is no unit. */
export const UNMATCHED_COLOUR = '#8a9096';

type Units = readonly { readonly isHost?: boolean }[];

/** As `#rrggbb`, by row of the table. The host is neutral. */
export function unitColours(units: Units, onDark = false): string[] {
  let place = 0;
  return units.map(({ isHost }) => {
    if (isHost) return HOST[onDark ? 'dark' : 'light'];
    const colour = hsl(PALETTE[place % PALETTE.length]);
    const shade = SHADES[Math.floor(place++ / PALETTE.length) % SHADES.length];
    colour.l += shade * (shade > 0 ? 1 - colour.l : colour.l);
    return colour.formatHex();
  });
}

/** For unit numbers: it has one step for each, so no colour lies between two units. */
export function unitNumberScale(units: Units, onDark = false): ColourScale {
  const colours = unitColours(units, onDark).map((colour) => rgb(colour));
  return { range: [1, units.length], table: Uint8Array.from(colours.flatMap(({ r, g, b }) => [r, g, b])), onDark };
}
