import type { Points } from '../../native-workers/geometry/points';
import { InputError } from '../../native-workers/input-error';
import type { InputKind, Preview, TableChoices } from '../api/imports';
import type { PackedArrays } from '../api/packed-array';
import type { InputData } from '../api/records';
import { decodeText } from '../formats/decode';
import { holdsPointsOnly, interpret, meshFrom, modelFrom, pointTable, readTable, shapeOf } from '../formats/read';
import type { SourceFile } from '../formats/source';
import { titleOf } from '../formats/table-choices';
import { pointsFromTable, surveyFromTable } from '../formats/table-points';
import { Packer, unpack } from './packing';

export interface ImportRequest {
  /** A file, or one that a project holds. */
  readonly file: SourceFile | { readonly name: string; readonly hash: string; readonly arrays: PackedArrays };
  /** Left out, it is told from the content. */
  readonly kind?: InputKind;
  readonly choices?: TableChoices;
}

export type ParsedFile = Omit<InputData, 'fileName' | 'arrays'> & {
  readonly arrays: Record<string, Float64Array | null>;
};
type Parsed = Omit<ParsedFile, 'kind'>;

const PREVIEW_POINTS = 6000;

/** Gets as far as the columns. `parse` does the rest, and may fail where other choices would not. */
function open({ file: given, kind: wanted, choices }: ImportRequest) {
  const file = 'bytes' in given ? given : { name: given.name, bytes: unpack<'u8'>(given.arrays, given.hash) };
  const source = decodeText(file);
  const shape = shapeOf(source);
  const opened = (kind: InputKind, parse: () => Parsed, table?: Preview['table']) => ({ file, kind, parse, table });
  if (wanted ? wanted === 'mesh' : shape === 'mesh') {
    return opened('mesh', () => {
      const { mesh, inspection } = meshFrom(source);
      return { inspection, mesh: { origin: mesh.origin, dx: mesh.dx, dy: mesh.dy, dz: mesh.dz }, arrays: {} };
    });
  }
  if (wanted ? wanted === 'constraint' : shape === 'model') {
    return opened('constraint', () => {
      const { model, inspection } = modelFrom(source);
      return { inspection, arrays: { values: model.values } };
    });
  }

  const table = readTable(source);
  const kind = wanted ?? (holdsPointsOnly(table, choices) ? 'terrain' : 'survey');
  const read = kind === 'terrain' ? pointTable(table, choices) : interpret(table, choices);
  const shown = {
    names: table.columns.map((_, place) => titleOf(table, place)),
    sample: table.sample,
    choices: read[1],
  };
  const parse = (): Parsed => {
    if (kind === 'terrain') {
      const { points, inspection } = pointsFromTable(...read);
      return { inspection, choices: read[1], arrays: { ...points } };
    }
    const { survey, inspection, objection } = surveyFromTable(...read);
    if (objection) throw new InputError(objection);
    const { stations, values, deviations, component } = survey;
    return { inspection, choices: read[1], component, arrays: { ...stations, values, deviations } };
  };
  return opened(kind, parse, shown);
}

function thinned({ x, y, z, values = z }: Points & { values?: Float64Array }): Preview['points'] {
  const step = Math.ceil(x.length / PREVIEW_POINTS);
  const some = (all: Float64Array) => all.filter((_, i) => i % step === 0);
  return { x: some(x), y: some(y), values: some(values) };
}

export function previewImport(request: ImportRequest): Preview {
  const { kind, table, parse } = open(request);
  try {
    const { inspection, mesh, arrays } = parse();
    return { kind, table, inspection, mesh, points: arrays.x ? thinned(arrays as unknown as Points) : undefined };
  } catch (error) {
    if (error instanceof InputError && table) return { kind, table, fault: error.message };
    throw error;
  }
}

export function parseFile(request: ImportRequest): ParsedFile {
  const { kind, parse } = open(request);
  return { ...parse(), kind };
}

export function importFile(request: ImportRequest): { data: InputData; arrays: PackedArrays } {
  const { file, kind, parse } = open(request);
  const parsed = parse();
  const packer = new Packer();
  const arrays = packer.addAll({ ...parsed.arrays, file: file.bytes });
  return { data: { ...parsed, kind, fileName: file.name.replace(/^.*[\\/]/, ''), arrays }, arrays: packer.arrays };
}
