// Bodies, exports and reports, as they pass between the window and the services.
import { z } from 'zod';
import type { Body } from '../../native-workers/appraisal/bodies';
import type { MassBalance } from '../../native-workers/appraisal/mass-balance';
import type { TonnagePoint } from '../../native-workers/appraisal/tonnage';
import type { PlanPoint } from '../../native-workers/geometry/mesh-frame';
import type { Finding } from '../figures/fit-verdict';
import { EXTENSIONS, SUBJECTS } from './export-formats';
import { PROPERTY_NAMES, type Direction, type PropertyName } from './quantities';
import { REPORT_FORMATS } from './report-layout';
import type { BodyTrust } from './trust';

export { REPORT_LAYOUT } from './report-layout';
export type { MassBalance, TonnagePoint };

const id = z.number().int().positive();
/** A contrast, in its property's unit. Its sign picks the rock above it or below. */
const cutOff = z.number('The cut-off must be a number.');

/** Each note is pinned to a point, and belongs to whichever body holds that point at the cut-off in use. */
export const BODY_NOTES = z.object({
  run: id,
  notes: z
    .array(
      z.object({
        at: z.tuple([z.number(), z.number(), z.number()]),
        name: z.string().max(80, 'A body’s name can have at most 80 characters.'),
        note: z.string().max(2000, 'A note on a body can have at most 2,000 characters.'),
      }),
    )
    .max(1000),
});

export type BodyNote = z.infer<typeof BODY_NOTES>['notes'][number];

/** Of susceptibility, contrasts are in SI, `excessMass` is in SI × m³, and `tonnage` is NaN. */
export interface NamedBody extends Body, BodyTrust {
  readonly property: PropertyName;
  /** From 1, by `explains`: the share of the anomaly that it accounts for. */
  readonly rank: number;
  readonly explains: number;
  readonly cutOff: number;
  /** At half its contrast it would go on to the mesh's floor. */
  readonly isOpenBelow?: boolean;
  readonly name: string;
  readonly note: string;
  /** Which of the run's notes gave it these. */
  readonly noteIndex?: number;
  /** In a joint run, the other property's mean over its volume. */
  readonly otherMean?: number;
  /** In a vector run, that of its net moment, with the degrees between that and the inducing field. */
  readonly direction?: Direction & { readonly fromField: number };
  /** The share of its volume that the data constrain, if the run says. */
  readonly constrained?: number;
}

export interface OutlinedBody extends NamedBody {
  readonly footprint: readonly PlanPoint[];
}

export interface Appraisal {
  readonly property: PropertyName;
  /** That of all the bodies, or of the main one if each has its own. */
  readonly cutOff: number;
  readonly hasOwnCutOffs: boolean;
  /** In g/cm³. */
  readonly background: number;
  /** The first in rank, of `count` in all. */
  readonly bodies: readonly OutlinedBody[];
  readonly count: number;
  readonly curve: readonly TonnagePoint[];
  /** Of density alone. */
  readonly balance: MassBalance | null;
  /** The run solved for a regional field, which the readings hold and the model does not. */
  readonly hasRegional: boolean;
}

export const EXPORT_OPTIONS = z.object({
  format: z.enum(EXTENSIONS),
  what: z.enum(SUBJECTS),
  /** The name of one of the run's cell properties, or `all`. */
  property: z.string().max(200).optional(),
  /** A survey's name, its component, or its place from 1. */
  survey: z.string().max(300).optional(),
  cutOff: cutOff.optional(),
  elevation: z.number('The elevation must be a number.').optional(),
  /** Density itself, in place of contrast. */
  absolute: z.boolean().optional(),
  withoutPadding: z.boolean().optional(),
});

export type ExportOptions = z.infer<typeof EXPORT_OPTIONS>;

export interface Download {
  readonly name: string;
  readonly bytes: Uint8Array;
  /** What was chosen for the user. */
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

export const DELIVERY_CALLS = {
  /** With no cut-off, each body has its own. */
  'bodies.find': z.object({ run: id, cutOff: cutOff.optional(), property: z.enum(PROPERTY_NAMES).optional() }),
  'run.check': z.object({ run: id }),
  /** A format of several files comes as a zip. */
  'export.make': EXPORT_OPTIONS.extend({ run: id }),
  'report.make': z.object({ format: z.enum(REPORT_FORMATS) }),
};

export interface DeliveryResults {
  'bodies.find': Appraisal;
  'run.check': readonly Finding[];
  'export.make': Download;
  'report.make': Download;
}

/** The calls that change nothing. */
export const DELIVERY_QUERIES = Object.keys(DELIVERY_CALLS) as (keyof typeof DELIVERY_CALLS)[];
