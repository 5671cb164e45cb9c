// Everything that passes between the window and the services.
import { z } from 'zod';
import type { Mesh } from '#engine/geometry/mesh';
import { BASEMENT_CALLS } from './basement';
import { action, id, nothing, query } from './call';
import { CLUSTER_CALLS } from './cluster';
import { CONSTRAINT_CALLS } from './constraints';
import { DEPTH_CALLS } from './depths';
import { FILE_CALLS, fileKey } from './files';
import { OUTPUT_CALLS } from './run-outputs';
import type { Preview } from './imports';
import type { MenuAction } from './menu';
import type { PackedArray, PackedArrays } from './packed-array';
import type { Analysis, BaseReadings, Preparation, StepDescription } from './preparation';
import { PROFILE_CALLS } from './profile';
import type {
  DocumentItem,
  Draft,
  HistoryEntry,
  InputItem,
  LiveResult,
  RunInput,
  RunItem,
  RunResult,
  SettingField,
  Snapshot,
} from './records';
import { UNIT_CALLS } from './rock-units';
import { bytes, file, filesUpTo, name, numberWithin, textUpTo, typedValues } from './schema-parts';
import { SIMULATION_CALLS } from './simulation';
import { TOOL_CALLS } from './lab-tools';
import { componentName, tableChoices } from './table-choices';
import { APPRAISAL_CALLS } from './appraisal-results';

export interface ProjectState {
  readonly path: string;
  readonly name: string;
  readonly bytes: number;
  readonly inputs: readonly InputItem[];
  readonly runs: readonly RunItem[];
  readonly appraisals: readonly RunItem[];
  /** Deleted runs and appraisals. */
  readonly bin: readonly Pick<RunItem, 'id' | 'name'>[];
  readonly documents: readonly DocumentItem[];
  readonly draft: Draft;
  /** Runs and appraisals that are unfinished and that nothing is working on. */
  readonly resumable: readonly number[];
  /** What undo and redo would do. */
  readonly undo: string | null;
  readonly redo: string | null;
}

export interface RecentProject {
  readonly path: string;
  readonly name: string;
  readonly openedAt: string;
  /** A data: address of a JPEG. */
  readonly thumbnail?: string;
}

export interface AppState {
  readonly project: ProjectState | null;
  readonly recents: readonly RecentProject[];
  /** Where new projects go, and why they cannot, if so. */
  readonly projectsFolder?: { readonly path: string; readonly fault?: string };
}

export interface AppInfo {
  readonly version: string;
  /** The host has file dialogs and a menu bar of its own. */
  readonly native: boolean;
  /** What it runs in, such as "Electron 45.8.0". */
  readonly runtime: string;
  readonly maxFileBytes: number;
  readonly settingFields: readonly SettingField[];
  readonly basementFields: readonly SettingField[];
  readonly stepTypes: readonly StepDescription[];
  readonly filters: Readonly<
    Record<string, { readonly label: string; readonly unit: string; readonly diverging: boolean }>
  >;
  readonly examples: readonly { readonly name: string; readonly title: string; readonly summary: string }[];
}

