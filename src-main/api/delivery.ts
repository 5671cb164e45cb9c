// Bodies, exports and reports, as they pass between the window and the services.
import { z } from 'zod';
import type { Body } from '../../native-workers/appraisal/bodies';
import type { MassBalance } from '../../native-workers/appraisal/mass-balance';
import type { TonnagePoint } from '../../native-workers/appraisal/tonnage';
import type { PlanPoint } from '../../native-workers/geometry/mesh-frame';
import { EXTENSIONS, SUBJECTS } from './export-formats';
import { REPORT_FORMATS } from './report-layout';

export { REPORT_LAYOUT } from './report-layout';
export type { MassBalance, TonnagePoint };

const id = z.number().int().positive();
/** In g/cm³ of contrast. Its sign picks dense or light rock. */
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

export interface NamedBody extends Body {
  /** From 1, by excess mass. */
  readonly rank: number;
  readonly name: string;
  readonly note: string;
  /** Which of the run's notes gave it these. */
  readonly noteIndex?: number;
}

export interface OutlinedBody extends NamedBody {
  readonly footprint: readonly PlanPoint[];
}

export interface Appraisal {
  readonly cutOff: number;
  /** In g/cm³. */
  readonly background: number;
  /** The largest, of `count` in all. */
  readonly bodies: readonly OutlinedBody[];
  readonly count: number;
  readonly curve: readonly TonnagePoint[];
  readonly balance: MassBalance;
}

export const EXPORT_OPTIONS = z.object({
  format: z.enum(EXTENSIONS),
  what: z.enum(SUBJECTS),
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
  'bodies.find': z.object({ run: id, cutOff }),
  /** A format of several files comes as a zip. */
  'export.make': EXPORT_OPTIONS.extend({ run: id }),
  'report.make': z.object({ format: z.enum(REPORT_FORMATS) }),
};

export interface DeliveryResults {
  'bodies.find': Appraisal;
  'export.make': Download;
  'report.make': Download;
}

/** The calls that change nothing. */
export const DELIVERY_QUERIES = Object.keys(DELIVERY_CALLS) as (keyof typeof DELIVERY_CALLS)[];
