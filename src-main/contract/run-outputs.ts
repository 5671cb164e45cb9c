// A finished run's outputs: its bodies, quality checks, exports and report.
import { z } from 'zod';
import type { BodyDirection } from '#engine/appraisal/body-direction';
import type { Body } from '#engine/appraisal/bodies';
import type { MassBalance } from '#engine/appraisal/mass-balance';
import type { TonnagePoint } from '#engine/appraisal/tonnage';
import type { Mesh } from '#engine/geometry/mesh';
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import { action, id, query } from './call';
import { EXTENSIONS, OMF_READER_NAMES, ALL_EXPORT_ITEMS, type Download } from './export-formats';
import { INTERPRETATION, type BodyNote } from './interpretation';
import { PROPERTY_NAMES, type PropertyName } from './quantities';
import { REPORT_FORMATS } from './report-layout';
import { anyNumber, cutOff, positiveNumber } from './schema-parts';
import type { BodyAppraisal } from './appraisal-results';

export type { MassBalance, TonnagePoint };

/** For susceptibility, contrasts are in SI, `excessMass` is in SI × m³, and `tonnage` is NaN. */
export interface NamedBody extends Body, BodyAppraisal {
  readonly property: PropertyName;
  /** From 1, in order of `explains`. */
  readonly rank: number;
  /** The fraction of the anomaly that it accounts for. */
  readonly explains: number;
  readonly cutOff: number;
  /** At half its contrast it reaches the base of the mesh, so its own base is not resolved. */
  readonly isOpenBelow?: boolean;
  readonly name: string;
  readonly note: string;
  /** The index of the run's note that gave it its name and note. */
  readonly noteIndex?: number;
  /** The names and notes of the bodies that have merged into it, as a sentence, or ''. */
  readonly merged: string;
  /** In a joint run, the other property's mean over its volume. */
  readonly otherMean?: number;
  /** In a vector run, that of its net moment. `isInduced` if induction can give it, with self-demagnetization. */
  readonly direction?: BodyDirection & { readonly isInduced: boolean };
  /** The fraction of its volume that the data constrain, if the depth of investigation was mapped. */
  readonly constrained?: number;
}

export interface OutlinedBody extends NamedBody {
  readonly footprint: readonly PlanPoint[];
}

export interface BodyInventory {
  readonly property: PropertyName;
  /** The main body's. */
  readonly cutOff: number;
  /** The shared cut-offs, at most one of each sign. Bodies of a sign with none each have an automatic one. */
  readonly cutOffs: readonly number[];
  /** The cells of every body, in order of rank. */
  readonly members: readonly { readonly cutOff: number; readonly cells: Float64Array }[];
  readonly mesh: Mesh;
  /** The background density, in g/cm³. */
  readonly background: number;
  /** The highest ranked, of `count` in all. */
  readonly bodies: readonly OutlinedBody[];
  readonly count: number;
  readonly curve: readonly TonnagePoint[];
  /** Null for susceptibility. */
  readonly balance: MassBalance | null;
  /** The run solved for a regional field, which the readings hold and the model does not. */
  readonly hasRegional: boolean;
}

const EXPORT_OPTIONS = z.object({
  format: z.enum(EXTENSIONS),
  what: z.enum(ALL_EXPORT_ITEMS),
  /** The name of one of the run's cell properties, or `all`. For the basement, that of one of its grids. */
  property: z.string().max(200).optional(),
  /** A survey's name, its component, or its number from 1. */
  survey: z.string().max(300).optional(),
  /** A signed contrast, for this export only. By default surfaces and bodies use the run's own, and cells none. */
  cutOff: cutOff.optional(),
  elevation: anyNumber('The elevation', 'metres').optional(),
  /** Between contours, in metres. */
  interval: positiveNumber('The interval', 'metres').optional(),
  /** Absolute density, in place of contrast. */
  absolute: z.boolean().optional(),
  withoutPadding: z.boolean().optional(),
  /** The program that an OMF file is for. */
  omfReader: z.enum(OMF_READER_NAMES).optional(),
});

export type ExportOptions = z.infer<typeof EXPORT_OPTIONS>;

export const OUTPUT_CALLS = {
  'bodies.find': query(z.object({ run: id, property: z.enum(PROPERTY_NAMES).optional() })).gives<BodyInventory>(),
  /** `label` is for the undo history. */
  'run.interpret': action(z.object({ run: id, label: z.string().max(200), change: INTERPRETATION.partial() })),
  'run.check': query(z.object({ run: id })).gives<readonly QualityCheck[]>(),
  /** A format of several files comes as a zip. */
  'export.make': query(EXPORT_OPTIONS.extend({ run: id })).gives<Download>(),
  'report.make': query(z.object({ format: z.enum(REPORT_FORMATS) })).gives<Download>(),
};

/** With one body's name or note changed. */
export function withNote(
  notes: readonly BodyNote[],
  { anchor, noteIndex }: NamedBody,
  change: Partial<Omit<BodyNote, 'at'>>,
): BodyNote[] {
  const pinned = notes.findIndex(({ at }) => String(at) === String(anchor));
  const place = noteIndex ?? (pinned < 0 ? notes.length : pinned);
  const changed = { ...(notes[place] ?? { at: anchor, name: '', note: '' }), ...change };
  return notes.toSpliced(place, 1, ...(changed.name || changed.note ? [changed] : []));
}

/** The subjects of the quality checks, from the most serious to the least. */
export const CHECK_TOPICS = [
  'fit',
  'wells',
  'contrast',
  'main-body',
  'background',
  'depth',
  'flying-height',
  'profile',
  'edges',
  'residuals',
  'bounds',
  'basin',
] as const;

export interface QualityCheck {
  readonly topic: (typeof CHECK_TOPICS)[number];
  readonly isGood: boolean;
  readonly text: string;
}
