import { InputError } from '#engine/base/input-error';
import { rangeOf } from '#engine/geometry/points';
import { welded, type Wireframe } from '#engine/geometry/wireframe';
import type { Inspection } from '#main/contract/imports';
import type { SurfaceChoices } from '#main/contract/regions';
import type { SourceFile } from '../source';
import { decodeText } from '../text/decode';
import { TO_METRES } from '../units';
import { isDxf, readDxf } from './dxf';
import { isGeoh5, readGeoh5 } from './geoh5';
import { isObj, readObj } from './obj';
import { isOmf, readOmf } from './omf';
import { requireWhole, type Part } from './part';

export interface WireframeFile {
  readonly format: string;
  readonly parts: readonly (Wireframe & { readonly name: string })[];
}

const READERS: Readonly<Record<string, (file: SourceFile) => Part[] | Promise<Part[]>>> = {
  omf: readOmf,
  geoh5: readGeoh5,
  dxf: (file) => readDxf(decodeText(file)),
  obj: (file) => readObj(decodeText(file)),
};

/** By its first bytes alone. */
export function wireframeFormatOf({ name, bytes }: SourceFile): string | undefined {
  if (isOmf(bytes)) return 'omf';
  if (isGeoh5(bytes)) return 'geoh5';
  if (Buffer.from(bytes.subarray(0, 18)).toString() === 'AutoCAD Binary DXF')
    throw new InputError(`${name} is a binary DXF. Save it as a text DXF.`);
  try {
    const { text } = decodeText({ name, bytes: bytes.subarray(0, 65_536) });
    return isDxf(text) ? 'dxf' : isObj(text) ? 'obj' : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** A file's surfaces, welded and in metres east, north and up. Nothing, if it is in no wireframe format. */
export async function readWireframes(
  file: SourceFile,
  { lengthUnit = 'm', yUp }: SurfaceChoices = {},
): Promise<WireframeFile | undefined> {
  const format = wireframeFormatOf(file);
  if (!format) return undefined;
  const taken = new Map<string, number>();
  const parts = (await READERS[format](file)).map((part) => {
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
  return { format, parts: surfaces };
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
