// Where Plumbline keeps what is the user's: its settings, and projects that were given no other place.
import { accessSync, constants, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { messageOf } from '#engine/base/input-error';
import { codeOf, explainFileError, withFileErrors } from '#main/runtime/errors';

export function settingsFolder(env = process.env): string {
  if (env.PLUMBLINE_HOME) return resolve(env.PLUMBLINE_HOME);
  const config =
    process.platform === 'darwin'
      ? join(homedir(), 'Library', 'Application Support')
      : (env.APPDATA ?? env.XDG_CONFIG_HOME ?? join(homedir(), '.config'));
  return join(config, 'Plumbline');
}

const usualDocuments = () => (existsSync(join(homedir(), 'Documents')) ? join(homedir(), 'Documents') : homedir());

/** Throws unless files can be made in a folder, or in the nearest one above it that exists. */
function requireUsable(folder: string): void {
  try {
    // macOS refuses a listing even where the permissions allow one.
    readdirSync(folder);
    accessSync(folder, constants.W_OK);
  } catch (error) {
    if (codeOf(error) !== 'ENOENT' || dirname(folder) === folder) throw error;
    requireUsable(dirname(folder));
  }
}

export class UserFolders {
  readonly settings: string;
  projects: string;
  private readonly choiceFile: string;

  /** `documents` is the system's folder for them, if the host knows it. */
  constructor(env = process.env, documents = usualDocuments()) {
    this.settings = settingsFolder(env);
    this.choiceFile = join(this.settings, 'projects-folder.txt');
    const usual = env.PLUMBLINE_HOME ? join(this.settings, 'projects') : join(documents, 'Plumbline');
    this.projects = (existsSync(this.choiceFile) && readFileSync(this.choiceFile, 'utf8').trim()) || usual;
  }

  /** Why projects cannot be kept in their folder, if they cannot. */
  get projectsFault(): string | undefined {
    try {
      requireUsable(this.projects);
      return undefined;
    } catch (error) {
      return messageOf(explainFileError(this.projects, error));
    }
  }

  keepProjectsIn(folder: string): void {
    withFileErrors(folder, () => requireUsable(folder));
    withFileErrors(this.choiceFile, () => {
      mkdirSync(this.settings, { recursive: true });
      writeFileSync(this.choiceFile, folder);
    });
    this.projects = folder;
  }
}
