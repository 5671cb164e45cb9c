// Derives again all that depends on an input that was corrected or replaced.
import { rangeOf } from '#engine/geometry/points';
import { distance, movedSteps, positionsIn, type Move } from '#engine/survey/moved-steps';
import { withChanges, type FileKind } from '#main/contract/imports';
import type { PackedArrays } from '#main/contract/packed-array';
import type { DocumentItem, InputData, RunInput, Step } from '#main/contract/records';
import { inspectMesh } from '#main/formats/meshes/inspect';
import { findCrs, utmZoneAt } from '#main/geodesy/crs-catalogue';
import { mapEach, medianPoint } from '#main/geodesy/placement';
import { originalOf, Packer, unpack } from '#main/runtime/packing';
import { importFile, packInput } from './import-job';
import { placeLayerAgain } from './layer-job';
import { movedDocument, movedFaults, movedFinding, movedMesh, movedShape } from './moved-geometry';
import { reprojecting, sampleOf, stationMove, type Placed } from './moves';
import { chosenSystem, ownChoices } from './own-choices';

export interface CorrectionRequest {
  readonly before: InputData;
  readonly after: InputData;
  /** Given if the working system changes with it. */
  readonly project?: {
    readonly corrected: number;
    readonly formerCrs?: string;
    readonly inputs: readonly RunInput[];
    readonly documents: readonly DocumentItem[];
    readonly faults: unknown;
  };
  readonly arrays: PackedArrays;
}

interface CrsChange {
  readonly former?: string;
  readonly now: string;
  /** For what has no system of its own. Absent if its coordinates stay, as they do when only their name was wrong. */
  readonly reprojection?: { readonly from: string; readonly move: Move };
}

interface Updated {
  readonly data: InputData;
  readonly arrays?: PackedArrays;
}

/** In metres. Two transformations that differ by less are taken as the same. */
const AGREEMENT = 1;

function placed(data: InputData, arrays: PackedArrays): Placed | undefined {
  const plan = data.arrays.x ? { x: unpack(arrays, data.arrays.x), y: unpack(arrays, data.arrays.y) } : undefined;
  return plan && !Number.isNaN(plan.x[0]) ? { data, plan } : undefined;
}

async function moveBetween(before: InputData, after: InputData, arrays: PackedArrays) {
  const [from, to] = [placed(before, arrays), placed(after, arrays)];
  return before.choices && from && to ? stationMove(from, to) : undefined;
}

/** Everything is reprojected if the stations were: from the former system, or from the one now known to be theirs. */
async function crsChangeOf({ before, after, project, arrays }: CorrectionRequest): Promise<CrsChange> {
  const system = { former: project!.formerCrs, now: after.inspection.crs! };
  const change = await moveBetween(before, after, arrays);
  const stated = after.choices!.crs ? findCrs(after.choices!.crs) : undefined;
  for (const from of [before.inspection.crs, stated?.unit === 'deg' ? undefined : stated?.label]) {
    if (!change || change.isIdentity || !from || from === system.now) continue;
    const move = await reprojecting(from, system.now, medianPoint(change.from));
    if (sampleOf(change.from).every((point) => distance(move(point), change.move(point)) < AGREEMENT))
      return { ...system, reprojection: { from, move } };
  }
  return system;
}

/** A table of stations that had degrees was projected when it was read: into the working system, or else its UTM zone. */
async function moveOfPositions([first]: NonNullable<ReturnType<typeof positionsIn>>, system: CrsChange) {
  const { x, y, longitude, latitude } = first;
  if (typeof longitude !== 'number' || typeof latitude !== 'number') return system.reprojection?.move;
  const { former, now } = system;
  const degrees = [longitude, latitude] as const;
  const isInFormer =
    former && distance((await reprojecting('EPSG:4326', former, degrees))(degrees), [x, y]) < AGREEMENT;
  return reprojecting(isInFormer ? former : utmZoneAt(longitude, latitude).label, now, [x, y]);
}

/** The steps of `after`, with their areas and limits around the same stations as in `before`. */
async function updatedSteps(
  before: InputData,
  after: InputData,
  arrays: PackedArrays,
  system?: CrsChange,
): Promise<readonly Step[] | undefined> {
  const { steps } = after;
  if (!steps?.length) return steps;
  const table = positionsIn(steps);
  // A dump that has a system took its table along when it was read again.
  if (table && after.inspection.crs && !placed(after, arrays)) return steps;
  if (table) {
    const move = system && (await moveOfPositions(table, system));
    const from = { x: Float64Array.from(table, ({ x }) => x), y: Float64Array.from(table, ({ y }) => y) };
    return move ? movedSteps(steps, { move, from }) : steps;
  }
  const change = await moveBetween(before, after, arrays);
  return change && !change.isIdentity ? movedSteps(steps, change) : steps;
}

