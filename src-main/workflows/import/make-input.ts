// Any input, whether it comes from one file, several or none.
import type { Mesh } from '#engine/geometry/mesh';
import { withinLimits } from '#engine/geometry/mesh-edit';
import type { FileKind } from '#main/contract/imports';
import type { InputData } from '#main/contract/records';
import { modelProperty, type RegionRecord } from '#main/contract/regions';
import { inspectMesh } from '#main/formats/meshes/inspect';
import type { SourceFile } from '#main/formats/source';
import type { ControlRequest } from '#main/workflows/basement/read-control';
import type { HoleRequest } from '#main/workflows/read/hole-import';
import { parseFile } from '#main/workflows/read/parse-file';
import type { ParsedFile, ReadOptions } from '#main/workflows/read/parsed-file';
import type { SurfaceRequest } from '#main/workflows/read/region-import';
import { packInput } from './import-job';
import { placedByTable } from './positions-table';

/** `name` is the one by which messages refer to it. */
export type InputRequest = { readonly name: string; readonly workingCrs?: string } & (
  | (ReadOptions &
      Pick<InputData, 'steps' | 'role' | 'property' | 'madeFor' | 'simulated'> & {
        readonly kind: FileKind;
        readonly file: SourceFile;
        /** The system that the stations of its positions step are in. */
        readonly tableCrs?: string;
      })
  | { readonly kind: 'mesh'; readonly mesh: Mesh; readonly file?: undefined }
  | (ControlRequest & { readonly kind: 'control' })
  | (HoleRequest & { readonly kind: 'holes' })
  | (Partial<SurfaceRequest> & { readonly kind: 'region'; readonly region: RegionRecord })
);

/** Most runs have no holes or regions, so their readers load on demand. */
export async function parseInput(request: InputRequest): Promise<ParsedFile> {
  if (request.kind === 'holes')
    return (await (await import('#main/workflows/read/hole-import')).interpretHoles(request)).parse();
  if (request.kind === 'region')
    return (await import('#main/workflows/read/region-import')).parseRegion(request.region, request);
  if (request.kind === 'control') return (await import('#main/workflows/basement/read-control')).parseControl(request);
  if (!request.file) {
    const mesh = withinLimits(request.mesh);
    return { kind: 'mesh', mesh, inspection: inspectMesh(mesh, 'edited'), arrays: {} };
  }
  const { file, kind, steps, role, madeFor, simulated } = request;
  const property = kind === 'constraint' ? modelProperty({ ...request, fileName: file.name }) : undefined;
  const parsed = {
    ...(await parseFile(file, request)),
    steps: kind === 'survey' ? steps : undefined,
    role,
    property,
    madeFor,
    simulated,
  };
  return placedByTable(parsed, request.name, request);
}

export const makeInput = async (request: InputRequest) => packInput(await parseInput(request), request.file);
