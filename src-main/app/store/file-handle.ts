// A sync client replaces a file by renaming a copy over it. SQLite then goes on reading the old one, which has no name
// and ends when it is closed, with any work that the copy lacks.
import { closeSync, openSync, writeFileSync } from 'node:fs';
import { join, parse } from 'node:path';
import { digestOfFile, firstUnusedName, identityOf, chunksOf, withOpenFile } from '#main/runtime/file-identity';
import { writeAtomically } from './connection';

/** A handle on the file that was opened, which stays valid if its path is renamed or replaced. */
export class FileHandle {
  private readonly file: number;
  private readonly identity?: string;
  private rescue?: string;

  constructor(private readonly path: string) {
    this.file = openSync(path, 'r');
    this.identity = identityOf(path);
  }

  get isReplaced(): boolean {
    return ![undefined, this.identity].includes(this.atPath());
  }

  /**
   * A message for the user, if the file is no longer at its path. A replaced file is first saved under another name.
   */
  lossMessage(): string | undefined {
    if (this.atPath() === this.identity) return undefined;
    if (!this.isReplaced)
      return `${this.path} was moved, renamed or deleted while it was open, so nothing more can be stored. Put it back, or open it where it now is.`;
    this.rescue ??= this.save();
    return `${this.path} was replaced by another program, such as a sync client, while it was open. ${this.rescue}`;
  }

  /** After SQLite has closed it, since closing any handle on a file ends all of this process's locks on it. */
  close(): void {
    if (this.isReplaced) this.lossMessage();
    closeSync(this.file);
  }

  private atPath(): string | undefined {
    try {
      return identityOf(this.path);
    } catch {
      // A drive that does not answer is for SQLite to report.
      return this.identity;
    }
  }

  private save(): string {
    const { dir, name, ext } = parse(this.path);
    try {
      if (digestOfFile(this.file) === withOpenFile(this.path, digestOfFile)) return 'The new copy is the same.';
      const kept = firstUnusedName((count) => join(dir, `${name} (replaced ${count})${ext}`));
      writeAtomically(kept, (partial) => {
        for (const piece of chunksOf(this.file)) writeFileSync(partial, piece, { flag: 'a' });
      });
      return `What it held until then is kept as ${kept}.`;
    } catch (error) {
      return `What it held until then could not be kept: ${(error as Error).message}.`;
    }
  }
}
