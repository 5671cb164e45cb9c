import { storedRun } from '#main/app/services/results';
import { ProjectFile } from '#main/app/store/project-file';
import { openRun } from '#main/workflows/export/finished-run';
import { findingsOn } from '#main/workflows/export/verdict';
import { idOf, JSON_FLAG, type Command } from '../flags/arguments';
import { withAsciiSpaces, print, printJson } from '../output';
import { RUN_ID_FLAG, warnIfSimulated } from '../selected-run';

export const checkCommand: Command = {
  usage: 'check PROJECT [--run ID] [--json]',
  summary:
    "Checks a run's quality, worst first: data misfit, whether the data require its main body, depth, mesh and bounds.",
  operands: [1, 1],
  flags: [RUN_ID_FLAG, JSON_FLAG],
  run(args) {
    const run = ProjectFile.read(args.operands[0], (project) => storedRun(project, idOf(args, 'run')));
    warnIfSimulated(run);
    const findings = findingsOn(openRun(run));
    if ('json' in args.flags) return printJson(findings);
    for (const { topic, isGood, text } of findings)
      print(
        `${isGood ? 'Good' : 'Caution'}: ${withAsciiSpaces(text)}${topic === 'basin' ? ' Use plumbline basement.' : ''}`,
      );
  },
};
