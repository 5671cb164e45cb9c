import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { RecentProject } from '#main/contract/contract';
import { isRespelling } from '#main/runtime/file-identity';
import { EXTENSION, projectName } from './project-file';
import type { UserFolders } from './user-folders';

const MAX_RECENTS = 24;

/** The projects that the start page offers. The list is a convenience, so failing to read or keep it is no error. */
export class Recents {
  private readonly file: string;

  constructor(private readonly folders: UserFolders) {
    this.file = join(folders.settings, 'recent-projects.json');
  }

  /** Those opened lately, then the rest of the projects folder. */
  list(): RecentProject[] {
    // A project that was renamed only in case is still found under its former name.
    const remembered = this.load().filter(
      ({ path }, i, all) => existsSync(path) && !all.slice(0, i).some((newer) => isRespelling(newer.path, path)),
    );
    const { projects, projectsFault } = this.folders;
    const names = !projectsFault && existsSync(projects) ? readdirSync(projects) : [];
    const others = names
      .map((name) => join(projects, name))
      .filter(
        (path) => path.endsWith(EXTENSION) && existsSync(path) && !remembered.some((known) => known.path === path),
      )
      .map((path) => ({ path, name: projectName(path), openedAt: statSync(path).mtime.toISOString() }));
    return [...remembered, ...others];
  }

  /** Puts a project first. Its thumbnail is the one given, or else that of `formerPath`. */
  touch(path: string, { thumbnail, formerPath = path }: { thumbnail?: string; formerPath?: string } = {}): void {
    const known = this.load();
    thumbnail ??= known.find((entry) => entry.path === formerPath)?.thumbnail;
    const entries = [
      { path, name: projectName(path), openedAt: new Date().toISOString(), thumbnail },
      ...known.filter((entry) => entry.path !== path),
    ];
    try {
      mkdirSync(this.folders.settings, { recursive: true });
      writeFileSync(`${this.file}.${process.pid}`, JSON.stringify(entries.slice(0, MAX_RECENTS)));
      renameSync(`${this.file}.${process.pid}`, this.file);
    } catch {
      // The project itself is open and safe.
    }
  }

  private load(): RecentProject[] {
    try {
      return (JSON.parse(readFileSync(this.file, 'utf8')) as RecentProject[]).filter(
        ({ path }) => typeof path === 'string',
      );
    } catch {
      return [];
    }
  }
}
