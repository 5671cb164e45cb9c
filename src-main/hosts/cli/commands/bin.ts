import { binRun, restoreRun } from '#main/app/services/items';
import { ProjectFile } from '#main/app/store/project-file';
import { flag, idOf, JSON_FLAG, type Command } from '../flags/arguments';
import { print, printJson } from '../output';
import { withSession } from '../with-session';

export const binCommand: Command = {
  usage: 'bin PROJECT [--json]',
  summary: 'Lists the deleted runs and appraisals, which can be restored until the bin is emptied.',
  operands: [1, 1],
  flags: [
    flag('--delete ID', 'Move this run or appraisal to the bin'),
    flag('--restore ID', 'Restore this run or appraisal from the bin'),
    flag('--empty', 'Empty the bin. This cannot be undone'),
    JSON_FLAG,
  ],
  async run(args) {
    const [deleted, restored] = ['delete', 'restore'].map((name) => idOf(args, name));
    if (['delete', 'restore', 'empty'].some((name) => name in args.flags)) {
      await withSession(async (session) => {
        session.open(args.operands[0]);
        if (restored !== undefined) restoreRun(session.project, restored);
        if (deleted !== undefined) binRun(session, deleted);
        if ('empty' in args.flags) session.project.emptyBin();
      });
    }
    const runs = ProjectFile.read(args.operands[0], (project) => project.runs.binned());
    if ('json' in args.flags) printJson(runs);
    else print(runs.map(({ id, name }) => `${String(id).padEnd(4)} ${name}`).join('\n') || 'The bin is empty.');
  },
};
