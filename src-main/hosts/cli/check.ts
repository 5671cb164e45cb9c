import { verdictOn, type FitColumns } from '../../figures/fit-verdict';
import { unpackProduct } from '../../jobs/run-product';
import { storedRun } from '../../services/results';
import { ProjectFile } from '../../store/project-file';
import { wholeNumber, type Command } from './arguments';
import { print, printJson } from './output';

export const checkCommand: Command = {
  usage: 'check PROJECT [--run ID] [--json]',
  summary: 'Says whether a run is any good: its fit, its residuals, its bounds and the edges of its mesh.',
  operands: [1, 1],
  flags: [
    { name: 'run', value: 'ID', help: 'Default: the latest that has finished' },
    { name: 'json', help: 'Print JSON' },
  ],
  run(args) {
    const { result, summary, arrays } = ProjectFile.read(args.operands[0], (project) =>
      storedRun(project, wholeNumber(args, 'run', 2 ** 31)),
    );
    const { mesh, properties, surveys } = unpackProduct(result, arrays);
    const whole = (key: keyof FitColumns) => Float64Array.from(surveys.flatMap(({ columns }) => [...columns[key]]));
    const columns = {
      x: whole('x'),
      y: whole('y'),
      observed: whole('observed'),
      predicted: whole('predicted'),
      sd: whole('sd'),
    };
    const findings = verdictOn(columns, { mesh, values: properties[0].values }, result.settings.bounds, summary);
    if ('json' in args.flags) printJson(findings);
    else for (const { isGood, text } of findings) print(`${isGood ? 'Good' : 'Mind'}: ${text}`);
  },
};
