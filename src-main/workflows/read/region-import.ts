import { InputError } from '#engine/base/input-error';
import { counted } from '#engine/base/wording';
import { rangeOf, type Points } from '#engine/geometry/points';
import { countOpenEdges } from '#engine/geometry/wireframe';
import type { ResolvedChoices } from '#main/contract/imports';
import type { RegionRecord, SurfaceChoices, SurfacePreview } from '#main/contract/regions';
import { Ambiguity } from '#main/formats/question';
import { rangesOf } from '#main/formats/ranges';
import { quoted, type SourceFile } from '#main/formats/source';
import { readWireframes } from '#main/formats/surfaces/index';
import { place, type Detail } from '#main/geodesy/placement';
import { parseFile } from './parse-file';
import { surveyDataOf, type ParsedFile } from './parsed-file';

export interface SurfaceRequest {
  readonly file: SourceFile;
  readonly choices?: SurfaceChoices;
  readonly workingCrs?: string;
}

interface Surface {
  readonly name: string;
  readonly vertices: Points;
  readonly triangles?: Float64Array;
}

const extentOf = ({ x, y, z }: Points) => [rangeOf(x), rangeOf(y), rangeOf(z)] as const;
const openEdgesOf = ({ vertices, triangles }: Surface) =>
  triangles ? countOpenEdges({ vertices, triangles }) : Infinity;

/** A file's wireframes, or else its grid or points, in the project's coordinates. */
async function surfacesOf({ file, choices = {}, workingCrs }: SurfaceRequest, warnings: string[]) {
  const { lengthUnit, crs } = choices;
  const wireframes = await readWireframes(file, choices);
  if (!wireframes) {
    const parsed = await parseFile(file, { kind: 'terrain', choices: { lengthUnit, crs }, workingCrs }).catch(
      (error) => {
        // A surface has one choice of unit, for its heights too.
        throw error instanceof Ambiguity ? new InputError(`${error.question.text} Choose the surface's unit.`) : error;
      },
    );
    const { x, y, z } = surveyDataOf(parsed);
    warnings.push(...parsed.inspection.warnings);
    const { format, crs: placedIn, details } = parsed.inspection;
    return { format, crs: placedIn, details, parts: [{ name: 'surface', vertices: { x, y, z } }] as Surface[] };
  }
  const request = {
    name: file.name,
    choices: { lengthUnit: 'm', crs } as ResolvedChoices,
    toMetres: 1,
    workingCrs,
    wantsDegrees: false,
  };
  const parts: Surface[] = [];
  const details: Detail[] = [];
  let placedIn: string | undefined;
  for (const part of wireframes.parts) {
    const isFirst = parts.length === 0;
    const placed = await place(part.vertices, request, isFirst ? warnings : [], isFirst ? details : []);
    placedIn = placed.crs;
    parts.push({ ...part, vertices: { x: placed.x, y: placed.y, z: part.vertices.z } });
  }
  return { format: wireframes.format, crs: placedIn, details, parts };
}

export async function previewSurface(request: SurfaceRequest): Promise<SurfacePreview> {
  const { parts } = await surfacesOf(request, []);
  return {
    parts: parts.map((part) => ({
      name: part.name,
      triangles: (part.triangles?.length ?? 0) / 3,
      isClosed: openEdgesOf(part) === 0,
      extent: extentOf(part.vertices),
    })),
  };
}

export async function parseRegion(
  region: RegionRecord,
  { file, ...reading }: Partial<SurfaceRequest>,
): Promise<ParsedFile> {
  const { shape } = region;
  if (shape.type !== 'surface')
    return {
      kind: 'region',
      region,
      inspection: { kind: 'region', format: shape.type, count: 0, warnings: [] },
      arrays: {},
    };
  if (!file) throw new InputError('A region that follows a surface needs a file.');

  const warnings: string[] = [];
  const { format, crs, details, parts } = await surfacesOf({ file, ...reading }, warnings);
  const wanted = reading.choices?.part;
  const part = wanted === undefined && parts.length === 1 ? parts[0] : parts.find(({ name }) => name === wanted);
  if (!part) {
    const names = parts.slice(0, 20).map(({ name }) => quoted(name));
    throw new InputError(`${file.name} holds ${names.join(', ')}. Choose one of them as the part to use.`);
  }
  const open = shape.side === 'inside' ? openEdgesOf(part) : 0;
  if (open > 0) {
    const cause = part.triangles ? `${quoted(part.name)} has ${counted(open, 'open edge')}` : 'it is a grid or points';
    throw new InputError(`${file.name} has no inside: ${cause}. Close it, or take what lies above or below it.`);
  }
  const count = part.vertices.x.length;
  return {
    kind: 'region',
    region,
    inspection: { kind: 'surface', format, count, ...rangesOf(part.vertices), crs, details, warnings },
    arrays: { ...part.vertices, triangles: part.triangles },
  };
}
