import { join } from 'node:path';
import { InputError } from '../../../native-workers/input-error';
import type { Observer } from '../../../native-workers/inversion/invert';
import { readSettings } from '../../../native-workers/inversion/read-settings';
import { testableHoles } from '../../api/hole-tests';
import type { HoleResult, RunResult, Settings, Summary } from '../../api/records';
import { blindTested } from '../../jobs/hole-results';
import { peakMiB } from '../../jobs/machine';
import { fileWarnings, jsonFile, productFiles, type Files } from '../../jobs/run-files';
import { completed, forecastOf, targetOf } from '../../jobs/run-product';
import { assembleInputs } from '../../jobs/stored-inputs';
import { perform, planFor } from '../../jobs/studies';
import { Workbench } from '../../jobs/workbench';
import type { Command } from './arguments';
import { makeFolder, writeWhole } from './files';
import { holeTable } from './hole-table';
import { print, tell, tellForecast, tellIteration, verdictOf, warn } from './output';
import { withReductions } from './reductions';
import { withRepeatedFlags, withRepeats } from './repeated-flags';
import { readRunFiles } from './run-files';
import { readSpecFile, RUN_FLAGS, withFlags, withFullPaths, type RunFiles } from './run-spec';
import { trustText } from './trust-text';

export interface Finished {
  readonly settings: Settings;
  readonly summary: Summary;
  readonly holes?: readonly HoleResult[];
  readonly trust?: RunResult['trust'];
  /** The warnings that were given before the run. */
  readonly told: readonly string[];
  readonly files: Files;
  /** The peak memory of any other process that worked on it. */
  readonly workerMiB: number;
}

export interface Wishes {
  readonly out?: string;
  readonly blindTest: boolean;
}

/** With no project to keep, there is no need of a worker process. */
async function invertHere(runFiles: RunFiles, settings: Settings, { out, blindTest }: Wishes): Promise<Finished> {
  const workbench = new Workbench();
  // Its threads start while the files are read.
  workbench.operators(settings.threads);
  const parsed = await readRunFiles(runFiles);
  const inputs = assembleInputs(parsed, workbench);
  const plan = planFor(inputs, settings);
  makeFolder(out!);
  const forecast = forecastOf(plan);
  tellForecast(forecast);
  warn(forecast.warnings);
  const observer: Observer = { stage: tell, iteration: (_, { history }) => tellIteration(history, targetOf(plan)) };
  const { product, summary: outcome } = perform({ inputs, settings, plan, workbench, observer, advance: tell });
  const summary = completed(outcome, 0, [
    ...parsed.flatMap(({ inspection }) => inspection.warnings),
    ...fileWarnings(product.mesh),
  ]);
  const holes = product.holes?.slice();
  for (const hole of blindTest ? testableHoles(holes) : []) {
    tell(`Blind test: inverting without ${holes![hole].name}`);
    holes![hole] = { ...holes![hole], blind: blindTested(inputs, product.settings, hole, workbench) };
  }
  return {
    settings: product.settings,
    holes,
    trust: product.trust,
    told: forecast.warnings,
    summary,
    files: productFiles(product),
    workerMiB: 0,
  };
}

export const invertCommand: Command = {
  usage: 'invert SURVEY... --out FOLDER',
  summary:
    'Inverts one survey, or several together: gravity and its gradients for density contrast, and magnetics for susceptibility.',
  operands: [0, 1000],
  flags: [
    {
      name: 'out',
      value: 'FOLDER',
      help: 'Receives mesh.msh, density.den or susceptibility.sus or both, predicted.csv, settings.json and summary.json',
    },
    {
      name: 'project',
      value: 'FILE',
      help: 'Also records the inputs and the run in this project, making it if need be',
    },
    { name: 'settings', value: 'FILE.json', help: 'Any settings and files. Flags win' },
    { name: 'blind-test', help: 'Also inverts without each drill hole in turn, and says how well it was predicted' },
    ...withRepeats(RUN_FLAGS),
  ],
  async run(args) {
    const { out, project, settings: settingsPath } = args.flags;
    const saved = settingsPath ? await readSpecFile(settingsPath) : undefined;
    const spec = await withReductions(withFlags(saved, args, args.operands), args);
    if (spec.files.surveys.length === 0) throw new InputError(`No survey was given. Usage: plumbline ${this.usage}`);
    if (!out && !project) throw new InputError('Say where the result should go, with --out FOLDER or --project FILE.');
    if (spec.sweep) throw new InputError(`${settingsPath} has a sweep. Run it with plumbline batch.`);
    const given = await withRepeatedFlags(spec, args);
    const settings = readSettings(given.settings, given.placeOf);

    const wishes = { out, blindTest: 'blind-test' in args.flags };
    if (wishes.blindTest && !spec.files.holes)
      throw new InputError('--blind-test needs drill holes. Give --collars and --intervals.');

    const finished = project
      ? await (await import('./project-runs')).invertInProject(project, spec.files, settings, wishes)
      : await invertHere(spec.files, settings, wishes);
    for (const [name, bytes] of Object.entries(finished.files)) writeWhole(join(out!, name), bytes);
    const summary = {
      ...finished.summary,
      seconds: Number(process.uptime().toFixed(3)),
      peakMiB: peakMiB() + finished.workerMiB,
      holes: finished.holes,
      trust: finished.trust,
    };
    if (out) {
      writeWhole(join(out, 'settings.json'), jsonFile({ ...withFullPaths(spec.files), ...finished.settings }));
      writeWhole(join(out, 'summary.json'), jsonFile(summary));
    }
    warn(summary.warnings.filter((warning) => !finished.told.includes(warning)));
    if (finished.holes) print(holeTable(finished.holes));
    if (finished.trust?.findings.length) print(trustText(finished.trust));
    const models = Object.keys(finished.files).filter((name) => /\.(den|sus)$/.test(name));
    const place = out ? models.map((name) => join(out, name)).join(' and ') : project;
    print(`${verdictOf(summary)} The model is in ${place}.`);
  },
};
