// The files that the submitter and the tasks of one job array exchange.
import { randomBytes } from 'node:crypto';
import { open, readdir, rm, rmdir, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';

const ID_DIGITS = 12;
const LOG_TAIL_BYTES = 4096;
const OWN_FILE = /^(batch\.msgpack|task\.sh|task-(\d+)\.(?:log|msgpack))(\.\w+\.partial)?$/;

/** The same for every job: the program and the folder reach it as arguments, so no user's text is ever in a script. */
const SCRIPT = '#!/bin/sh\nexec "$@" "$SLURM_ARRAY_TASK_ID"\n';

export const newFolderIn = (parent: string) =>
  resolve(parent, `plumbline-${randomBytes(ID_DIGITS / 2).toString('hex')}`);

export class BatchFolder {
  constructor(readonly path: string) {}

  get jobName(): string {
    return `plumbline-${this.path.slice(-ID_DIGITS)}`;
  }

  get batchFile(): string {
    return join(this.path, 'batch.msgpack');
  }

  resultFile(task: number): string {
    return join(this.path, `task-${task}.msgpack`);
  }

  logName(task: number | '%a'): string {
    return `task-${task}.log`;
  }

  async writeScript(): Promise<string> {
    const path = join(this.path, 'task.sh');
    await writeFile(path, SCRIPT);
    return path;
  }

  /** The tasks that have left a result. */
  async finished(): Promise<Set<number>> {
    const names = await readdir(this.path);
    return new Set(names.flatMap((name) => /^task-(\d+)\.msgpack$/.exec(name)?.slice(1).map(Number) ?? []));
  }

  /** The end of what a task printed, or undefined if it never began. */
  async logTail(task: number): Promise<string | undefined> {
    const file = await open(join(this.path, this.logName(task))).catch(() => undefined);
    try {
      const position = file && Math.max(0, (await file.stat()).size - LOG_TAIL_BYTES);
      const read = await file?.read({ buffer: Buffer.alloc(LOG_TAIL_BYTES), position });
      return read?.buffer.toString('utf8', 0, read.bytesRead);
    } finally {
      await file?.close();
    }
  }

  /** Removes these tasks' files, or with none named, the folder. It touches no file that Plumbline did not name. */
  async clear(tasks?: readonly number[]): Promise<void> {
    for (const name of await readdir(this.path).catch(() => [])) {
      const own = OWN_FILE.exec(name);
      if (own && (!tasks || tasks.includes(Number(own[2])))) await rm(join(this.path, name), { force: true });
    }
    if (!tasks) await rmdir(this.path).catch(() => {});
  }
}
