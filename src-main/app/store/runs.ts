import { readSettings } from '#engine/run/settings';
import { basementHashes } from '#main/contract/basement';
import type { ClusterRecord } from '#main/contract/cluster';
import type { RunDetails } from '#main/contract/contract';
import type { ArrayHash, PackedArrays } from '#main/contract/packed-array';
import {
  numericArrays,
  REDUCTIONS,
  type RunInput,
  type RunItem,
  type RunResult,
  type RunStatus,
  type Settings,
  type Snapshot,
  type Summary,
} from '#main/contract/records';
import type { StoredCheckpoint } from '#main/workflows/run/invert-job';
import type { ArrayStore } from './arrays';
import type { Database } from './sqlite';

export type RunHead = Omit<RunItem, 'inputs' | 'changedInputs'> & { readonly inputs: readonly RunInput[] };

/** The bulkier part of a run's record. */
interface RunBody extends Omit<RunDetails, 'inputs'> {
  readonly checkpoint: StoredCheckpoint | null;
}

const MAX_SNAPSHOTS = 10;
const HEAD = `id, name, note, visible, preferred, created_at AS createdAt, status, settings, inputs, failure, summary,
  cluster, appraises, interpretation`;
/** An appraisal goes to the bin with its run. */
const IS_OF_BINNED = 'coalesce(appraises, 0) IN (SELECT id FROM runs WHERE deleted)';
const IS_LISTED = `NOT deleted AND NOT ${IS_OF_BINNED}`;
const JSON_COLUMNS = [
  'settings',
  'inputs',
  'summary',
  'mesh',
  'history',
  'snapshots',
  'checkpoint',
  'result',
  'cluster',
  'interpretation',
];

/** A run that was stored before a setting existed has it automatic. */
const AUTOMATIC = readSettings({});

function parsed<T>(row: unknown): T {
  const entries = Object.entries(row as Record<string, unknown>).map(([column, value]) => {
    if (column === 'visible' || column === 'preferred') return [column, Boolean(value)];
    return [column, JSON_COLUMNS.includes(column) && value !== null ? JSON.parse(value as string) : value] as unknown[];
  });
  const record = Object.fromEntries(entries) as { settings?: Settings; result?: { settings: Settings } | null };
  for (const holder of [record, record.result])
    if (holder?.settings) holder.settings = { ...AUTOMATIC, ...holder.settings };
  return record as T;
}

/** The arrays that a run reads: all but the original files. */
export const numericHashes = (inputs: readonly RunInput[]) =>
  inputs.flatMap(({ data }) => numericArrays(data).map(([, hash]) => hash));

export function resultHashes({ properties, surveys, ground, basement, attachments = {} }: RunResult): ArrayHash[] {
  return [
    ...properties.map(({ values }) => values),
    ...surveys.flatMap(({ arrays }) => Object.values(arrays)),
    ...(ground ? [ground] : []),
    ...(basement ? basementHashes(basement) : []),
    ...Object.values(attachments),
  ];
}

/** Keeps the first and the last of each property, and drops those that leave the smallest gaps. */
function thinned(snapshots: Snapshot[]): Snapshot[] {
  if (snapshots.length <= MAX_SNAPSHOTS) return snapshots;
  const gap = (i: number) => {
    const own = snapshots.filter(({ property }) => property === snapshots[i].property);
    const at = own.indexOf(snapshots[i]);
    return (own[at + 1]?.iteration ?? Infinity) - (own[at - 1]?.iteration ?? -Infinity);
  };
  return snapshots.toSpliced(
    snapshots.reduce((least, _, i) => (gap(i) <= gap(least) ? i : least), 0),
    1,
  );
}

/**
 * Runs and their appraisals, which the queue works through alike. Adding one is not an edit, so undo cannot remove it.
 */
export class RunStore {
  constructor(
    private readonly db: Database,
    private readonly arrays: ArrayStore,
  ) {}

  list(): RunHead[] {
    return this.db
      .prepare(`SELECT ${HEAD} FROM runs WHERE ${IS_LISTED} ORDER BY id`)
      .all()
      .map(parsed<RunHead>);
  }

  head(id: number): RunHead | undefined {
    const row = this.db.prepare(`SELECT ${HEAD} FROM runs WHERE id = ? AND ${IS_LISTED}`).get(id);
    return row ? parsed<RunHead>(row) : undefined;
  }

  body(id: number): RunBody {
    return parsed<RunBody>(
      this.db.prepare('SELECT mesh, history, snapshots, checkpoint, result FROM runs WHERE id = ?').get(id),
    );
  }

  binned(): Pick<RunHead, 'id' | 'name'>[] {
    const query = `SELECT id, name FROM runs WHERE deleted AND NOT ${IS_OF_BINNED} ORDER BY id`;
    return this.db.prepare<[], Pick<RunHead, 'id' | 'name'>>(query).all();
  }

  /** Queues a run, named by its number and any `detail`. */
  add(inputs: readonly RunInput[], settings: Settings, detail = ''): number {
    const copies = inputs.map((input): RunInput => (input.data.steps ? { ...input, reductions: REDUCTIONS } : input));
    const id = this.insert('', copies, settings, null);
    this.update(id, { name: `Run ${id}${detail && `: ${detail}`}` });
    return id;
  }

  /** Queues an appraisal of a run, with that run's inputs. */
  addAppraisal({ id, inputs }: RunHead, name: string, settings: Settings): number {
    return this.insert(name, inputs, settings, id);
  }

