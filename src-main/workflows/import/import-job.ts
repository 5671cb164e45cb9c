import { InputError } from '#engine/base/input-error';
import { sampleIndices } from '#engine/survey/field/coverage';
import { proposeSteps, reviewSteps, withProposed } from '#engine/survey/proposals';
import type { Preview } from '#main/contract/imports';
import type { PackedArrays } from '#main/contract/packed-array';
import type { InputData, Step } from '#main/contract/records';
import { componentsOf } from '#main/contract/survey-facts';
import { baseName } from '#main/formats/archive';
import { openFile, type Opened } from '#main/formats/open-file';
import { Ambiguity } from '#main/formats/question';
import type { SourceFile } from '#main/formats/source';
import { originalOf, Packer } from '#main/runtime/packing';
import { partsOf } from '#main/workflows/inputs/stored-inputs';
import { interpretFile } from '#main/workflows/read/parse-file';
import type { Interpreted, ParsedFile, ReadOptions } from '#main/workflows/read/parsed-file';
import { ownCrs, type ReplacedInput } from './own-choices';
import { lacksNames, placedAgain, positionsOptions, type PositionsRequest } from './positions-table';

export interface ImportRequest extends ReadOptions {
  /** A file, or one that a project holds. */
  readonly file: SourceFile | { readonly stored: InputData; readonly arrays: PackedArrays };
  /** The same for requests about the same file, which then is opened only once. */
  readonly ticket?: string;
  /** The input whose place it takes. */
  readonly former?: ReplacedInput;
  /** They join those of `former`. */
  readonly steps?: readonly Step[];
  readonly keepsOutdated?: boolean;
}

const PREVIEW_POINTS = 6000;
let last: { ticket: string; opened: Opened } | undefined;

export const sourceOf = ({ file }: Pick<ImportRequest, 'file'>): SourceFile =>
  'bytes' in file ? file : originalOf(file.stored, file.arrays);

async function interpret(file: SourceFile, { ticket, former, ...request }: ImportRequest): Promise<Interpreted> {
  const inSystem = (workingCrs?: string) =>
    interpretFile(file, { ...request, kept: former?.chosen, workingCrs }, async () => {
      if (ticket === undefined) return openFile(file);
      if (last?.ticket !== ticket) last = { ticket, opened: await openFile(file) };
      return last.opened;
    });
  if (!former?.leads) return inSystem(request.workingCrs);
  // The working system stays as it is until the input that it comes from calls for another.
  const inFormerCrs = await inSystem(former.crs);
  const stays = () => ownCrs(inFormerCrs.table?.choices, inFormerCrs.inspect) === former.ownCrs;
  return { ...inFormerCrs, parse: async () => (stays() ? inFormerCrs : await inSystem(undefined)).parse() };
}

/** What new readings need that their steps lack, and which of those steps no longer suit them. */
function review(parsed: ParsedFile, former?: ReplacedInput) {
  if (!parsed.component) return { outdated: [] };
  const now = { channel: parsed.inspection.channel, proposal: proposeSteps(partsOf(parsed)[0]) };
  return reviewSteps(former?.steps ?? [], former ?? now, now, componentsOf(parsed));
}

export async function previewImport(request: ImportRequest): Promise<Preview> {
  const { kind, table, parse } = await interpret(sourceOf(request), request);
  try {
    const parsed = await parse();
    const { x, y, z, values = z } = parsed.arrays;
    const picks = sampleIndices(x?.length ?? 0, PREVIEW_POINTS);
    const some = (all: Float64Array) => Float64Array.from(picks, (i) => all[i]);
    const points =
      x && y && values && !Number.isNaN(x[0]) ? { x: some(x), y: some(y), values: some(values) } : undefined;
    return { kind, table, inspection: parsed.inspection, mesh: parsed.mesh, points, ...review(parsed, request.former) };
  } catch (error) {
    if (error instanceof Ambiguity) return { kind, table, fault: error.message, question: error.question };
    if (error instanceof InputError && table) return { kind, table, fault: error.message };
    throw error;
  }
}

export async function importFile(request: ImportRequest): Promise<{ data: InputData; arrays: PackedArrays }> {
  const file = sourceOf(request);
  const parsed = await (await interpret(file, request)).parse();
  last = undefined;
  const { former, keepsOutdated } = request;
  const outdated = former && !keepsOutdated ? review(parsed, former).outdated : [];
  const kept = former?.steps?.filter((step) => !outdated.includes(step));
  const steps = kept ? withProposed(kept, request.steps ?? []) : request.steps;
  const input = { ...parsed, steps: parsed.kind === 'survey' ? steps : undefined };
  const stored = 'stored' in request.file ? request.file.stored : undefined;
  const before = former ?? (stored && { crs: stored.inspection.crs, chosen: stored.chosen });
  if (!before || !Number.isNaN(parsed.arrays.x?.[0])) return packInput(input, file);
  return packInput(await placedAgain(input, file.name, before, former?.leads ? undefined : request.workingCrs), file);
}

/** An input as a project keeps it, with the files that it came from. */
export function packInput(parsed: ParsedFile, file?: SourceFile): { data: InputData; arrays: PackedArrays } {
  const companions = (file?.companions ?? []).map(({ name, bytes }) => [baseName(name), bytes] as const);
  const packer = new Packer();
  const arrays = packer.addAll({
    ...parsed.arrays,
    file: file?.bytes,
    ...Object.fromEntries(companions.map(([name, bytes]) => [`file:${name}`, bytes])),
  });
  const names = companions.length > 0 ? companions.map(([name]) => name) : undefined;
  return {
    data: { ...parsed, companions: names, fileName: baseName(file?.name ?? ''), arrays },
    arrays: packer.arrays,
  };
}

/** A table of named stations, as the step that joins them to a meter's readings would take it. */
export async function previewPositions(request: PositionsRequest): Promise<Preview> {
  const { file } = request;
  const preview = await previewImport({ file, ...(await positionsOptions(request)) });
  const { inspection, table, fault } = preview;
  if (fault || !inspection) return preview;
  if (!table?.choices.columns.station) return { ...preview, fault: lacksNames(file) };
  const local = 'With no coordinate system the stations have no latitudes, so normal gravity cannot be subtracted.';
  return inspection.crs
    ? preview
    : { ...preview, inspection: { ...inspection, warnings: [local, ...inspection.warnings] } };
}
