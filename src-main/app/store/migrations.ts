import { toFormat2 } from './format-2';
import type { Database } from './sqlite';

export type Migration = string | ((db: Database) => void);

/** "Plmb", in SQLite's header. */
export const APPLICATION_ID = 0x506c6d62;

/**
 * Format n is made by the first n of these. A released one is never edited: add another, add a fixture of the new
 * format, and bring docs/project-format.md up to date.
 */
export const MIGRATIONS: readonly Migration[] = [
  `
  CREATE TABLE project (id INTEGER PRIMARY KEY CHECK (id = 1), draft TEXT NOT NULL) STRICT;
  INSERT INTO project VALUES (1, '{"inputs":[],"settings":{}}');

  CREATE TABLE inputs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    note TEXT NOT NULL DEFAULT '',
    visible INTEGER NOT NULL DEFAULT 1,
    deleted INTEGER NOT NULL,
    data TEXT NOT NULL
  ) STRICT;

  CREATE TABLE runs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL,
    note TEXT NOT NULL DEFAULT '',
    visible INTEGER NOT NULL DEFAULT 1,
    deleted INTEGER NOT NULL,
    preferred INTEGER NOT NULL DEFAULT 0,
    created_at TEXT NOT NULL,
    status TEXT NOT NULL CHECK (status IN ('queued', 'running', 'done', 'failed', 'cancelled', 'interrupted')),
    settings TEXT NOT NULL,
    inputs TEXT NOT NULL,
    failure TEXT,
    summary TEXT,
    mesh TEXT,
    history TEXT NOT NULL DEFAULT '[]',
    snapshots TEXT NOT NULL DEFAULT '[]',
    checkpoint TEXT,
    result TEXT,
    cluster TEXT
  ) STRICT;

  CREATE TABLE documents (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    kind TEXT NOT NULL,
    name TEXT NOT NULL,
    note TEXT NOT NULL DEFAULT '',
    visible INTEGER NOT NULL DEFAULT 1,
    deleted INTEGER NOT NULL,
    data TEXT NOT NULL DEFAULT '{}',
    files TEXT NOT NULL DEFAULT '{}'
  ) STRICT;

  CREATE TABLE edits (
    id INTEGER PRIMARY KEY,
    label TEXT NOT NULL,
    changes TEXT NOT NULL,
    undone INTEGER NOT NULL DEFAULT 0
  ) STRICT;

  CREATE TABLE arrays (hash TEXT PRIMARY KEY, type TEXT NOT NULL, length INTEGER NOT NULL) STRICT, WITHOUT ROWID;
  CREATE TABLE chunks (
    hash TEXT NOT NULL REFERENCES arrays ON DELETE CASCADE,
    position INTEGER NOT NULL,
    bytes BLOB NOT NULL,
    PRIMARY KEY (hash, position)
  ) STRICT;
  CREATE TABLE array_owners (
    owner TEXT NOT NULL,
    hash TEXT NOT NULL REFERENCES arrays,
    PRIMARY KEY (owner, hash)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX array_owners_by_hash ON array_owners (hash);
  `,
  toFormat2,
  // Nothing changes, but an older Plumbline would take a run for basement as a 3-D one.
  '',
  // An older Plumbline would repeat or appraise a run without its rock units, and average their numbers. Its magnetic
  // runs were linear, and induced unless they said otherwise. Now they must say so, to repeat as they were.
  `
  UPDATE runs SET
    settings = json_set(settings, '$.demagnetization', 'off'),
    result = json_set(result, '$.settings.demagnetization', 'off')
  WHERE result ->> '$.basement' IS NULL
    AND EXISTS (SELECT 1 FROM json_each(result, '$.properties') WHERE value ->> '$.name' = 'susceptibility');
  UPDATE runs SET
    settings = json_set(settings, '$.magnetization', 'induced'),
    result = json_set(result, '$.settings.magnetization', 'induced')
  WHERE result ->> '$.settings.demagnetization' = 'off' AND result ->> '$.settings.magnetization' IS NULL;
  `,
];
