// What a report's sections share: the runs, their bodies, and one scale for every picture of the model.
import { least } from 'd3-array';
import { bodyLevels } from '#engine/appraisal/ranking';
import { coreMesh, cornersOf, indicesOf, type MapPoint } from '#engine/geometry/cell-model';
import { alongHole } from '#engine/geometry/desurvey';
import { centresOf, edgesOf } from '#engine/geometry/mesh';
import { frameOf, type PlanPoint } from '#engine/geometry/mesh-frame';
import { boxAround } from '#engine/geometry/north-aligned';
import { rangeOf, type Range } from '#engine/geometry/points';
import type { OutlinedBody } from '#main/contract/run-outputs';
import type { ReportLayout, SectionKey } from '#main/contract/report-layout';
import type { RockSample } from '#main/contract/rock-units';
import { modelScale } from '#main/figures/colour-scale';
import { rangeWithin, windowOn } from '#main/figures/mesh-window';
import { secondOutline } from '#main/figures/model-raster';
import { appraise } from '#main/workflows/export/bodies';
import { eachInverted, otherOf, selectProperty, type FinishedRun } from '#main/workflows/export/finished-run';
import { rankedBodies } from '#main/workflows/export/ranked-bodies';
import type { Trace } from './figures/annotations';
import { isInBody, type DrawnModel } from './figures/model-cut';
import type { ReportedFinding } from './sections/depths';
import type { ReportedProfile } from './sections/profiles';

export interface ReportInputs {
  readonly run: FinishedRun;
  readonly compared: readonly FinishedRun[];
  readonly layout: ReportLayout;
  readonly sections: readonly SectionKey[];
  readonly views: readonly { readonly name: string; readonly caption: string; readonly image: Uint8Array }[];
  readonly lines: readonly { readonly name: string; readonly vertices: readonly PlanPoint[] }[];
  readonly profiles?: readonly ReportedProfile[];
  readonly findings?: readonly ReportedFinding[];
  /** Those measured in the holes of a run with rock units. */
  readonly rockSamples?: readonly RockSample[];
  readonly logo?: { readonly name: string; readonly bytes: Uint8Array };
  /** The SHA-256 of each original file of the run. */
  readonly checksums: readonly { readonly file: string; readonly sha256: string }[];
  readonly date: Date;
  readonly version: string;
}

/** Of one inverted property. A joint run has two. */
export type ReportContext = ReturnType<typeof contextOf>;

const MAX_MAIN_BODIES = 5;
/** A fraction of the anomaly. An unnamed body that explains less is tabled, but gets no label, slice or section. */
const MINOR_BODY = 0.02;

/** Each cell's value over its body's cut-off, so that the bodies are the cells at or beyond ±1. */
const levelsOf = (run: FinishedRun) => bodyLevels(run.model.values, rankedBodies(run));

/** One of the bodies that the summary names. */
export interface MainBody extends OutlinedBody {
  readonly cells: Int32Array;
  readonly cellCentres: readonly MapPoint[];
  /** The cell centre nearest its centroid, which may lie outside a curved body. Slices and sections go through it. */
  readonly innerCentre: MapPoint;
}

export function mainBodyOf(run: FinishedRun, body: OutlinedBody): MainBody {
  const { mesh } = run.model;
  const { cells } = rankedBodies(run)[body.rank - 1];
  const [{ east, north, elevation }, { toMap }] = [centresOf(mesh), frameOf(mesh)];
  const cellCentres = Array.from(cells, (cell): MapPoint => {
    const [i, j, k] = indicesOf(mesh, cell);
    return [...toMap(east[i], north[j]), elevation[k]];
  });
  const innerCentre = least(cellCentres, (point) =>
    Math.hypot(...point.map((part, axis) => part - body.centre[axis])),
  )!;
  return { ...body, cells, cellCentres, innerCentre };
}

export function tracesOf({ result }: FinishedRun): Trace[] {
  const drilled = (result.holes ?? []).filter(({ trace }) => trace.length > 0);
  return [
    ...drilled.map(({ name, trace }) => ({ name, points: trace })),
    ...(result.trust?.plannedHoles ?? []).map((hole) => ({
      name: hole.name,
      points: [0, hole.length].map(alongHole(hole)),
      isPlanned: true,
    })),
  ];
}

