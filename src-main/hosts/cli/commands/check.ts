import { storedRun } from '#main/app/services/results';
import { ProjectFile } from '#main/app/store/project-file';
import { openRun } from '#main/workflows/export/open-run';
import { findingsOn } from '#main/workflows/export/verdict';
import { wholeNumber, type Command } from '../flags/arguments';
import { withAsciiSpaces, print, printJson } from '../output';
import { warnIfSimulated } from '../selected-run';

export const checkCommand: Command = {
  usage: 'check PROJECT [--run ID] [--json]',
  summary:
    'Says whether a run is any good, worst first: its fit, whether its main body is required, its depth, mesh and bounds.',
  operands: [1, 1],
  flags: [
    { name: 'run', value: 'ID', help: 'Default: the latest that has finished' },
    { name: 'json', help: 'Print JSON' },
  ],
  run(args) {
    const run = ProjectFile.read(args.operands[0], (project) => storedRun(project, wholeNumber(args, 'run', 2 ** 31)));
    warnIfSimulated(run);
    const findings = findingsOn(openRun(run));
    if ('json' in args.flags) printJson(findings);
    else for (const { isGood, text } of findings) print(`${isGood ? 'Good' : 'Mind'}: ${withAsciiSpaces(text)}`);
  },
};
