import type { Extent } from '#main/figures/mesh-window';
import type { SectionLine } from '#main/figures/section-line';
import { dippingPane, type Pane, type Vector } from '#main/figures/slice-raster';
import type { Display } from '#window/state/display';
import { dot } from './camera';

export type SliceName = Display['scene']['slices'][number];

export function panesOf(
  name: SliceName,
  extent: Extent,
  focus: Vector,
  { strike, dip }: Display['scene'],
  section: () => SectionLine | undefined,
): Pane[] {
  const [[west, east], [south, north], [bottom, top]] = extent;
  const down: Vector = [0, 0, bottom - top];
  if (name === 'east') return [{ corner: [focus[0], south, top], right: [0, north - south, 0], down }];
  if (name === 'north') return [{ corner: [west, focus[1], top], right: [east - west, 0, 0], down }];
  if (name === 'level')
    return [{ corner: [west, north, focus[2]], right: [east - west, 0, 0], down: [0, south - north, 0] }];
  if (name === 'section')
    return (
      section()?.legs.map(({ from, to }) => ({
        corner: [...from, top],
        right: [to[0] - from[0], to[1] - from[1], 0],
        down,
      })) ?? []
    );
  // Centred on the point of the plane nearest the middle of the box, so that one diagonal spans it.
  const normal = normalOf(dippingPane(focus, strike, dip, 1));
  const middle = extent.map(([low, high]) => (low + high) / 2);
  const offset = dot(normal, focus) - dot(normal, middle);
  return [
    dippingPane(along(middle, normal, offset), strike, dip, Math.hypot(east - west, north - south, top - bottom)),
  ];
}

const normalOf = ({ right: a, down: b }: Pane): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

export const along = (start: readonly number[], way: readonly number[], distance: number): Vector => [
  start[0] + distance * way[0],
  start[1] + distance * way[1],
  start[2] + distance * way[2],
];

/** How far along a line it crosses a pane, or NaN if it misses. */
export function crossing(pane: Pane, start: Vector, way: Vector): number {
  const normal = normalOf(pane);
  const distance = (dot(normal, pane.corner) - dot(normal, start)) / dot(normal, way);
  const within = along(along(start, way, distance), pane.corner, -1);
  return [pane.right, pane.down].every((side) => dot(within, side) >= 0 && dot(within, side) <= dot(side, side))
    ? distance
    : NaN;
}
