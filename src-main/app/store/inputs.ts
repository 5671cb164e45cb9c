import type { PackedArrays } from '#main/contract/packed-array';
import { numericArrays, type InputData, type InputItem } from '#main/contract/records';
import { runFactsOf } from '#main/contract/survey-facts';
import { digestOf } from '#main/runtime/file-identity';
import type { ArrayStore } from './arrays';
import type { Setter } from './edits';
import type { Database } from './sqlite';

type Row = Omit<InputItem, 'visible' | 'data'> & { visible: number; data: string };

/** The same for two imports that give a run the same numbers, however the files were saved. */
export function versionOf(data: InputData): string {
  const content = [
    data.mesh,
    data.component,
    numericArrays(data),
    data.labels,
    data.steps?.filter(({ off }) => !off) ?? [],
    data.holes && [data.holes.collars.map(({ name }) => name), data.holes.rockNames, data.holes.use],
    data.region,
    data.role ?? 'known',
    data.madeFor,
    ...(data.property ? [data.property] : []),
    ...(data.control ? [data.control.role, data.control.contrast] : []),
    ...runFactsOf(data),
  ];
  return digestOf(JSON.stringify(content)).slice(0, 12);
}

export class InputStore {
  constructor(
    private readonly db: Database,
    private readonly arrays: ArrayStore,
  ) {}

  list(): InputItem[] {
    const rows = this.db
      .prepare('SELECT id, name, note, visible, data FROM inputs WHERE NOT deleted ORDER BY id')
      .all() as Row[];
    return rows.map((row) => ({ ...row, visible: Boolean(row.visible), data: JSON.parse(row.data) as InputData }));
  }

  add(set: Setter, name: string, data: InputData, supplied?: PackedArrays): number {
    const insert = this.db.prepare('INSERT INTO inputs (name, deleted, data) VALUES (?, 1, ?)');
    const id = Number(insert.run(name, JSON.stringify(data)).lastInsertRowid);
    this.arrays.own(`input:${id}`, Object.values(data.arrays), supplied);
    set('inputs', id, { deleted: 0 });
    return id;
  }

  /** The input goes on owning its earlier arrays, for undo. */
  replace(set: Setter, id: number, data: InputData, supplied?: PackedArrays): void {
    this.arrays.own(`input:${id}`, Object.values(data.arrays), supplied);
    set('inputs', id, { data: JSON.stringify(data) });
  }

  /** Drops what only the undo history could bring back. */
  purge(): void {
    for (const id of this.db.prepare('DELETE FROM inputs WHERE deleted RETURNING id').pluck().all() as number[])
      this.arrays.ownOnly(`input:${id}`, []);
    for (const { id, data } of this.list()) this.arrays.ownOnly(`input:${id}`, Object.values(data.arrays));
  }
}
