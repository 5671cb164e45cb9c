// What a report's sections share: the runs, their bodies, and one scale for every picture of the model.
import { halfOf, peakContrast } from '../../native-workers/appraisal/tonnage';
import { coreMesh, cornersOf, type MapPoint } from '../../native-workers/geometry/cell-model';
import { reaches } from '../../native-workers/geometry/cut-off';
import type { PlanPoint } from '../../native-workers/geometry/mesh-frame';
import { boxAround } from '../../native-workers/geometry/north-aligned';
import type { OutlinedBody } from '../api/delivery';
import type { ReportLayout, SectionKey } from '../api/report-layout';
import { appraise } from '../delivery/appraisal';
import type { FinishedRun } from '../delivery/finished-run';
import { divergingScale } from '../figures/colour-scale';
import { rangeWithin, windowOn } from '../figures/mesh-window';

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

export type Study = ReturnType<typeof studyOf>;

/** Rock of the other sign is reported unasked only if its peak is this share of the model's. */
const WORTH_REPORTING = 1 / 3;
export const MAIN_BODIES = 5;

function cutOffsFor({ run: { model }, layout }: Materials): number[] {
  const strongest = Math.abs(peakContrast(model.values));
  return [1, -1].flatMap((sign) => {
    const peak = peakContrast(model.values, sign);
    const chosen = sign > 0 ? layout.denseCutOff : layout.lightCutOff;
    return chosen ?? (Math.abs(peak) > WORTH_REPORTING * strongest ? halfOf(peak) : []);
  });
}

/** By excess mass, but those in the padding last, since they stand for whatever lies beyond the survey. */
export const byImportance = (a: OutlinedBody, b: OutlinedBody) =>
  Number(a.inPadding > 0.5) - Number(b.inPadding > 0.5) || Math.abs(b.excessMass) - Math.abs(a.excessMass);

/** Above a body that its name would hide, in a picture so many metres across. */
const namingPoint = ({ centre, top, size }: OutlinedBody, across: number): MapPoint =>
  size[1] < across / 10 ? [centre[0], centre[1], top + across / 80] : centre;

export function studyOf(materials: Materials) {
  const { run, compared } = materials;
  const cutOffs = cutOffsFor(materials);
  const appraisals = cutOffs.map((cutOff) => appraise(run, cutOff));
  const [isDense, isLight] = [
    cutOffs.find((cutOff) => cutOff > 0) ?? Infinity,
    cutOffs.find((cutOff) => cutOff < 0) ?? -Infinity,
  ].map(reaches);
  const ranges = [run, ...compared].flatMap(({ model }) => rangeWithin(windowOn(model.mesh, false), model.values));
  const mainBodies = appraisals
    .flatMap(({ bodies }) => bodies)
    .sort(byImportance)
    .slice(0, MAIN_BODIES);
  const box = boxAround(cornersOf(coreMesh(run.model.mesh)));
  return {
    ...materials,
    appraisals,
    mainBodies,
    /** East and north of the mesh's core. */
    box,
    colouring: {
      scale: divergingScale(Math.max(...ranges.map(Math.abs))),
      barTitle: 'Density contrast (g/cm³)',
      outlined: (value: number) => isDense(value) || isLight(value),
    },
    features: [
      ...mainBodies.map((body) => ({ name: body.name, points: [namingPoint(body, box[0][1] - box[0][0])] })),
      ...(run.result.holes ?? [])
        .filter(({ trace }) => trace.length > 0)
        .map(({ name, trace }) => ({ name, points: trace })),
    ],
  };
}
