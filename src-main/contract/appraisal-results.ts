// What appraisals find, and the calls that start and read them.
import { z } from 'zod';
import type { BodyTest, BodyTestModels } from '#engine/appraisal/body-test';
import type { Investigation } from '#engine/appraisal/investigation';
import type { Variation } from '#engine/appraisal/members';
import type { Percentiles, Posterior } from '#engine/appraisal/posterior/posterior';
import type { Recovery } from '#engine/appraisal/recovery';
import type { BodySpread, Spread } from '#engine/appraisal/spread';
import type { MapPoint } from '#engine/geometry/cell-model';
import { action, id, query } from './call';
import { holeLength, PLANNED_HOLE, type PlannedHole } from './drill-plan';
import type { Download } from './export-formats';
import { PROPERTY_NAMES, type PropertyName } from './quantities';
import { cutOff, numberWithin, point2D, typedValues } from './schema-parts';

export type { BodySpread, Spread };

/** An ensemble member or a posterior sample. It is stored as an attachment of the run, in 8 bits that span ±`peak`. */
export interface StoredRealization {
  readonly key: string;
  readonly peak: number;
  /** The factors by which a negative and a positive cut-off of the run's model are scaled for this one. */
  readonly scales: readonly [number, number];
}

interface Common<Kind, Maps extends string> {
  readonly kind: Kind;
  readonly about: PropertyName;
  /** The names of the run's properties that it made. */
  readonly maps: Readonly<Partial<Record<Maps, string>>>;
  /** The id of the appraisal or run that made it, once it is read from a project. */
  readonly run?: number;
}

export interface EnsembleFinding extends Common<'ensemble', 'frequency'> {
  readonly cutOffs: readonly number[];
  /** How many were tried. Those that did not fit the data are not among `models`. */
  readonly tried: number;
  /** The target χ². If the run itself missed it, the members may too. */
  readonly target: number;
  readonly models: readonly (StoredRealization & Variation & { readonly chiSquared: number })[];
  /** The largest bodies at those cut-offs. */
  readonly bodies: readonly (BodySpread & { readonly anchor: MapPoint; readonly name?: string })[];
}

export interface PosteriorFinding
  extends Common<'posterior', 'mean' | 'deviation' | 'ratio' | 'probability'>, Omit<Posterior, 'findings'> {
  readonly cutOff: number;
  readonly percentiles?: Percentiles;
  readonly unconstrained?: number;
  readonly models: readonly StoredRealization[];
}

export interface InvestigationFinding extends Common<'investigation', 'support' | 'resolution'>, Investigation {}

export interface BodyTestFinding extends Common<'body-test', keyof BodyTestModels>, BodyTest {
  readonly cutOff: number;
}

export interface RecoveryFinding extends Common<'recovery', 'planted' | 'recovered'>, Recovery {
  /** The test body or checkerboard, as the setting `plant` or `checkerboard` gave it. */
  readonly given: readonly number[];
}

export type AppraisalFinding =
  EnsembleFinding | PosteriorFinding | InvestigationFinding | BodyTestFinding | RecoveryFinding;

export interface AppraisalResult {
  readonly findings: readonly AppraisalFinding[];
  /** The run's, once it is read from one. */
  readonly plannedHoles?: readonly PlannedHole[];
}

/** The appraisals' findings on one body. */
export interface BodyAppraisal {
  readonly spread?: BodySpread;
  readonly test?: BodyTestFinding;
}

export const HOLE_FORMATS = ['csv', 'geojson', 'kml', 'shp'] as const;
export type HoleFormat = (typeof HOLE_FORMATS)[number];

const model = {
  run: id,
  property: z.enum(PROPERTY_NAMES).optional(),
  /** Left out, the run's own are used. */
  cutOff: cutOff.optional(),
};
const dip = numberWithin('A hole’s dip', 10, 90, '° below the horizontal');

export const DRILLING_LIMITS = z.object({
  dips: z.tuple([dip, dip]).refine(([flattest, steepest]) => flattest <= steepest, 'Give the flatter dip first.'),
  length: holeLength.nullable(),
});
/** With no length, a hole is as long as it takes to cross the body. */
export type RigLimits = z.infer<typeof DRILLING_LIMITS>;

/** A collar with no elevation is put on the ground. */
export const DRAFT_HOLE = PLANNED_HOLE.extend({
  collar: z.union([point2D.readonly(), PLANNED_HOLE.shape.collar]),
});
export type DraftHole = z.infer<typeof DRAFT_HOLE>;

export const APPRAISAL_CALLS = {
  /** Queues the appraisals of a run that some settings ask for. */
  'trust.start': action(z.object({ run: id, settings: typedValues })).gives<number>(),
  /** Adds the best hole for a body to the plan, and returns its name. */
  'drilling.suggest': action(z.object({ ...model, rank: id, limits: DRILLING_LIMITS })).gives<string>(),
  'drilling.save': action(z.object({ run: id, holes: z.array(DRAFT_HOLE).max(1000, 'The plan has too many holes.') })),
  'drilling.export': query(z.object({ ...model, format: z.enum(HOLE_FORMATS) })).gives<Download>(),
};
