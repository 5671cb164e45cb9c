import { join, resolve } from 'node:path';
import { InputError } from '#engine/base/input-error';
import { readSettings } from '#engine/run/settings';
import type { Settings } from '#main/contract/records';
import { listText } from '#main/figures/number-text';
import { timeLeft } from '#main/figures/time-left';
import { EngineCache } from '#main/runtime/engine-cache';
import { peakMiB } from '#main/runtime/machine';
import { runBlindTest } from '#main/workflows/run/hole-results';
import { runOn } from '#main/workflows/run/invert-job';
import { fileWarnings, jsonFile, productFiles } from '#main/workflows/run/run-files';
import { forecastOf, targetOf } from '#main/workflows/run/run-product';
import { readRunFiles } from '#main/workflows/run-file/import-requests';
import { withFullPaths, type RunFiles } from '#main/workflows/run-file/run-file';
import { OVERWRITE_FLAG } from '../files/destination';
import { claimFolder } from '../files/result-folder';
import { flag, type Arguments, type Command } from '../flags/arguments';
import { RUN_FLAGS, runSpecOf, SETTINGS_FLAG, withRepeatedFlags, withRepeats } from '../flags/run-flags';
import {
  blindTests,
  print,
  printProgress,
  printStatus,
  printIteration,
  printPlan,
  convergenceText,
  warn,
} from '../output';
import { holeTable, appraisalText, unitTable } from '../result-text';
import type { Finished, InvertOptions } from './invert-in-project';

/** Flags that leave the model as the settings file describes it. */
const NEUTRAL_FLAGS = ['out', 'project', 'settings', 'blind-test', 'threads', OVERWRITE_FLAG.name];

const FILE_NAMES =
  /^(mesh\.msh|density\.den|susceptibility\.sus|predicted(-\d+)?\.csv|settings\.json|(susceptibility-)?(magnetization-\w+|in-body|support|resolution|posterior-mean|deviation(-ratio)?|probability|recovered-\w+)\.mod)$/;

const WITH_UNITS = new RegExp(`${FILE_NAMES.source}|^(units\\.(mod|csv)|unit-probability\\.mod)$`);

export const PROJECT_FLAG = flag(
  '--project FILE',
  'Record the inputs and the run in this project, which is created if it does not exist',
);

/** Checks that a run has a survey and a place to go. With --out, it gives what claims that folder for files of `names`. */
export function resultClaim({ usage }: Command, args: Arguments, { surveys }: RunFiles, names: RegExp) {
  const { operands, flags } = args;
  const { out, project } = flags;
  if (surveys.length === 0) throw new InputError(`No survey was given. Usage: plumbline ${usage}`);
  if (!out && !project) throw new InputError('Say where the result should go, with --out FOLDER or --project FILE.');
  if (out && project && resolve(out) === resolve(project))
    throw new InputError(`${out} cannot be both the result's folder and the project.`);
  const isAsWritten = operands.length === 0 && Object.keys(flags).every((name) => NEUTRAL_FLAGS.includes(name));
  const kind = { record: 'summary.json', names, settingsFile: { name: 'settings.json', isAsWritten } };
  return out ? () => claimFolder(args, out, kind) : undefined;
}

/** With no project to keep, there is no need of a worker process. */
async function invertInProcess(
  runFiles: RunFiles,
  settings: Settings,
  { claim, blindTest }: InvertOptions,
): Promise<Finished> {
  const engineCache = new EngineCache();
  // Its threads start while the files are read.
  engineCache.operators(settings.threads);
  const parsed = await readRunFiles(runFiles);
  const write = claim?.();
  const printed: string[] = [];
  let secondsLeftAt = timeLeft(null);
  const { inputs, product, summary } = runOn(parsed, settings, engineCache, {
    planned(plan, given) {
      printed.push(...printPlan(forecastOf(plan, given), blindTest));
      secondsLeftAt = timeLeft(plan.estimate.seconds - process.uptime());
      return {
        stage: printStatus,
        iteration: ({ progress }, { history }) =>
          printIteration(history, targetOf(plan), blindTest ? null : secondsLeftAt(progress)),
      };
    },
    advance: (stage, fraction) => printProgress(stage, secondsLeftAt(fraction)),
    seconds: () => 0,
  });
  const holes = product.holes?.slice();
  for (const hole of blindTest ? blindTests(holes) : []) {
    holes![hole] = { ...holes![hole], blind: runBlindTest(inputs, product.settings, hole, engineCache) };
  }
  return {
    result: { ...product, holes },
    printed,
    summary: { ...summary, warnings: [...summary.warnings, ...fileWarnings(product.mesh)] },
    files: productFiles(product),
    workerMiB: 0,
    write,
  };
}

