// What a project holds. These records are stored as JSON, so a change to one needs a migration.
import type { Mesh } from '#engine/geometry/mesh';
import type { Range } from '#engine/geometry/points';
import type { ErrorSource } from '#engine/problem/channels';
import type { HistoryEntry, Outcome } from '#engine/run/invert';
import type { SettingField, SettingKey, Settings as CellSettings } from '#engine/run/settings';
import type { RegionalKind } from '#engine/survey/regional';
import type { Step, StepField } from '#engine/survey/step';
import type { AppraisalResult } from './appraisal-results';
import type { BasementChoices, BasementResult, ControlRecord } from './basement';
import type { ClusterRecord } from './cluster';
import type { DocumentKind } from './documents';
import type { HoleResult } from './hole-tests';
import type { HoleRecord } from './holes';
import type { InputKind, Inspection, ResolvedChoices, TableChoices } from './imports';
import type { Interpretation } from './interpretation';
import type { ArrayHash, PackedArrays } from './packed-array';
import type { Component, Direction, InducingField, Placement, PropertyName } from './quantities';
import type { ModelRole, RegionRecord } from './regions';
import type { ModelledUnit } from './rock-units';
import type { SurveyFacts } from './survey-facts';

export type { DocumentKind, Step, StepField, HistoryEntry, HoleResult, SettingField, SettingKey };

/** With `basement`, the run is for the depth to basement, and only the settings about its data apply besides. */
export type Settings = CellSettings & { readonly basement?: BasementChoices };

/** One version of an imported file: its bytes, how it was read, and the data that it gave. */
export interface InputData extends SurveyFacts {
  readonly kind: InputKind;
  /** Empty for what was drawn or edited. */
  readonly fileName: string;
  /** What the user chose, with columns by name. `choices` adds what was derived. Format 1 has only those. */
  readonly chosen?: TableChoices;
  readonly choices?: ResolvedChoices;
  /** The readings are synthetic. */
  readonly simulated?: boolean;
  readonly inspection: Inspection;
  readonly mesh?: Mesh;
  readonly holes?: HoleRecord;
  readonly region?: RegionRecord;
  /** The region is a part of the fill that a run for basement found. */
  readonly isCover?: boolean;
  /** The region is a body of the profile with this id. */
  readonly fromProfile?: number;
  /** The region is the fitted body with this id. */
  readonly fromBody?: number;
  /** Its file gave only distances along a line. They are its x, and its y is zero. */
  readonly isAlongLine?: boolean;
  readonly control?: ControlRecord;
  /** A constraint model's role: by default, known cells. */
  readonly role?: ModelRole;
  /** A constraint model's physical property. See `modelProperty`. */
  readonly property?: PropertyName;
  /** A model's own mesh, from which it is resampled to the run's. */
  readonly madeFor?: Mesh;
  /** A survey's preparation, which is applied to its arrays for each run. */
  readonly steps?: readonly Step[];
  /** The names that the arrays `line` and `station` index. */
  readonly labels?: Readonly<Partial<Record<'line' | 'station', readonly string[]>>>;
  /** The names of files that came with it. Each is kept as the array `file:NAME`. */
  readonly companions?: readonly string[];
  /** `file`, if it has one. Then, in metres and mGal, as far as they apply: the columns of `SurveyData`. */
  readonly arrays: Readonly<Record<string, ArrayHash>>;
}

export const isOriginal = (arrayName: string) => /^file(:|$)/.test(arrayName);

export const originalHashes = ({ arrays }: InputData) =>
  Object.entries(arrays).flatMap(([name, hash]) => (isOriginal(name) ? [hash] : []));

/** An input's arrays without its original files. */
export const numericArrays = ({ arrays }: InputData) => Object.entries(arrays).filter(([name]) => !isOriginal(name));

/** A run's own copy of an input, which outlives any change to the original. */
export interface RunInput {
  readonly id: number;
  readonly name: string;
  readonly data: InputData;
  /** Its steps ran with the reductions of Hinze et al. (2005). Older runs had a flat slab and no atmosphere. */
  readonly reductions?: typeof REDUCTIONS;
}

export const REDUCTIONS = 'hinze-2005';

/** Whether a run's copy would give other readings now than it gave the run. */
export const hasFormerReductions = ({ data, reductions }: RunInput) =>
  reductions !== REDUCTIONS &&
  (data.steps ?? []).some(({ type, off }) => !off && ['free-air', 'bouguer', 'terrain'].includes(type));

export const isSimulated = (inputs: readonly RunInput[]) => inputs.some(({ data }) => data.simulated);

export interface Summary extends Omit<Outcome, 'operator'> {
  readonly operator: Omit<Outcome['operator'], 'kind'> & { readonly kind: string };
  readonly method: string;
  readonly seconds: number;
  readonly peakMiB: number;
  readonly version: string;
}

