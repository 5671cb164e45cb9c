import type { ArrayHash, PackedArray, PackedArrays } from '#main/contract/packed-array';
import type { Database } from './sqlite';

/** Arrays, each stored once. One stays for as long as something owns it. */
export class ArrayStore {
  constructor(private readonly db: Database) {}

  /** Makes `owner` an owner of these arrays. `supplied` must have those that are new. */
  own(owner: string, hashes: Iterable<ArrayHash>, supplied: PackedArrays = {}): void {
    for (const hash of hashes) {
      const array = supplied[hash];
      if (
        array &&
        this.db.prepare('INSERT OR IGNORE INTO arrays VALUES (?, ?, ?)').run(hash, array.type, array.length).changes > 0
      ) {
        const insert = this.db.prepare('INSERT INTO chunks VALUES (?, ?, ?)');
        array.chunks.forEach((bytes, position) => insert.run(hash, position, bytes));
      }
      this.db.prepare('INSERT OR IGNORE INTO array_owners VALUES (?, ?)').run(owner, hash);
    }
  }

  /** Makes these all that `owner` owns, and deletes what no one owns any longer. */
  ownOnly(owner: string, hashes: readonly ArrayHash[], supplied?: PackedArrays): void {
    const before = this.db.prepare('DELETE FROM array_owners WHERE owner = ? RETURNING hash').pluck().all(owner);
    this.own(owner, hashes, supplied);
    const drop = this.db.prepare(
      'DELETE FROM arrays WHERE hash = ? AND NOT EXISTS (SELECT 1 FROM array_owners WHERE hash = arrays.hash)',
    );
    for (const hash of before) drop.run(hash);
  }

  get(hash: ArrayHash): PackedArray | undefined {
    const head = this.db.prepare('SELECT hash, type, length FROM arrays WHERE hash = ?').get(hash) as
      Omit<PackedArray, 'chunks'> | undefined;
    const chunks = this.db
      .prepare('SELECT bytes FROM chunks WHERE hash = ? ORDER BY position')
      .pluck()
      .all(hash) as Uint8Array[];
    return head && { ...head, chunks };
  }

  getAll(hashes: readonly ArrayHash[]): PackedArrays {
    return Object.fromEntries(hashes.map((hash) => [hash, this.get(hash)!]));
  }
}
