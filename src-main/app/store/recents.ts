import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { RecentProject } from '#main/contract/contract';
import { EXTENSION, projectName } from './project-file';

export interface UserFolders {
  readonly settings: string;
  /** Where projects go when the user names no place. */
  readonly projects: string;
}

export function userFolders(env = process.env): UserFolders {
  if (env.PLUMBLINE_HOME) return { settings: env.PLUMBLINE_HOME, projects: join(env.PLUMBLINE_HOME, 'projects') };
  const home = homedir();
  const config =
    process.platform === 'darwin'
      ? join(home, 'Library', 'Application Support')
      : (env.APPDATA ?? env.XDG_CONFIG_HOME ?? join(home, '.config'));
  return {
    settings: join(config, 'Plumbline'),
    projects: join(existsSync(join(home, 'Documents')) ? join(home, 'Documents') : home, 'Plumbline'),
  };
}

const MAX_RECENTS = 24;

/** The projects that the start page offers. The list is a convenience, so failing to read or keep it is no error. */
export class Recents {
  private readonly file: string;

  constructor(private readonly folders: UserFolders) {
    this.file = join(folders.settings, 'recent-projects.json');
  }

  /** Those opened lately, then the rest of the projects folder. */
  list(): RecentProject[] {
    const remembered = this.load().filter(({ path }) => existsSync(path));
    const names = existsSync(this.folders.projects) ? readdirSync(this.folders.projects) : [];
    const others = names
      .map((name) => join(this.folders.projects, name))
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