/** The plan of the next run, with its estimated time and memory. */
export interface Forecast {
  readonly mesh: Mesh;
  readonly stations: number;
  readonly rockCells: number;
  readonly method: string;
  readonly operator: string;
  readonly seconds: number;
  /** Of each further run with the same operator, as in a blind test. */
  readonly rerunSeconds: number;
  /** The drill holes that constrain it. */
  readonly holes: number;
  readonly memory: string;
  /** In metres, if nothing gives the height of an airborne survey. The window asks for it. */
  readonly estimatedHeight?: number;
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

export interface Progress {
  readonly run: number;
  readonly stage: string;
  readonly fraction: number;
  readonly secondsLeft: number | null;
  readonly target: number;
  readonly history: readonly HistoryEntry[];
  readonly mesh?: Mesh;
  readonly snapshot?: Snapshot;
  readonly arrays?: PackedArrays;
}

export interface RunDetails {
  readonly result: RunResult | null;
  /** Null until the run has begun. */
  readonly mesh: Mesh | null;
  readonly history: readonly HistoryEntry[];
  readonly snapshots: readonly Snapshot[];
  readonly inputs: readonly RunInput[];
}

const item = z.object({ type: z.enum(['input', 'run', 'document']), id });

export const stepList = z
  .array(z.looseObject({ type: z.string(), off: z.boolean().optional() }))
  .max(200, 'A survey can have at most 200 steps.');

const step = z.number().int().nonnegative().optional();
const analysis = z.union([
  z.object({ of: z.enum(['density', 'spectrum']) }),
  z.object({
    of: z.literal('filter'),
    filter: name,
    height: numberWithin('The continuation height', 0, 1e6, ' m').optional(),
  }),
]);

const withCompanions = file.extend({
  companions: z.array(file).max(10, 'A file can have at most 10 companion files.').readonly().optional(),
});
/** A table of stations for the survey `id`. */
const positions = withCompanions.extend({ id, choices: tableChoices.optional() });
const reading = z.object({
  kind: z.enum(['survey', 'terrain', 'mesh', 'constraint']).optional(),
  choices: tableChoices.optional(),
  /** The input whose place it takes. `choices` are then changes to those that the user made for that one. */
  replace: id.optional(),
});

export const CALLS = {
  'app.info': query(nothing).gives<AppInfo>(),
  'app.state': query(nothing).gives<AppState>(),
  'project.create': action(z.object({ name })),
  /** A path must be one that the services offered. With neither, the host asks the user. */
  'project.open': action(z.object({ path: z.string().optional(), key: fileKey.optional() })),
  'projects.chooseFolder': action(nothing),
  'project.upload': action(z.object({ name, bytes })),
  'project.example': action(z.object({ name })),
  'project.rename': action(z.object({ name })),
  'project.duplicate': action(z.object({ name })),
  'project.compact': action(nothing).gives<{ readonly before: number; readonly after: number }>(),
  'project.close': action(nothing),
  'project.thumbnail': action(z.object({ image: z.string().startsWith('data:image/jpeg;base64,').max(200_000) })),
  /** Holds a file, or an input's original, for `preview` and `accept`. */
  'import.stage': query(z.union([withCompanions, z.object({ input: id })])),
  'import.preview': query(reading).gives<Preview>(),
  /** `steps` are added. Those that the preview calls outdated are removed, unless `keepsOutdated`. */
  'import.accept': action(
    reading.extend({ steps: stepList.optional(), keepsOutdated: z.boolean().optional() }),
  ).gives<number>(),
  'crs.search': query(z.object({ query: textUpTo('A search', 200) })).gives<string[]>(),
  /** `label` is for the undo history. */
  'steps.set': action(z.object({ id, steps: stepList, label: name })),
  'steps.show': query(z.object({ id, step, component: componentName.optional() })).gives<Preparation>(),
  'steps.analyse': query(
    z.object({ id, step, component: componentName.optional(), request: analysis }),
  ).gives<Analysis>(),

  'steps.previewPositions': query(positions).gives<Preview>(),
  /** Gives the table to a positions step, and its coordinate system to the survey. */
  'steps.setPositions': action(positions.extend({ step: step.unwrap() })),
  'steps.readBase': action(file).gives<BaseReadings>(),
  'layer.import': action(z.object({ files: filesUpTo(100) })).gives<number[]>(),
  'model.import': action(z.object({ files: filesUpTo(10) })).gives<number>(),
  'model.forward': action(z.object({ id })),
  /** Inverts with these changes to the form's settings, and stores nothing. */
  'live.run': query(z.object({ settings: typedValues })).gives<LiveResult | null>(),
  'live.stop': query(nothing),
  'item.update': action(
    z.object({
      item,
      name: name.optional(),
      note: textUpTo('A note', 100_000).optional(),
      visible: z.boolean().optional(),
    }),
  ),
  /** Without `files`, a document keeps those that it has. */
  'document.save': action(
    z.object({
      id: id.optional(),
      kind: z.enum(['section', 'view', 'layer', 'report']),
      name,
      data: z.unknown(),
      files: z.record(name, bytes).optional(),
    }),
  ).gives<number>(),
  'item.duplicate': action(z.object({ item })).gives<number>(),
  'item.delete': action(z.object({ item })),
  'item.restore': action(z.object({ item })),
  'bin.empty': action(nothing),
  'edit.undo': action(nothing),
  'edit.redo': action(nothing),
  'draft.update': action(
    z.object({
      inputs: z.array(id).max(1000).optional(),
      settings: typedValues.optional(),
    }),
  ),
  'run.forecast': query(nothing).gives<Forecast>(),
  /** With a sweep, one run for each combination of the values. */
  'run.start': action(z.object({ sweep: z.record(z.string(), z.array(z.unknown())).optional() })).gives<number[]>(),
  'run.cancel': action(z.object({ id })),
  'run.resume': action(z.object({ ids: z.array(id) })),
  'run.repeat': action(z.object({ id })).gives<number>(),
  'run.clone': action(z.object({ id })),
  'run.prefer': action(z.object({ id: id.nullable() })),
  'run.details': query(z.object({ id })).gives<RunDetails>(),
  'array.get': query(z.object({ hash: z.string().length(64) })).gives<PackedArray>(),
  ...BASEMENT_CALLS,
  ...CONSTRAINT_CALLS,
  ...DEPTH_CALLS,
  ...FILE_CALLS,
  ...OUTPUT_CALLS,
  ...PROFILE_CALLS,
  ...SIMULATION_CALLS,
  ...CLUSTER_CALLS,
  ...APPRAISAL_CALLS,
  ...TOOL_CALLS,
  ...UNIT_CALLS,
};

export type CallName = keyof typeof CALLS;
export type Argument<N extends CallName> = z.infer<(typeof CALLS)[N]['argument']>;
export type ItemRef = z.infer<typeof item>;

export type Result<N extends CallName> = (typeof CALLS)[N]['result'];
export type Handlers = { [N in CallName]: (argument: Argument<N>) => Result<N> | Promise<Result<N>> };
export type Reply = { readonly value: unknown } | { readonly error: string };

export type AppEvent =
  | { readonly type: 'state'; readonly state: AppState }
  | { readonly type: 'progress'; readonly progress: Progress }
  | { readonly type: 'problem'; readonly message: string }
  /** The connection to the services is lost. */
  | { readonly type: 'stopped'; readonly message: string }
  | { readonly type: 'menu'; readonly action: MenuAction; readonly path?: string };

/** What a host gives the window. */
export interface Transport {
  call(name: CallName, argument: unknown): Promise<Reply>;
  listen(listener: (event: AppEvent) => void): void;
  /** Gives dropped files as `LocatedFile`s, if the host can find their paths. */
  locate?(files: readonly unknown[]): Promise<Reply | undefined>;
}