/** The part of a box around some places, with room to spare: at least half of the box each way. */
function closeUp(box: readonly Range[], places: readonly (readonly number[])[]): readonly Range[] {
  if (places.length === 0) return box;
  const ranges = [0, 1].map((axis) => rangeOf(places.map((place) => place[axis])));
  const widest = 1.5 * Math.max(...ranges.map(([low, high]) => high - low));
  return box.map(([low, high], axis) => {
    const width = Math.min(high - low, Math.max(widest, (high - low) / 2));
    const start = Math.max(low, Math.min(high - width, (ranges[axis][0] + ranges[axis][1] - width) / 2));
    return [start, start + width];
  });
}

const reportedWith = (run: FinishedRun, layout: ReportLayout) => (layout.property ? undefined : otherOf(run));

/** With its overlays: grey where it is unconstrained, magnetization arrows, and a joint run's other bodies. */
export function drawnModel(run: FinishedRun, layout: ReportLayout): DrawnModel & { bodies: Float32Array } {
  const other = reportedWith(run, layout);
  return {
    ...run.model,
    bodies: levelsOf(run),
    clarity: layout.fades ? run.support : undefined,
    magnetization: run.magnetization,
    outlines: other && [secondOutline(levelsOf(other), isInBody)],
  };
}

function contextOf(inputs: ReportInputs) {
  const { run, compared, layout } = inputs;
  const appraisal = appraise(run);
  const other = reportedWith(run, layout);
  const ranges = [run, ...compared].flatMap(({ model }) => rangeWithin(windowOn(model.mesh, false), model.values));
  const mainBodies = appraisal.bodies
    .filter(({ rank, explains, noteIndex }) => rank === 1 || explains >= MINOR_BODY || noteIndex !== undefined)
    .slice(0, MAX_MAIN_BODIES)
    .map((body) => mainBodyOf(run, body));
  const owners = new Uint8Array(run.model.values.length);
  mainBodies.forEach(({ cells }, at) => cells.forEach((cell) => (owners[cell] = at + 1)));
  const traces = tracesOf(run);
  const footprints = mainBodies.flatMap(({ footprint }) => footprint);
  const planned = traces.flatMap(({ points, isPlanned }) => (isPlanned ? points : []));
  // A main body may lie in the padding.
  const box = boxAround([
    ...cornersOf(coreMesh(run.model.mesh)),
    ...mainBodies.map(({ innerCentre: [x, y] }) => [x, y] as const),
  ]);
  return {
    ...inputs,
    appraisal,
    mainBodies,
    traces,
    model: { ...drawnModel(run, layout), named: { names: mainBodies.map(({ name }) => name), owners } },
    /** The other property of a joint run, which is outlined on this one. */
    other,
    /** East and north of the mesh's core, and of the part of it around the main bodies and the planned holes. */
    box,
    closeUp: mainBodies.length > 0 ? closeUp(box, [...footprints, ...planned]) : box,
    colouring: { scale: modelScale(rangeOf(ranges)), barTitle: `${run.legend.title} (${run.legend.unit})` },
  };
}

const hasProperty = ({ properties }: FinishedRun, property: string) => properties.some(({ name }) => name === property);

/** One for each property that is reported. Each is compared with the runs that have that property, at its cut-offs. */
export function contextsOf(inputs: ReportInputs): ReportContext[] {
  const { run, compared, layout } = inputs;
  const alike = (one: FinishedRun) => ({
    ...one,
    interpretation: { ...one.interpretation, cutOffs: run.interpretation.cutOffs },
  });
  return (layout.property ? [selectProperty(run, layout.property)] : eachInverted(run)).map((seen) =>
    contextOf({
      ...inputs,
      run: seen,
      compared: compared
        .filter((one) => hasProperty(one, seen.property))
        .map((one) => selectProperty(alike(one), seen.property)),
    }),
  );
}

/** The elevation down to which the model is drawn: well below the main bodies, and half the mesh at least. */
export function lowestElevation({ run, mainBodies, traces }: ReportContext): number {
  const [bottom, top] = rangeOf(edgesOf(run.model.mesh).elevation);
  if (mainBodies.length === 0) return bottom;
  const ends = traces.map(({ points }) => points.at(-1)![2]);
  const deepest = Math.min(...mainBodies.map(({ base }) => base), ...ends);
  return Math.max(bottom, top - Math.max(1.4 * (top - deepest), (top - bottom) / 2));
}
