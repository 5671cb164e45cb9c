import { InputError } from '#engine/base/input-error';
import { rangeOf } from '#engine/geometry/points';
import { welded } from '#engine/geometry/wireframe';
import type { Inspection } from '#main/contract/imports';
import type { SurfaceChoices } from '#main/contract/regions';
import { Candidate } from '../format';
import { formatOf } from '../registry';
import type { SourceFile } from '../source';
import { TO_METRES } from '../units';
import { requireWhole } from './part';

/** By its first bytes alone. */
export const wireframeFormatOf = (file: SourceFile) => formatOf(new Candidate(file), 'wireframes');

/** A file's surfaces, welded and in metres east, north and up. Nothing, if it is in no wireframe format. */
export async function readWireframes(file: SourceFile, { lengthUnit = 'm', yUp }: SurfaceChoices = {}) {
  const found = await wireframeFormatOf(file)?.read(new Candidate(file));
  if (!found) return undefined;
  const taken = new Map<string, number>();
  const parts = found.parts.map((part) => {
    requireWhole(file.name, part);
    const { coordinates } = part;
    const corners = Float64Array.from(part.triangles);
    const along = (axis: number, sign = 1) =>
      corners.map((vertex) => sign * TO_METRES[lengthUnit] * coordinates[3 * vertex + axis]);
    const vertices = { x: along(0), y: yUp ? along(2, -1) : along(1), z: along(yUp ? 1 : 2) };
    const count = taken.set(part.name, (taken.get(part.name) ?? 0) + 1).get(part.name)!;
    return {
      name: count > 1 ? `${part.name} (${count})` : part.name,
      ...welded({ vertices, triangles: corners.map((_, i) => i) }),
    };
  });
  const surfaces = parts.filter(({ triangles }) => triangles.length > 0);
  if (surfaces.length === 0) throw new InputError(`${file.name} holds no surface of triangles or faces.`);
  return { format: found.format, parts: surfaces };
}

export async function inspectWireframes(file: SourceFile): Promise<Inspection | undefined> {
  const { format, parts } = (await readWireframes(file)) ?? {};
  if (!format || !parts) return undefined;
  const [xRange, yRange, zRange] = (['x', 'y', 'z'] as const).map((axis) =>
    rangeOf(parts.flatMap(({ vertices }) => rangeOf(vertices[axis]))),
  );
  const count = parts.reduce((sum, { vertices }) => sum + vertices.x.length, 0);
  return { kind: 'surface', format, count, xRange, yRange, zRange, warnings: [] };
}
