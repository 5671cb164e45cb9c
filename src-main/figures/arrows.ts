// Magnetization as arrows on a page, for the window and the report alike.
import { centresOf } from '#engine/geometry/mesh';
import type { Pixel } from './display-list';
import { extentOf, type MeshWindow } from './mesh-window';
import { forEachColumn } from './model-values';
import type { Vector } from './slice-raster';

/** The east, north and down parts of each cell's vector. */
export type Magnetization = readonly Float32Array[];

/** A direction as the page has it. */
export type PageVector = readonly [right: number, down: number, away: number];

/** From east, north and down, for a map with north up. */
export const onMap = ([east, north, down]: readonly number[]): PageVector => [east, -north, down];

/** For an upright section that runs to the right along a unit vector on the map. */
export const onSection =
  (heading: { readonly east: number; readonly north: number }) =>
  ([east, north, down]: readonly number[]): PageVector => [
    east * heading.east + north * heading.north,
    down,
    north * heading.east - east * heading.north,
  ];

/** A fraction of the peak. The direction of weaker magnetization is mostly noise, and gets no arrow. */
const MIN_ARROW_AMPLITUDE = 0.15;
/** An arrow within about 20° of the line of sight is seen end on. */
const END_ON = 0.35;

export const vectorAt = (magnetization: Magnetization, cell: number) => magnetization.map((part) => part[cell]);

/** The strokes of one arrow, centred on its place. End on, it is a ring with a cross going away or a dot coming near. */
export function arrowLines([x, y]: Pixel, vector: PageVector, length: number): Pixel[][] {
  const [right, down, away] = vector.map((part) => part / Math.hypot(...vector));
  const seen = Math.hypot(right, down);
  if (seen < END_ON) {
    const around = (radius: number, turn: number): Pixel => [
      x + radius * length * Math.cos(2 * Math.PI * turn),
      y + radius * length * Math.sin(2 * Math.PI * turn),
    ];
    const ring = (radius: number) => Array.from({ length: 13 }, (_, step) => around(radius, step / 12));
    const cross = [1 / 8, 3 / 8].map((turn) => [around(0.25, turn), around(0.25, turn + 0.5)]);
    return [ring(0.25), ...(away > 0 ? cross : [ring(0.04)])];
  }
  const at = (ahead: number, aside = 0): Pixel => [
    x + (length * (ahead * right - aside * down)) / seen,
    y + (length * (ahead * down + aside * right)) / seen,
  ];
  const tip = seen / 2;
  return [
    [at(-tip), at(tip)],
    [at(tip - 0.26, 0.16), at(tip), at(tip - 0.26, -0.16)],
  ];
}

export interface Cut {
  readonly left: number;
  readonly top: number;
  readonly width: number;
  readonly height: number;
  /** Between arrows. */
  readonly step: number;
  /** The cell at a place on the page, or −1. */
  cellAt(x: number, y: number): number;
  onPage(vector: readonly number[], x: number): PageVector;
}

/** An arrow for each square of a cut that holds strong rock. Stronger rock has longer ones. */
export function arrowsOnCut(cut: Cut, magnetization: Magnetization, peak: number): Pixel[][] {
  const { left, top, width, height, step } = cut;
  const lines: Pixel[][] = [];
  const strengthAt = ([x, y]: Pixel) => Math.hypot(...vectorAt(magnetization, cut.cellAt(x, y))) / peak || 0;
  for (let y = top + step / 2; y < top + height; y += step) {
    for (let x = left + step / 2; x < left + width; x += step) {
      // A thin body may pass between the squares' centres.
      const tried = [0, -1, 1].flatMap((down) =>
        [0, -1, 1].map((right): Pixel => [x + (right * step) / 3, y + (down * step) / 3]),
      );
      const place = tried.reduce((best, next) => (strengthAt(next) > 2 * strengthAt(best) ? next : best));
      const strength = Math.min(1, strengthAt(place));
      if (strength < MIN_ARROW_AMPLITUDE) continue;
      const vector = cut.onPage(vectorAt(magnetization, cut.cellAt(...place)), place[0]);
      lines.push(...arrowLines(place, vector, step * (0.55 + 0.35 * strength)));
    }
  }
  return lines;
}

const ARROWS_ACROSS = 20;
const MAX_ARROWS = 60;

/** For a view in 3-D: the net vector of the chosen cells in each of some cubes, at their centre. */
export function arrowsInSpace(window: MeshWindow, magnetization: Magnetization, isChosen: (cell: number) => boolean) {
  const { elevation } = centresOf(window.mesh);
  const across = Math.max(...extentOf(window).map(([low, high]) => high - low));
  for (let side = across / ARROWS_ACROSS; ; side *= 1.4) {
    const cubes = new Map<string, { weight: number; place: number[]; vector: number[] }>();
    forEachColumn(window, (start, east, north) =>
      elevation.forEach((up, k) => {
        if (!isChosen(start + k)) return;
        const [place, vector] = [[east, north, up], vectorAt(magnetization, start + k)];
        const weight = Math.hypot(...vector);
        if (!(weight > 0)) return;
        const key = place.map((metres) => Math.floor(metres / side)).join();
        const cube = cubes.get(key) ?? cubes.set(key, { weight: 0, place: [0, 0, 0], vector: [0, 0, 0] }).get(key)!;
        cube.weight += weight;
        for (let axis = 0; axis < 3; axis++) {
          cube.place[axis] += (weight / cube.weight) * (place[axis] - cube.place[axis]);
          cube.vector[axis] += vector[axis];
        }
      }),
    );
    if (cubes.size <= MAX_ARROWS)
      return [...cubes.values()].map(({ place: [east, north, up], vector }) => ({
        place: [east, north, up] as Vector,
        vector,
      }));
  }
}

/** The strokes of arrows in space, the strongest first, leaving out any that would cover another. */
export function spacedArrows(arrows: readonly { at: Pixel; vector: PageVector }[], length: number): Pixel[][] {
  const kept: (typeof arrows)[number][] = [];
  for (const next of arrows.toSorted((a, b) => Math.hypot(...b.vector) - Math.hypot(...a.vector)))
    if (kept.every(({ at }) => Math.hypot(at[0] - next.at[0], at[1] - next.at[1]) > length)) kept.push(next);
  return kept.flatMap(({ at, vector }) => arrowLines(at, vector, length));
}
