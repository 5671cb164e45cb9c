// From format 1, in which an appraisal was a run, undo could delete runs, and interpretations were documents.
// It uses none of the store's own code, which moves on with later formats.
import type { Database } from './sqlite';

interface Input {
  readonly name: string;
  readonly data: { kind: string; fileName: string; arrays: { file?: string }; simulated?: boolean };
}
interface Run {
  readonly id: number;
  readonly name: string;
  readonly note: string;
  readonly deleted: number;
  readonly preferred: number;
  readonly status: string;
  readonly settings: string;
  readonly inputs: string;
  readonly model: string | null;
}
interface Data {
  run?: number | null;
  compared?: number[];
  notes?: { at: number[] }[];
  holes?: unknown[];
  [key: string]: unknown;
}
type Change = [table: string, id: number, column: string, before: unknown, after: unknown];

const APPRAISALS = ['ensemble', 'samples', 'investigation', 'testBody', 'plant', 'checkerboard'];
const CUT_OFFS = { density: ['denseCutOff', 'lightCutOff'], susceptibility: ['magneticCutOff', 'negativeCutOff'] };

const isAppraisal = ({ settings }: Run) => APPRAISALS.some((key) => (JSON.parse(settings) as Data)[key]);

/** By appraisal, the run that it was made from. Its name says which, unless it was renamed; then its model does. */
function sourcesOf(runs: readonly Run[]): Map<number, number> {
  const sources = new Map<number, number>();
  for (const run of runs.filter(isAppraisal)) {
    const earlier = runs.filter(({ id, inputs }) => id < run.id && inputs === run.inputs);
    const named = earlier.find(({ id }) => run.name.endsWith(` of run ${id}`) && !run.name.includes('repeat of'));
    const alike = earlier.findLast((one) => run.model && one.model === run.model && !one.deleted && !isAppraisal(one));
    const source = earlier.find(({ id }) => id === (sources.get(named?.id ?? 0) ?? named?.id)) ?? alike;
    // The appraisal of a deleted run holds the only copy of its model that is still listed.
    if (source && !source.deleted) sources.set(run.id, source.id);
  }
  return sources;
}

function attachAppraisals(db: Database, runs: readonly Run[], sources: ReadonlyMap<number, number>): void {
  for (const { id, note, preferred, deleted } of runs.filter((run) => sources.has(run.id))) {
    db.prepare('UPDATE runs SET appraises = ?, preferred = 0 WHERE id = ?').run(sources.get(id), id);
    if (deleted) continue;
    db.prepare(
      'UPDATE runs SET preferred = max(preferred, ?), note = trim(note || char(10) || ?, char(10)) WHERE id = ?',
    ).run(preferred, note, sources.get(id));
  }
}

/** The one drill plan was shown with every run, so each gets it. The report's cut-offs go to the run that it was of. */
function moveInterpretations(db: Database, runs: readonly Run[], sources: ReadonlyMap<number, number>): void {
  const ownerOf = (id: number) => sources.get(id) ?? id;
  const documents = (kind: string) =>
    db
      .prepare<[string], { id: number; data: string }>('SELECT id, data FROM documents WHERE kind = ? AND NOT deleted')
      .all(kind)
      .map(({ id, data }) => ({ id, data: JSON.parse(data) as Data }));
  const [[plan], [report], notes] = ['drilling', 'report', 'bodies'].map(documents);
  const finished = runs.filter(({ status, deleted }) => status === 'done' && !deleted);
  const reported = finished.find(({ id }) => id === report?.data.run) ?? finished.at(-1);
  const cutOffs = Object.entries(CUT_OFFS).flatMap(([property, keys]) => {
    const given = keys.flatMap((key) => report?.data[key] ?? []);
    return given.length > 0 ? [[property, given] as const] : [];
  });

  for (const { id } of runs.filter((run) => !sources.has(run.id))) {
    const own = notes.filter(({ data }) => ownerOf(data.run!) === id).flatMap(({ data }) => data.notes!);
    const interpretation = {
      cutOffs: Object.fromEntries(reported && ownerOf(reported.id) === id ? cutOffs : []),
      notes: [...new Map(own.map((note) => [String(note.at), note])).values()],
      holes: plan?.data.holes,
    };
    db.prepare('UPDATE runs SET interpretation = ? WHERE id = ?').run(JSON.stringify(interpretation), id);
  }
  db.exec("DELETE FROM documents WHERE kind IN ('bodies', 'drilling')");
  for (const { id, data } of [...documents('view'), ...documents('report')]) {
    for (const key of Object.values(CUT_OFFS).flat()) delete data[key];
    const moved = { ...data, run: data.run && ownerOf(data.run), compared: data.compared?.map(ownerOf) };
    db.prepare('UPDATE documents SET data = ? WHERE id = ?').run(JSON.stringify(moved), id);
  }
}

/** They are known by the name that they were given beside that of their file, in the project or in a run's copy. */
function markSimulated(db: Database, runs: readonly Run[]): void {
  const copies = runs.map(({ id, inputs }) => ({ id, inputs: JSON.parse(inputs) as Input[] }));
  const inputs = db
    .prepare<[], { id: number; name: string; data: string }>('SELECT id, name, data FROM inputs')
    .all()
    .map((row) => ({ ...row, data: JSON.parse(row.data) as Input['data'] }));
  const all = [...inputs, ...copies.flatMap((run) => run.inputs)].filter(({ data }) => data.kind === 'survey');
  const files = all
    .filter(({ name, data }) => name.replace(/ \(\d+\)$/, '') === `Simulated ${data.fileName.replace('.csv', '')}`)
    .map(({ data }) => data.arrays.file);
  for (const { data } of all) if (files.includes(data.arrays.file)) data.simulated = true;
  for (const { id, data } of inputs)
    db.prepare('UPDATE inputs SET data = ? WHERE id = ?').run(JSON.stringify(data), id);
  for (const run of copies)
    db.prepare('UPDATE runs SET inputs = ? WHERE id = ?').run(JSON.stringify(run.inputs), run.id);
}

/** Takes out of the undo history whatever added or removed a run, or changed what is no longer there. */
function pruneEdits(db: Database, sources: ReadonlyMap<number, number>): void {
  const documents = db.prepare('SELECT id FROM documents').pluck().all();
  const stays = ([table, id, column]: Change) =>
    table === 'runs' ? column !== 'deleted' && !sources.has(id) : table !== 'documents' || documents.includes(id);
  for (const { id, changes } of db.prepare<[], { id: number; changes: string }>('SELECT * FROM edits').all()) {
    const kept = (JSON.parse(changes) as Change[]).filter(stays);
    if (kept.length === 0) db.prepare('DELETE FROM edits WHERE id = ?').run(id);
    else db.prepare('UPDATE edits SET changes = ? WHERE id = ?').run(JSON.stringify(kept), id);
  }
}

export function toFormat2(db: Database): void {
  db.exec(`
    ALTER TABLE runs ADD COLUMN appraises INTEGER;
    ALTER TABLE runs ADD COLUMN interpretation TEXT NOT NULL DEFAULT '{"cutOffs":{},"notes":[]}';
  `);
  const columns = "id, name, note, deleted, preferred, status, settings, inputs, result ->> '$.properties[0].values'";
  const runs = db.prepare<[], Run>(`SELECT ${columns} AS model FROM runs ORDER BY id`).all();
  const sources = sourcesOf(runs);
  attachAppraisals(db, runs, sources);
  moveInterpretations(db, runs, sources);
  markSimulated(db, runs);
  pruneEdits(db, sources);
}
