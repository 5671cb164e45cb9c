import type { Database } from './sqlite';

/** All that an edit can change. Deleting is a change of `deleted`, so that it too can be undone. */
const EDITABLE = {
  project: ['draft'],
  inputs: ['name', 'note', 'visible', 'deleted', 'data'],
  runs: ['name', 'note', 'visible', 'deleted', 'preferred', 'interpretation'],
  documents: ['name', 'note', 'visible', 'deleted', 'data', 'files'],
} as const;

type EditableTable = keyof typeof EDITABLE;
type Value = string | number;
type Change = [table: EditableTable, id: number, column: string, before: Value, after: Value];

/** Sets columns of one row as part of an edit. Undefined ones stay as they are. */
export type Setter = <T extends EditableTable>(
  table: T,
  id: number,
  values: Partial<Record<(typeof EDITABLE)[T][number], Value | undefined>>,
) => void;

interface Edit {
  readonly id: number;
  readonly label: string;
  readonly changes: string;
}

/** The undo history, kept in the project. Call its methods inside a transaction. */
export class EditLog {
  constructor(private readonly db: Database) {}

  record<T>(label: string, work: (set: Setter) => T): T {
    const changes: Change[] = [];
    const result = work((table, id, values) => {
      for (const [column, after] of Object.entries(values) as [string, Value | undefined][]) {
        const before = this.db.prepare(`SELECT ${column} FROM ${table} WHERE id = ?`).pluck().get(id) as Value;
        if (after === undefined || after === before) continue;
        changes.push([table, id, column, before, after]);
        this.write(table, id, column, after);
      }
    });
    if (changes.length > 0) {
      this.db.exec('DELETE FROM edits WHERE undone');
      this.db.prepare('INSERT INTO edits (label, changes) VALUES (?, ?)').run(label, JSON.stringify(changes));
    }
    return result;
  }

  next(direction: 'undo' | 'redo'): Edit | undefined {
    const order = direction === 'undo' ? 'NOT undone ORDER BY id DESC' : 'undone ORDER BY id';
    return this.db.prepare(`SELECT id, label, changes FROM edits WHERE ${order} LIMIT 1`).get() as Edit | undefined;
  }

  step(direction: 'undo' | 'redo'): void {
    const edit = this.next(direction);
    if (!edit) return;
    const changes = JSON.parse(edit.changes) as Change[];
    for (const [table, id, column, before, after] of direction === 'undo' ? changes.reverse() : changes) {
      this.write(table, id, column, direction === 'undo' ? before : after);
    }
    // Undo brings a run back from the bin, but neither it nor redo ever takes one away.
    const isFinal = changes.some(([table, , column]) => table === 'runs' && column === 'deleted');
    if (isFinal) this.db.prepare('DELETE FROM edits WHERE id = ?').run(edit.id);
    else this.db.prepare('UPDATE edits SET undone = ? WHERE id = ?').run(Number(direction === 'undo'), edit.id);
  }

  /** Takes the changes of some rows, or of one column of them, out of the history. */
  forget(table: EditableTable, ids: readonly number[], column?: string): void {
    for (const edit of this.db.prepare('SELECT id, label, changes FROM edits').all() as Edit[]) {
      const changes = JSON.parse(edit.changes) as Change[];
      const kept = changes.filter(([of, id, key]) => !(of === table && ids.includes(id) && key === (column ?? key)));
      if (kept.length === 0) this.db.prepare('DELETE FROM edits WHERE id = ?').run(edit.id);
      else if (kept.length < changes.length)
        this.db.prepare('UPDATE edits SET changes = ? WHERE id = ?').run(JSON.stringify(kept), edit.id);
    }
  }

  clear(): void {
    this.db.exec('DELETE FROM edits');
  }

  private write(table: EditableTable, id: number, column: string, value: Value): void {
    // These names come back from the file, which anyone may have written.
    if (!Object.hasOwn(EDITABLE, table) || !(EDITABLE[table] as readonly string[]).includes(column)) {
      throw Object.assign(new Error(), { code: 'SQLITE_CORRUPT' });
    }
    this.db.prepare(`UPDATE ${table} SET ${column} = ? WHERE id = ?`).run(value, id);
  }
}
