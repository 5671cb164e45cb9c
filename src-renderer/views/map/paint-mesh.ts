import { edgesOf } from '#engine/geometry/mesh';
import { frameOf } from '#engine/geometry/mesh-frame';
import type { MeshWindow } from '#main/figures/mesh-window';
import type { Ink } from '#window/state/theme';
import { stroke, type Context } from '../canvas/canvas';
import type { Viewport } from './viewport';

export function paintMeshLines(
  context: Context,
  ink: Ink,
  { toScreen, perMetre }: Viewport,
  { mesh }: MeshWindow,
): void {
  const { east, north } = edgesOf(mesh);
  const place = (x: number, y: number) => toScreen(frameOf(mesh).toMap(x, y));
  const lines = [
    ...Array.from(east, (x) => [place(x, north[0]), place(x, north.at(-1)!)]),
    ...Array.from(north, (y) => [place(east[0], y), place(east.at(-1)!, y)]),
  ];
  stroke(context, lines, `${ink.strong}70`, Math.min(0.8, 0.12 * perMetre * Math.min(...mesh.dx)));
}