/** One component of one file. */
export interface SurveyResult {
  readonly name: string;
  /** The index of its file among the run's surveys. */
  readonly file: number;
  readonly placement: Placement;
  readonly component: Component;
  /** Where its standard deviations came from, and the regional field that was solved for. Older runs do not say. */
  readonly errors?: ErrorSource;
  readonly regional?: RegionalKind;
  /** For a magnetic survey. Declinations are from grid north. */
  readonly field?: InducingField;
  readonly magnetization?: Direction;
  readonly arrays: Readonly<Record<'x' | 'y' | 'z' | 'observed' | 'predicted' | 'sd', ArrayHash>>;
}

/** Cell counts. A body's cells are fixed (`held`) or free (`inBodies`). `bounded` and `atBound` count free ones. */
export type BoundTally = Readonly<Record<'rock' | 'held' | 'inBodies' | 'bounded' | 'atBound', number>>;

/** A value for each cell of a run's mesh, with NaN for air. */
export interface CellProperty<Values = ArrayHash> {
  /** A `PropertyName`, a part of the `MAGNETIZATION`, or the key of an appraisal. */
  readonly name: string;
  readonly unit: string;
  /** An appraisal has these: how it is listed, and the property that it is about. */
  readonly title?: string;
  readonly about?: PropertyName;
  /** It is data support, from 0, where the data do not constrain a cell, to 1. Views can fade the model by it. */
  readonly fades?: boolean;
  /** Its values count these names from 1. They are never averaged, interpolated or subtracted. */
  readonly categories?: readonly string[];
  /** For an inverted property, if constraints fixed or bounded its cells. */
  readonly boundTally?: BoundTally;
  readonly values: Values;
}

export interface RunResult {
  /** With every automatic choice filled in. */
  readonly settings: Settings;
  readonly mesh: Mesh;
  /** The elevation of the ground over each column, if it is not simply the top of the mesh. */
  readonly ground?: ArrayHash;
  /** Those inverted for come first, with density before susceptibility. */
  readonly properties: readonly CellProperty[];
  readonly surveys: readonly SurveyResult[];
  readonly holes?: readonly HoleResult[];
  /** Of a run with rock units, whose properties then include `UNIT_NUMBERS` and `UNIT_PROBABILITY`. */
  readonly units?: readonly ModelledUnit[];
  /** Of a run for basement. Its one property is then the fill, as thin cells. */
  readonly basement?: BasementResult;
  /** What its appraisals found. */
  readonly trust?: AppraisalResult;
  /** Arrays that `trust` names by key, such as the members of an ensemble in 8 bits. */
  readonly attachments?: Readonly<Record<string, ArrayHash>>;
}

/** The model after one iteration, in 8 bits: 0 to 254 span the range, and 255 is air. */
export interface Snapshot {
  readonly iteration: number;
  readonly property: PropertyName;
  readonly range: Range;
  readonly levels: ArrayHash;
}

export type RunStatus = 'queued' | 'running' | 'done' | 'failed' | 'cancelled' | 'interrupted';

/** The next run, as the form has it. Settings are as typed, and may not be valid yet. */
export interface Draft {
  /** Its constraints are applied in this order. */
  readonly inputs: readonly number[];
  /** The list of constraints with those that are switched off, which keep their places. */
  readonly order?: readonly number[];
  readonly settings: Readonly<Partial<Record<SettingKey, unknown>>>;
  readonly seeksBasement?: boolean;
  /** The settings that only a run for basement has. They are kept while the next run is a 3-D one. */
  readonly basement?: Readonly<Record<string, unknown>>;
}

interface Item {
  readonly id: number;
  readonly name: string;
  readonly note: string;
  readonly visible: boolean;
}

export interface InputItem extends Item {
  readonly data: InputData;
}

export interface DocumentItem extends Item {
  readonly kind: DocumentKind;
  /** As `DOCUMENT_DATA` has it for the kind. */
  readonly data: unknown;
  readonly files: Readonly<Record<string, ArrayHash>>;
}

export interface RunItem extends Item {
  readonly status: RunStatus;
  readonly preferred: boolean;
  readonly createdAt: string;
  readonly settings: Settings;
  /** `version` is a hash of the input's content. */
  readonly inputs: readonly {
    readonly id: number;
    readonly kind: InputKind;
    readonly name: string;
    readonly fileName: string;
    readonly version: string;
    /** That version in a few words, such as a mesh's cells or a survey's steps. */
    readonly description: string;
    readonly simulated?: boolean;
  }[];
  /** For an appraisal, the id of the run that it appraises. */
  readonly appraises: number | null;
  readonly interpretation: Interpretation;
  /** Names of the inputs that have changed or gone since. */
  readonly changedInputs: readonly string[];
  readonly summary: Summary | null;
  readonly failure: string | null;
  /** While it is on Slurm, a run is `queued`. */
  readonly cluster?: ClusterRecord | null;
}

/** A finished inversion with its arrays, such as a live one, which is not stored. */
export interface LiveResult {
  readonly result: RunResult;
  readonly summary: Summary;
  readonly arrays: PackedArrays;
}

export type Sweep = Readonly<Record<string, readonly unknown[]>>;

/** The working projection: the coordinate system of the first of these inputs that has one. */
export const crsOf = (inputs: readonly { readonly data: Pick<InputData, 'inspection'> }[] = []) =>
  inputs.find(({ data }) => data.inspection.crs)?.data.inspection.crs;
