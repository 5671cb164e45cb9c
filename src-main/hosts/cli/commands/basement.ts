import { join } from 'node:path';
import type { BasementForecast, BasementSurface } from '#main/contract/basement';
import { crsOf, type Settings } from '#main/contract/records';
import { basementFacts, listedWells, RANGE_NOTE, WELL_TITLES, wellRow } from '#main/figures/basement-text';
import { durationText, numberText } from '#main/figures/number-text';
import { EngineCache } from '#main/runtime/engine-cache';
import { peakMiB } from '#main/runtime/machine';
import { basementSummary } from '#main/workflows/basement/files';
import { findBasement } from '#main/workflows/basement/run';
import { controlRequests, withControlPathsFrom } from '#main/workflows/basement/run-file';
import { flatSettings } from '#main/workflows/basement/settings';
import type { InputRequest } from '#main/workflows/import/make-input';
import { jsonFile, productFiles } from '#main/workflows/run/run-files';
import { unpackProduct } from '#main/workflows/run/run-product';
import { importRequests, readRequests } from '#main/workflows/run-file/import-requests';
import { withFullPaths } from '#main/workflows/run-file/run-file';
import { OVERWRITE_FLAG } from '../files/destination';
import { flag, type Command } from '../flags/arguments';
import { BASEMENT_FLAGS, basementSpecOf } from '../flags/basement-flags';
import { SETTINGS_FLAG } from '../flags/run-flags';
import { convergenceText, print, printStatus, warn, withAsciiSpaces } from '../output';
import { alignedTable } from '../result-text';
import { PROJECT_FLAG, resultClaim } from './invert';

const FILE_NAMES = /^(basement\.csv|layers\.csv|predicted(-\d+)?\.csv|settings\.json)$/;
const MAX_PRINTED_WELLS = 30;

/** Prints the plan, and adds its notes and warnings to `printed`. */
function printPlan({ readings, nodes, seconds, memory, notes, warnings }: BasementForecast, printed: string[]): void {
  notes.forEach(printStatus);
  printStatus(
    `${numberText(readings)} stations, ${nodes.join(' × ')} nodes. Estimate: ${durationText(seconds)} and ${memory} of memory.`,
  );
  warn(warnings);
  printed.push(...notes, ...warnings);
}

async function inProcess(requests: readonly InputRequest[], settings: Settings, printed: string[]) {
  const engineCache = new EngineCache();
  // Its threads start while the files are read.
  engineCache.operators(settings.threads);
  const files = await readRequests(requests);
  let last = '';
  const found = findBasement(files, settings, engineCache, {
    planned: (forecast) => printPlan(forecast, printed),
    stage: (text) => text !== last && printStatus((last = text)),
  });
  return { ...found, crs: crsOf(files.map((data) => ({ data }))), workerMiB: 0 };
}

async function inProject(path: string, requests: readonly InputRequest[], settings: Settings, printed: string[]) {
  const { basementInProject } = await import('./invert-in-project');
  const run = await basementInProject(path, requests, settings, (forecast) => printPlan(forecast, printed));
  const { result, arrays, summary, inputs } = run;
  return { product: unpackProduct(result, arrays), summary, crs: crsOf(inputs), workerMiB: summary.peakMiB };
}

function findingsText(surface: BasementSurface): string {
  const { wells } = surface.findings;
  const listed = listedWells(wells, MAX_PRINTED_WELLS);
  const lines = [
    ...(wells.length > 0 ? ['Depths at the wells, in m. Blind is with that well left out.'] : []),
    ...(wells.length > 0 ? [alignedTable([WELL_TITLES, ...listed.map(wellRow)], 13)] : []),
    ...(listed.length < wells.length ? [`These are the ${listed.length} worst of ${numberText(wells.length)}.`] : []),
    ...Object.entries(basementFacts(surface)).map(([label, text]) => `${label}: ${text}`),
    RANGE_NOTE,
  ];
  return withAsciiSpaces(lines.join('\n'));
}

export const basementCommand: Command = {
  usage: 'basement SURVEY... --out FOLDER',
  summary: 'Inverts gravity or magnetics for the depth to basement, tied to wells, with a range on every depth.',
  operands: [0, 1000],
  flags: [
    flag('--out FOLDER', 'The folder for the result: basement.csv, predicted.csv, settings.json and summary.json'),
    OVERWRITE_FLAG,
    PROJECT_FLAG,
    SETTINGS_FLAG,
    ...BASEMENT_FLAGS,
  ],
  mainFlags: [
    'out',
    'project',
    'contrast',
    'contrast-table',
    'wells',
    'outcrop',
    'faults',
    'top',
    'topography',
    'error',
    'crs',
    'settings',
  ],
  examples: [
    'basement gravity.csv --contrast -0.4 --out basin',
    'basement gravity.csv --wells wells.csv --outcrop outcrop.shp --project valley.plumbline',
    'basement free-air.csv --top 0 --contrast -1.64 --wells soundings.csv --out seabed',
  ],
  async run(args) {
    const { out, project } = args.flags;
    const { files, control, settings } = await basementSpecOf(args);
    const claim = resultClaim(this, args, files, FILE_NAMES);
    const requests = [...(await importRequests(files)), ...controlRequests(control)];
    const write = claim?.();
    const printed: string[] = [];
    const { product, summary, crs, workerMiB } = project
      ? await inProject(project, requests, settings, printed)
      : await inProcess(requests, settings, printed);

    const whole = { ...summary, seconds: Number(process.uptime().toFixed(3)), peakMiB: peakMiB() + workerMiB };
    const settingsFile = { ...withFullPaths(files), ...withControlPathsFrom('.', control), ...flatSettings(settings) };
    await write?.(
      { ...productFiles(product), 'settings.json': jsonFile(settingsFile) },
      basementSummary(whole, product.basement!, crs),
    );
    summary.notes.filter((note) => !printed.includes(note)).forEach(printStatus);
    warn(summary.warnings.filter((warning) => !printed.includes(warning)));
    print(findingsText(product.basement!));
    print(`${convergenceText(whole)} The surface is in ${out ? join(out, 'basement.csv') : project}.`);
  },
};
