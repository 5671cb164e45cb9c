import { copyFileSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { scratchFolder } from '#test/program';
import { ProjectFile } from './project-file';
import { openSqlite } from './sqlite';

let here, path;
const bytesOf = (name) => readFileSync(here.path(name));
const addNotes = (db, count, letter) => {
  const add = db.prepare("INSERT INTO documents (kind, name, note, deleted) VALUES ('section', ?, ?, 0)");
  for (let i = 0; i < count; i++) add.run(letter, letter.repeat(3000 + 7 * i));
};

function commit(name, count, letter) {
  const db = openSqlite(here.path(name));
  db.transaction(() => addNotes(db, count, letter))();
  db.close();
}

/** Leaves p.plumbline and its journal as a crash would: new files, as in a folder that was copied. */
function crash(stage) {
  copyFileSync(here.path('work.plumbline'), here.path('before.plumbline'));
  const db = openSqlite(here.path('work.plumbline'));
  // So small a cache spills, which makes the journal whole and writes to the project.
  db.exec("PRAGMA cache_size = 1; BEGIN; UPDATE documents SET note = 'lost'");
  addNotes(db, 60, 'z');
  db.exec("UPDATE project SET draft = '{}'");
  addNotes(db, 60, 'z');
  copyFileSync(here.path('work.plumbline'), path);
  copyFileSync(here.path('work.plumbline-journal'), `${path}-journal`);
  db.exec('COMMIT');
  db.close();
  // A commit writes page 1 first.
  if (stage === 'commit') here.write('p.plumbline', bytesOf('p.plumbline').fill(bytesOf('work.plumbline'), 0, 4096));
  expect(bytesOf('p.plumbline').equals(bytesOf('before.plumbline'))).toBe(false);
}

function dump(name) {
  const db = openSqlite(here.path(name));
  expect(db.pragma('integrity_check', { simple: true })).toBe('ok');
  const rows = ['project', 'documents'].map((table) => db.prepare(`SELECT * FROM ${table}`).all());
  db.close();
  return rows;
}

const leftovers = () => readdirSync(here.path()).filter((name) => /^p\.plumbline./.test(name));

beforeEach(() => {
  here = scratchFolder();
  path = here.path('p.plumbline');
  ProjectFile.open(here.path('work.plumbline'), { create: true }).close();
  commit('work.plumbline', 3, 'a');
  copyFileSync(here.path('work.plumbline'), here.path('backup.plumbline'));
  commit('work.plumbline', 40, 'b');
});
afterEach(() => here.remove());

describe.each([
  ['a writer', () => ProjectFile.open(path).close()],
  ['a reader', () => ProjectFile.read(path, () => {})],
])('%s', (_, open) => {
  it.each(['spill', 'commit'])('rolls back a write that was killed in its %s', (stage) => {
    crash(stage);
    open();
    expect(leftovers()).toEqual([]);
    expect(dump('p.plumbline')).toEqual(dump('before.plumbline'));
  });

  it.each([
    ['copied', copyFileSync, 0],
    ['renamed', renameSync, 0],
    ['edited as often, and copied', copyFileSync, 1],
    ['edited once more, and copied', copyFileSync, 2],
  ])('opens a backup that was %s over the project, and sets the journal aside', (_how, put, edits) => {
    crash('commit');
    const db = openSqlite(here.path('backup.plumbline'));
    for (let i = 0; i < edits; i++)
      db.prepare("INSERT INTO edits (label, changes) VALUES (?, '[]')").run('c'.repeat(1e5));
    db.close();
    const [backup, journal] = [bytesOf('backup.plumbline'), bytesOf('p.plumbline-journal')];
    put(here.path('backup.plumbline'), path);
    open();
    expect(bytesOf('p.plumbline').equals(backup)).toBe(true);
    expect(leftovers()).toEqual(['p.plumbline.stale-journal-1']);
    expect(bytesOf('p.plumbline.stale-journal-1').equals(journal)).toBe(true);
  });

  it('opens a backup from just before the crash', () => {
    crash('commit');
    copyFileSync(here.path('before.plumbline'), path);
    open();
    expect(dump('p.plumbline')).toEqual(dump('before.plumbline'));
  });
});
