// What a report's sections share: the runs, their bodies, and one scale for every picture of the model.
import { bodyLevels } from '../../native-workers/appraisal/ranking';
import { halfOf, peakContrast } from '../../native-workers/appraisal/tonnage';
import { coreMesh, cornersOf, type MapPoint } from '../../native-workers/geometry/cell-model';
import type { PlanPoint } from '../../native-workers/geometry/mesh-frame';
import { boxAround } from '../../native-workers/geometry/north-aligned';
import type { OutlinedBody } from '../api/delivery';
import { CUT_OFF_KEYS, type ReportLayout, type SectionKey } from '../api/report-layout';
import { appraise } from '../delivery/appraisal';
import { eachInverted, otherOf, seenAs, type FinishedRun } from '../delivery/finished-run';
import { rankedBodies } from '../delivery/ranked-bodies';
import { contrastScale, divergingScale } from '../figures/colour-scale';
import { rangeWithin, windowOn } from '../figures/mesh-window';
import { secondOutline } from '../figures/model-raster';
import { isInBody, type DressedModel } from './figures/dressed-model';

export interface Materials {
  readonly run: FinishedRun;
  readonly compared: readonly FinishedRun[];
  readonly layout: ReportLayout;
  readonly sections: readonly SectionKey[];
  readonly views: readonly { readonly name: string; readonly caption: string; readonly image: Uint8Array }[];
  readonly lines: readonly { readonly name: string; readonly vertices: readonly PlanPoint[] }[];
  readonly logo?: { readonly name: string; readonly bytes: Uint8Array };
  /** The SHA-256 of each original file of the run. */
  readonly checksums: readonly { readonly file: string; readonly sha256: string }[];
  readonly date: Date;
  readonly version: string;
}

/** Of one inverted property. A joint run has two. */
export type Study = ReturnType<typeof studyOf>;

/** Rock of the other sign is reported unasked only if its peak is this share of the model's. */
const WORTH_REPORTING = 1 / 3;
export const MAIN_BODIES = 5;

/** Undefined, for each body's own, unless the layout gives one. Then rock of the other sign has half its peak. */
function cutOffsFor({ model, property }: FinishedRun, layout: ReportLayout): (number | undefined)[] {
  const chosen = CUT_OFF_KEYS[property].map((key) => layout[key]);
  if (chosen.every((cutOff) => cutOff === null)) return [undefined];
  const strongest = Math.abs(peakContrast(model.values));
  return [1, -1].flatMap((sign, side) => {
    const peak = peakContrast(model.values, sign);
    return chosen[side] ?? (Math.abs(peak) > WORTH_REPORTING * strongest ? halfOf(peak) : []);
  });
}

/** At or beyond ±1 in the bodies that are reported. */
const levelsOf = (run: FinishedRun, layout: ReportLayout) =>
  bodyLevels(
    run.model.values,
    cutOffsFor(run, layout).flatMap((cutOff) => rankedBodies(run, cutOff)),
  );

/** Above a body that its name would hide, in a picture so many metres across. */
const namingPoint = ({ centre, top, size }: OutlinedBody, across: number): MapPoint =>
  size[1] < across / 10 ? [centre[0], centre[1], top + across / 80] : centre;

const reportedWith = (run: FinishedRun, layout: ReportLayout) => (layout.property ? undefined : otherOf(run));

/** Faded, with its arrows, and with the outline of any other property. */
export function dressed(run: FinishedRun, layout: ReportLayout): DressedModel & { bodies: Float32Array } {
  const other = reportedWith(run, layout);
  return {
    ...run.model,
    bodies: levelsOf(run, layout),
    clarity: layout.fades ? run.clarity : undefined,
    magnetization: run.magnetization,
    outlines: other && [secondOutline(levelsOf(other, layout), isInBody)],
  };
}

function studyOf(materials: Materials) {
  const { run, compared, layout } = materials;
  const cutOffs = cutOffsFor(run, layout);
  const appraisals = cutOffs.map((cutOff) => appraise(run, cutOff));
  const other = reportedWith(run, layout);
  const ranges = [run, ...compared].flatMap(({ model }) => rangeWithin(windowOn(model.mesh, false), model.values));
  const peak = Math.max(...ranges.map(Math.abs));
  const mainBodies = appraisals
    .flatMap(({ bodies }) => bodies)
    .sort((a, b) => b.explains - a.explains)
    .slice(0, MAIN_BODIES);
  const box = boxAround(cornersOf(coreMesh(run.model.mesh)));
  return {
    ...materials,
    appraisals,
    mainBodies,
    model: dressed(run, layout),
    /** The other property of a joint run, which is outlined on this one. */
    other: other && { run: other, cutOffs: cutOffsFor(other, layout) },
    /** East and north of the mesh's core. */
    box,
    colouring: {
      scale:
        run.property === 'susceptibility' && Math.min(...ranges) === 0
          ? contrastScale([0, peak || 1], 'linear', new Float32Array())
          : divergingScale(peak),
      barTitle: `${run.legend.title} (${run.legend.unit})`,
    },
    features: [
      ...mainBodies.map((body) => ({ name: body.name, points: [namingPoint(body, box[0][1] - box[0][0])] })),
      ...(run.result.holes ?? [])
        .filter(({ trace }) => trace.length > 0)
        .map(({ name, trace }) => ({ name, points: trace })),
    ],
  };
}

const hasProperty = ({ properties }: FinishedRun, property: string) => properties.some(({ name }) => name === property);

/** One for each property that is reported. Each is compared with the runs that have that property. */
export function studiesOf(materials: Materials): Study[] {
  const { run, compared, layout } = materials;
  return (layout.property ? [seenAs(run, layout.property)] : eachInverted(run)).map((seen) =>
    studyOf({
      ...materials,
      run: seen,
      compared: compared.filter((one) => hasProperty(one, seen.property)).map((one) => seenAs(one, seen.property)),
    }),
  );
}

/** The cut-off that the main body shares with the others of its sign, unless each has its own. */
export function sharedCutOff({ appraisals, mainBodies: [main] }: Study): number | undefined {
  const appraisal = appraisals.find(({ bodies }) => bodies.includes(main)) ?? appraisals.at(0);
  return appraisal?.cutOffs.find((cutOff) => cutOff === appraisal.cutOff);
}
