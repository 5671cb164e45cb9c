// Finds the crossovers of traverse lines and tie lines.
import { medianOf } from '#engine/base/statistics';
import { Neighbours } from '#engine/geometry/neighbours';
import type { SurveyData } from '../survey-data';

/** A line's readings, in the order of the file. */
export type Line = readonly number[];

/** A point of a line: `fraction` of the way from one reading to the next. */
export interface LinePoint {
  readonly line: number;
  readonly from: number;
  readonly to: number;
  readonly fraction: number;
}

/** A sample interval this many times a line's median is a gap in it. */
export const GAP = 10;

export const valueAt = (column: Float64Array, { from, to, fraction }: LinePoint) =>
  column[from] + fraction * (column[to] - column[from]);

/** Twice each line's heading, which is the same whichever way it was flown, as a vector of the line's length. */
function doubledHeadings({ x, y }: SurveyData, lines: readonly Line[]) {
  const headings = lines.map((line) => {
    const [east, north] = [x, y].map((axis) => axis[line.at(-1)!] - axis[line[0]]);
    const length = Math.hypot(east, north) || 1;
    return [(east ** 2 - north ** 2) / length, (2 * east * north) / length];
  });
  const sum = headings.reduce(([a, b], [c, d]) => [a + c, b + d]);
  return { headings, main: Math.hypot(...sum) > 1e-6 * Math.hypot(...headings[0]) ? sum : headings[0] };
}

/** In radians from east towards north: the direction in which most of the lines' length runs. */
export function mainHeading(data: SurveyData, lines: readonly Line[]): number {
  const [cos, sin] = doubledHeadings(data, lines).main;
  return Math.atan2(sin, cos) / 2;
}

/** Those that run more across than along that direction. */
export function linesAcross(data: SurveyData, lines: readonly Line[]): boolean[] {
  const { headings, main } = doubledHeadings(data, lines);
  return headings.map(([a, b]) => a * main[0] + b * main[1] < 0);
}

function segmentsOf({ x, y }: SurveyData, lines: readonly Line[], takes: (line: number) => boolean) {
  const found = { line: [] as number[], from: [] as number[], to: [] as number[], longest: 0 };
  lines.forEach((readings, line) => {
    if (!takes(line) || readings.length < 2) return;
    const lengths = Float64Array.from(readings.slice(1), (to, i) =>
      Math.hypot(x[to] - x[readings[i]], y[to] - y[readings[i]]),
    );
    const most = GAP * medianOf(lengths.filter((length) => length > 0));
    lengths.forEach((length, i) => {
      if (!(length > 0 && length <= most)) return;
      found.line.push(line);
      found.from.push(readings[i]);
      found.to.push(readings[i + 1]);
      found.longest = Math.max(found.longest, length);
    });
  });
  return found;
}

export function crossovers(data: SurveyData, lines: readonly Line[], isTie: readonly boolean[]) {
  const { x, y } = data;
  const [flown, ties] = [false, true].map((wanted) => segmentsOf(data, lines, (line) => isTie[line] === wanted));
  const [east, north] = [x, y].map((axis) => Float64Array.from(flown.from, (i) => axis[i]));
  const starts = new Neighbours(east, north);
  const found = new Map<string, { flown: LinePoint; tie: LinePoint }>();
  ties.from.forEach((a, segment) => {
    const b = ties.to[segment];
    const [ux, uy] = [x[b] - x[a], y[b] - y[a]];
    for (const other of starts.within(x[a], y[a], Math.hypot(ux, uy) + flown.longest)) {
      const [c, d] = [flown.from[other], flown.to[other]];
      const [vx, vy, wx, wy] = [x[d] - x[c], y[d] - y[c], x[c] - x[a], y[c] - y[a]];
      const [onTie, onLine] = [wx * vy - wy * vx, wx * uy - wy * ux].map((area) => area / (ux * vy - uy * vx));
      if (!(Math.abs(onTie - 0.5) <= 0.5 + 1e-9 && Math.abs(onLine - 0.5) <= 0.5 + 1e-9)) continue;
      // Lines that meet at a reading do so on the segments to either side of it.
      found.set(`${ties.line[segment]} ${flown.line[other]}`, {
        tie: { line: ties.line[segment], from: a, to: b, fraction: onTie },
        flown: { line: flown.line[other], from: c, to: d, fraction: onLine },
      });
    }
  });
  return [...found.values()];
}