  /** A second record of a run that has ended, and of its finished appraisals. They share their arrays. */
  duplicate({ id, name }: RunHead): number {
    const copy = this.copy(id, `${name} (copy)`, null);
    for (const run of this.list()) if (run.appraises === id && run.status === 'done') this.copy(run.id, run.name, copy);
    return copy;
  }

  /** It is no longer the preferred one if another has become so. */
  restore(id: number): void {
    const isTaken = this.list().some(({ preferred }) => preferred);
    this.db
      .prepare('UPDATE runs SET deleted = 0, preferred = preferred AND NOT ? WHERE id = ?')
      .run(Number(isTaken), id);
  }

  setStatus(id: number, status: RunStatus, failure: string | null = null): void {
    this.update(id, { status, failure });
    // A failed run keeps its checkpoint, since the cause may pass.
    if (status === 'done' || status === 'cancelled') this.setCheckpoint(id, null);
  }

  /** Also of a run that is deleted. */
  clusterOf(id: number): ClusterRecord | null {
    return parsed<RunHead>(this.db.prepare('SELECT cluster FROM runs WHERE id = ?').get(id)).cluster ?? null;
  }

  setCluster(id: number, cluster: ClusterRecord | null): void {
    this.update(id, { cluster });
  }

  needsFolder(folder: string): boolean {
    return this.db.prepare("SELECT 1 FROM runs WHERE cluster ->> 'folder' = ?").get(folder) !== undefined;
  }

  /** For when no one is working on the project. */
  markInterrupted(): void {
    this.db.exec("UPDATE runs SET status = 'interrupted' WHERE status = 'running'");
  }

  saveIteration(
    id: number,
    step: Pick<RunBody, 'mesh' | 'history'> & { snapshots: readonly Snapshot[]; checkpoint?: StoredCheckpoint },
    supplied: PackedArrays,
  ): void {
    // A run that was resumed or started again goes over its later iterations once more.
    const snapshots = step.snapshots.reduce(
      (kept, next) => thinned([...kept.filter(({ iteration }) => iteration < next.iteration), next]),
      [...this.body(id).snapshots],
    );
    this.update(id, { mesh: step.mesh, history: step.history, snapshots });
    this.arrays.ownOnly(
      `snapshots:${id}`,
      snapshots.map(({ levels }) => levels),
      supplied,
    );
    if (step.checkpoint) this.setCheckpoint(id, step.checkpoint, supplied);
  }

  finish(id: number, result: RunResult, summary: Summary, supplied: PackedArrays): void {
    this.arrays.own(`run:${id}`, resultHashes(result), supplied);
    this.update(id, { result, summary, mesh: result.mesh, history: summary.history });
    this.setStatus(id, 'done');
  }

  /** A finished run's model never changes, but blind tests add to what is known of its holes. */
  setHoles(id: number, holes: RunResult['holes']): void {
    this.update(id, { result: { ...this.body(id).result!, holes } });
  }

  /** Empties the bin, and returns the ids of what was in it. */
  purge(): number[] {
    const ids = this.db.prepare(`DELETE FROM runs WHERE NOT (${IS_LISTED}) RETURNING id`).pluck().all() as number[];
    for (const id of ids)
      for (const part of ['run', 'snapshots', 'checkpoint']) this.arrays.ownOnly(`${part}:${id}`, []);
    return ids;
  }

  private insert(name: string, inputs: readonly RunInput[], settings: Settings, appraises: number | null): number {
    const insert = this.db.prepare(
      "INSERT INTO runs (name, deleted, created_at, status, settings, inputs, appraises) VALUES (?, 0, ?, 'queued', ?, ?, ?)",
    );
    const values = [name, new Date().toISOString(), JSON.stringify(settings), JSON.stringify(inputs), appraises];
    const id = Number(insert.run(...values).lastInsertRowid);
    this.arrays.own(
      `run:${id}`,
      inputs.flatMap(({ data }) => Object.values(data.arrays)),
    );
    return id;
  }

  private copy(id: number, name: string, appraises: number | null): number {
    const columns =
      'note, created_at, status, settings, inputs, failure, summary, mesh, history, snapshots, result, interpretation';
    const insert = this.db.prepare(
      `INSERT INTO runs (name, deleted, appraises, ${columns}) SELECT ?, 0, ?, ${columns} FROM runs WHERE id = ?`,
    );
    const copy = Number(insert.run(name, appraises, id).lastInsertRowid);
    const share = this.db.prepare('INSERT INTO array_owners SELECT ?, hash FROM array_owners WHERE owner = ?');
    for (const part of ['run', 'snapshots']) share.run(`${part}:${copy}`, `${part}:${id}`);
    return copy;
  }

  private setCheckpoint(id: number, checkpoint: StoredCheckpoint | null, supplied?: PackedArrays): void {
    this.update(id, { checkpoint });
    this.arrays.ownOnly(`checkpoint:${id}`, Object.values(checkpoint?.arrays ?? {}), supplied);
  }

  private update(
    id: number,
    values: Partial<RunBody & Pick<RunHead, 'name' | 'status' | 'failure' | 'summary' | 'cluster'>>,
  ): void {
    const columns = Object.keys(values);
    const stored = Object.entries(values).map(([column, value]) =>
      JSON_COLUMNS.includes(column) && value !== null ? JSON.stringify(value) : value,
    );
    this.db
      .prepare(`UPDATE runs SET ${columns.map((column) => `${column} = ?`).join(', ')} WHERE id = ?`)
      .run(...stored, id);
  }
}
