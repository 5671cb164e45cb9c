import { existsSync, readFileSync } from 'node:fs';
import { InputError } from '../../../native-workers/input-error';
import { storedRunFiles } from '../../jobs/run-files';
import { storedRun } from '../../services/results';
import { explaining } from '../../store/faults';
import { ProjectFile } from '../../store/project-file';
import { oneOf, required, wholeNumber, type Command } from './arguments';
import { writeWhole } from './files';
import { print, warn } from './output';

export const exportCommand: Command = {
  usage: 'export PROJECT [--run ID] --out FILE.den',
  summary: "Writes a run's model in UBC-GIF format, with its mesh beside it as FILE.msh.",
  operands: [1, 1],
  flags: [
    { name: 'run', value: 'ID', help: 'Default: the latest that has finished' },
    { name: 'out', value: 'FILE.den', help: 'Density contrast in g/cm³, with air as -99999' },
    { name: 'what', value: 'model', help: 'What to write' },
    { name: 'overwrite', help: 'Replace files that are there' },
  ],
  run(args) {
    const out = required(args, 'out');
    oneOf(args, 'what', ['model']);
    if (!/\.den$/i.test(out))
      throw new InputError(`${out}: the extension names the format, and Plumbline exports .den.`);
    const run = ProjectFile.read(args.operands[0], (project) => storedRun(project, wholeNumber(args, 'run', 2 ** 31)));
    const files = storedRunFiles(run);
    const targets = Object.entries({
      [out.replace(/\.den$/i, '.msh')]: files['mesh.msh'],
      [out]: files['density.den'],
    });
    const clash = targets.find(
      ([path, bytes]) => existsSync(path) && !explaining(path, () => readFileSync(path)).equals(bytes),
    );
    if (clash && !('overwrite' in args.flags))
      throw new InputError(`${clash[0]} already exists. Choose another name, or add --overwrite.`);
    for (const [path, bytes] of targets) writeWhole(path, bytes);
    if (!run.summary.converged) warn(['This run did not converge: its model does not fit the data.']);
    print(`Wrote ${targets.map(([path]) => path).join(' and ')}.`);
  },
};