async function updatedTable(
  input: RunInput,
  { project, arrays }: CorrectionRequest,
  system: CrsChange,
): Promise<Updated | undefined> {
  const { data } = input;
  const { crs } = data.inspection;
  if (crs === system.now || chosenSystem(input, project!.inputs)) return undefined;
  if (!crs && !(system.reprojection && placed(data, arrays)))
    return { data: { ...data, steps: await updatedSteps(data, data, arrays, system) } };
  const kept = await ownChoices(input, project!.inputs, arrays);
  const placing = crs ? {} : { crs: system.reprojection!.from, lengthUnit: data.choices!.lengthUnit };
  // It is only being moved, so it keeps the columns and units that it was imported with, and nothing is asked.
  const { toCrs: _toCrs, ...asImported } = data.choices!;
  const read = await importFile({
    file: { stored: data, arrays },
    kind: data.kind as FileKind,
    kept,
    choices: withChanges(asImported, placing),
    workingCrs: system.now,
    steps: data.steps,
  });
  const steps = await updatedSteps(data, read.data, { ...arrays, ...read.arrays }, system);
  return {
    data: { ...read.data, chosen: withChanges(kept, placing), simulated: data.simulated, steps },
    arrays: read.arrays,
  };
}

async function updatedHoles(data: InputData, arrays: PackedArrays, { now, reprojection }: CrsChange): Promise<Updated> {
  const { interpretHoles } = await import('#main/workflows/read/hole-import');
  const { choices = {}, use } = data.holes!;
  const request = { file: originalOf(data, arrays), choices, use, workingCrs: now };
  let holes = await interpretHoles(request);
  const unit = holes.tables.find(({ role }) => role === 'collars')?.lengthUnit ?? 'm';
  // Collars that state no system were in the project's, which must now be stated.
  if (reprojection && !holes.crs && unit !== 'deg')
    holes = await interpretHoles({ ...request, choices: { lengthUnit: unit, ...choices, crs: reprojection.from } });
  return packInput(await holes.parse(), request.file);
}

/** A surface or control that was projected is reprojected from that system. */
async function updatedRegion(
  data: InputData,
  arrays: PackedArrays,
  { now, reprojection }: CrsChange,
): Promise<Updated | undefined> {
  const { region, inspection } = data;
  const vertices = placed(data, arrays)?.plan;
  const move =
    inspection.crs && vertices ? await reprojecting(inspection.crs, now, medianPoint(vertices)) : reprojection?.move;
  if (!move) return undefined;
  if (!vertices) return { data: { ...data, region: { ...region!, shape: movedShape(region!.shape, move) } } };
  const { x, y } = mapEach(vertices, move);
  const packer = new Packer();
  return {
    data: {
      ...data,
      inspection: { ...inspection, crs: inspection.crs && now, xRange: rangeOf(x), yRange: rangeOf(y) },
      arrays: { ...data.arrays, ...packer.addAll({ x, y }) },
    },
    arrays: packer.arrays,
  };
}

async function updatedInput(
  input: RunInput,
  request: CorrectionRequest,
  system: CrsChange,
): Promise<Updated | undefined> {
  const { data } = input;
  if (data.choices) return updatedTable(input, request, system);
  if (data.holes) return updatedHoles(data, request.arrays, system);
  if (data.region || (data.control && data.arrays.x)) return updatedRegion(data, request.arrays, system);
  if (!system.reprojection) return undefined;
  const [mesh, madeFor] = [data.mesh, data.madeFor].map((one) => one && movedMesh(one, system.reprojection!.move));
  return {
    data: { ...data, mesh, madeFor, inspection: mesh ? inspectMesh(mesh, data.inspection.format) : data.inspection },
  };
}

async function updatedDocument(document: DocumentItem, arrays: PackedArrays, { now, reprojection }: CrsChange) {
  if (document.kind === 'layer') return placeLayerAgain(document, arrays, now, reprojection?.from);
  if (document.kind === 'depths' || document.kind === 'body')
    return reprojection && movedFinding(document, arrays, reprojection.move);
  const data = reprojection && movedDocument(document, reprojection.move);
  return data && { data, files: document.files, arrays: undefined };
}

/** The corrected input's steps, and the other inputs, documents and settings that change with it. */
export async function followCorrection(request: CorrectionRequest) {
  const { before, after, project, arrays } = request;
  const system = project && (await crsChangeOf(request));
  const inputs: (Updated & { id: number })[] = [];
  const documents: (Pick<DocumentItem, 'id' | 'name' | 'data' | 'files'> & Pick<Updated, 'arrays'>)[] = [];
  for (const input of project?.inputs ?? []) {
    const updated = input.id !== project!.corrected && (await updatedInput(input, request, system!));
    if (updated) inputs.push({ id: input.id, ...updated });
  }
  for (const document of project?.documents ?? []) {
    const updated = await updatedDocument(document, arrays, system!);
    if (updated) documents.push({ id: document.id, name: document.name, ...updated });
  }
  const faults = system?.reprojection && movedFaults(project!.faults, system.reprojection.move);
  return { steps: await updatedSteps(before, after, arrays, system), inputs, documents, faults };
}
