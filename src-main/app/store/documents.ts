import type { PackedArrays } from '#main/contract/packed-array';
import type { DocumentItem, DocumentKind } from '#main/contract/records';
import type { ArrayStore } from './arrays';
import type { Setter } from './edits';
import type { Database } from './sqlite';

type Row = Omit<DocumentItem, 'visible' | 'data' | 'files'> & { visible: number; data: string; files: string };
/** A saved view goes to the bin with its run. */
const IS_BINNED = "kind = 'view' AND coalesce(data ->> 'run', 0) IN (SELECT id FROM runs WHERE deleted)";

type Content = Pick<DocumentItem, 'name' | 'data' | 'files'>;

/**
 * What the user makes that no run depends on: sections, saved views, map layers, other models, designs and the report.
 */
export class DocumentStore {
  constructor(
    private readonly db: Database,
    private readonly arrays: ArrayStore,
  ) {}

  list(): DocumentItem[] {
    const query = `SELECT id, kind, name, note, visible, data, files FROM documents
      WHERE NOT deleted AND NOT (${IS_BINNED}) ORDER BY id`;
    return (this.db.prepare(query).all() as Row[]).map((row) => ({
      ...row,
      visible: Boolean(row.visible),
      data: JSON.parse(row.data) as unknown,
      files: JSON.parse(row.files) as DocumentItem['files'],
    }));
  }

  add(set: Setter, kind: DocumentKind, content: Content, supplied?: PackedArrays): number {
    const insert = this.db.prepare('INSERT INTO documents (kind, name, deleted) VALUES (?, ?, 1)');
    const id = Number(insert.run(kind, content.name).lastInsertRowid);
    this.replace(set, id, content, supplied);
    set('documents', id, { deleted: 0 });
    return id;
  }

  /** The document goes on owning its earlier files, for undo. */
  replace(set: Setter, id: number, { name, data, files }: Content, supplied?: PackedArrays): void {
    this.arrays.own(`document:${id}`, Object.values(files), supplied);
    set('documents', id, { name, data: JSON.stringify(data), files: JSON.stringify(files) });
  }

  /** Drops the saved views of the runs in the bin, and returns their ids. */
  purgeBinned(): number[] {
    return this.dropWhere(IS_BINNED);
  }

  /** Drops what only the undo history could bring back. */
  purge(): void {
    this.dropWhere('deleted');
    for (const { id, files } of this.list()) this.arrays.ownOnly(`document:${id}`, Object.values(files));
  }

  private dropWhere(condition: string): number[] {
    const ids = this.db.prepare(`DELETE FROM documents WHERE ${condition} RETURNING id`).pluck().all() as number[];
    for (const id of ids) this.arrays.ownOnly(`document:${id}`, []);
    return ids;
  }
}