export const invertCommand: Command = {
  usage: 'invert SURVEY... --out FOLDER',
  summary:
    'Inverts one survey, or several together: gravity and its gradients for density contrast, and magnetics for susceptibility.',
  operands: [0, 1000],
  flags: [
    flag(
      '--out FOLDER',
      'The folder for the result: mesh.msh, density.den or susceptibility.sus or both, predicted.csv, settings.json and summary.json. Rock units add units.mod, unit-probability.mod and units.csv',
    ),
    OVERWRITE_FLAG,
    PROJECT_FLAG,
    SETTINGS_FLAG,
    flag(
      '--blind-test',
      'Cross-validate against the drill holes: invert again without each in turn, and print how well it is predicted',
    ),
    ...withRepeats(RUN_FLAGS),
  ],
  mainFlags: [
    'out',
    'project',
    'topography',
    'bounds',
    'error',
    'field',
    'crs',
    'channel',
    'reduce',
    'crop',
    'cell-size',
    'collars',
    'intervals',
    'units',
    'settings',
  ],
  examples: [
    'invert survey.csv --out model',
    'invert survey.csv --topography dem.tif --reduce --bounds -0.6,0.3 --project site.plumbline',
    'invert gravity.csv tmi.csv --field 57000,-62,8 --out joint',
  ],
  async run(args) {
    const { out, project, settings: settingsPath } = args.flags;
    const spec = await runSpecOf(args, settingsPath);
    const hasUnits = ['units', 'rockTypes', 'susceptibilityTypes'].some((key) => spec.settings[key]);
    const claim = resultClaim(this, args, spec.files, hasUnits ? WITH_UNITS : FILE_NAMES);
    if (spec.sweep) throw new InputError(`${settingsPath} has a sweep. Run it with plumbline batch.`);
    const given = await withRepeatedFlags(spec, args);
    const settings = readSettings(given.settings, given.placeOf);

    const options = { claim, blindTest: 'blind-test' in args.flags };
    if (options.blindTest && !spec.files.holes)
      throw new InputError('--blind-test needs drill holes. Give --collars and --intervals.');

    const finished = project
      ? await (await import('./invert-in-project')).invertInProject(project, spec.files, settings, options)
      : await invertInProcess(spec.files, settings, options);
    const { holes, trust, units } = finished.result;
    const summary = {
      ...finished.summary,
      seconds: Number(process.uptime().toFixed(3)),
      peakMiB: peakMiB() + finished.workerMiB,
      holes,
      trust,
      units,
    };
    const settingsFile = jsonFile({ ...withFullPaths(spec.files), ...finished.result.settings });
    await finished.write?.({ ...finished.files, 'settings.json': settingsFile }, summary);
    summary.notes.filter((note) => !finished.printed.includes(note)).forEach(printStatus);
    warn(summary.warnings.filter((warning) => !finished.printed.includes(warning)));
    if (units) print(unitTable(units));
    if (holes) print(holeTable(holes));
    if (trust?.findings.length) print(appraisalText(trust));
    const models = Object.keys(finished.files).filter((name) => /\.(den|sus)$|^units\.mod$/.test(name));
    const place = out ? listText(models.map((name) => join(out, name))) : project;
    print(`${convergenceText(summary)} The model is in ${place}.`);
  },
};
