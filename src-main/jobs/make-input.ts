// Any input, whether it comes from one file, several or none.
import type { Mesh } from '../../native-workers/geometry/mesh';
import { withinLimits } from '../../native-workers/geometry/mesh-edit';
import type { FileKind } from '../api/imports';
import type { InputData } from '../api/records';
import { modelProperty, type RegionRecord } from '../api/regions';
import { inspectMesh } from '../formats/read';
import type { SourceFile } from '../formats/source';
import type { HoleRequest } from './hole-import';
import { packInput } from './import-job';
import { parseFile, type ParsedFile, type Reading } from './parse-file';
import { placedByTable } from './positions-table';
import type { SurfaceRequest } from './region-import';

/** `name` is the one by which messages refer to it. */
export type InputRequest = { readonly name: string; readonly workingCrs?: string } & (
  | (Reading &
      Pick<InputData, 'steps' | 'role' | 'property' | 'madeFor' | 'simulated'> & {
        readonly kind: FileKind;
        readonly file: SourceFile;
        /** The system that the stations of its positions step are in. */
        readonly tableCrs?: string;
      })
  | { readonly kind: 'mesh'; readonly mesh: Mesh; readonly file?: undefined }
  | (HoleRequest & { readonly kind: 'holes' })
  | (Partial<SurfaceRequest> & { readonly kind: 'region'; readonly region: RegionRecord })
);

/** Most runs have no holes or regions, so their readers load on demand. */
export async function parseInput(request: InputRequest): Promise<ParsedFile> {
  if (request.kind === 'holes') return (await (await import('./hole-import')).interpretHoles(request)).parse();
  if (request.kind === 'region') return (await import('./region-import')).parseRegion(request.region, request);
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
