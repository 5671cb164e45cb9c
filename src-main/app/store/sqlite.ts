import { createRequire } from 'node:module';
import type BetterSqlite from 'better-sqlite3';

export type Database = BetterSqlite.Database;

/** Version 13 loads in Electron without a rebuild, but crashes a Node whose Node-API is older than 10. */
export function openSqlite(path: string, options?: BetterSqlite.Options): Database {
  const name = Number(process.versions.napi) >= 10 ? 'better-sqlite3' : 'better-sqlite3-node20';
  const Sqlite = createRequire(import.meta.url)(name) as typeof BetterSqlite;
  return new Sqlite(path, options);
}
