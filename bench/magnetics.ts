import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { seededRandom } from '#engine/base/random';
import { domainBelow, forEachCell } from '#engine/geometry/domain';
import { peakOf } from '#engine/numerics/linalg/vectors';
import { relativeError, synthesize, trueModel, type Recipe } from '#engine/simulation/synthetic/recipe';
import type { Pool } from '#engine/numerics/simd/pool';
import type { Summary } from '#main/contract/records';
import { writeNumberCsv } from '#main/formats/export/csv';
import { readUbcModel } from '#main/formats/meshes/ubc-model';
import { PACKAGE_ROOT } from '#main/runtime/installation';
import { startPool } from '#main/runtime/node-pool';
import { recipeFiles } from '#main/workflows/simulate/recipe-files';
import { inScratch, medianSeconds, printHeader, printRow } from './measure';
import { PROBLEMS } from './problems';
import { FLYING_HEIGHT, flownOver, SOUTHERN_FIELD, STRONG_SHEET } from '#test/scenes/magnetic-bodies';
import { scaledBy, surveyOver } from '#test/scenes/surveys';

const FIELD = { intensity: 50_000, inclination: 60, declination: 20 };
const SUSCEPTIBILITY_PER_DENSITY = 0.05;

/** The greatest false value in the top two layers of rock, where stations would leave their mark. */
function nearStations({ mesh, ground }: Recipe, model: ArrayLike<number>, truth: Float64Array): number {
  const domain = domainBelow(mesh, ground);
  let greatest = 0;
  forEachCell(domain, (_, i, j, k) => {
    const column = j * mesh.dx.length + i;
    const cell = column * mesh.dz.length + k;
    if (k < domain.topLayers[column] + 2 && truth[cell] === 0)
      greatest = Math.max(greatest, Math.abs(model[cell]) || 0);
  });
  return greatest / peakOf(truth);
}

const secondsOf = (cwd: string, command: string) =>
  medianSeconds(3, () =>
    execFileSync(process.execPath, [join(PACKAGE_ROOT, 'bin', 'plumbline.js'), ...command.split(' ')], {
      cwd,
      stdio: 'pipe',
    }),
  );

/** The default against a linear run, over a dipping sheet on the designed mesh. */
async function benchStrongRock(pool: Pool): Promise<void> {
  printHeader('Sheet, SI', 'Linear, seconds', 'Default, seconds', 'Ratio', 'The default finds');
  await inScratch(async (cwd) => {
    for (const susceptibility of [0.05, STRONG_SHEET.susceptibility]) {
      const { stations, values, deviations } = flownOver(pool, [{ ...STRONG_SHEET, susceptibility }]);
      writeFileSync(join(cwd, 'tmi.csv'), writeNumberCsv({ ...stations, tmi: values, sd: deviations! }));
      const command = `invert tmi.csv --field ${Object.values(SOUTHERN_FIELD).join()} --clearance ${FLYING_HEIGHT} --out out`;
      const linear = await secondsOf(cwd, `${command} --magnetization induced --demagnetization off`);
      const usual = await secondsOf(cwd, command);
      const { magnetization } = JSON.parse(readFileSync(join(cwd, 'out', 'summary.json'), 'utf8')) as Summary;
      printRow(susceptibility, linear.toFixed(1), usual.toFixed(1), (usual / linear).toFixed(2), magnetization!);
    }
  });
}

/** Whole `invert` commands on `draped`, with magnetics from the same bodies at the same stations. */
export async function benchMagnetics(): Promise<void> {
  const recipes = {
    'density.den': PROBLEMS.draped,
    'susceptibility.sus': scaledBy(PROBLEMS.draped, SUSCEPTIBILITY_PER_DENSITY),
  };
  const pool = startPool(1);
  const { stations } = synthesize(pool, PROBLEMS.draped).surveys[0];
  const sensor = { component: 'tmi', stations, field: FIELD } as const;
  const { values, deviations } = surveyOver(pool, recipes['susceptibility.sus'], sensor, seededRandom(2));
  const gravity = 'gravity.csv --bounds 0,1';
  const magnetics = `magnetics.csv --bounds 0,${SUSCEPTIBILITY_PER_DENSITY} --field ${Object.values(FIELD).join()}`;
  const runs = [
    ['Gravity', gravity, 'density.den'],
    ['Magnetics', magnetics, 'susceptibility.sus'],
    ['Magnetic vectors', `${magnetics} --magnetization vector`, 'susceptibility.sus'],
    ['Joint', `${gravity} ${magnetics}`, 'density.den', 'susceptibility.sus'],
  ] as const;

  printHeader(
    'Run',
    'Seconds',
    'Peak MiB',
    'χ² ÷ stations',
    'Model error',
    'False value under the stations, % of the true peak',
  );
  await inScratch(async (cwd) => {
    for (const file of recipeFiles(pool, PROBLEMS.draped)) writeFileSync(join(cwd, file.name), file.bytes);
    writeFileSync(join(cwd, 'magnetics.csv'), writeNumberCsv({ ...stations, tmi: values, sd: deviations }));
    const read = (name: string) => readFileSync(join(cwd, 'out', name), 'utf8');
    for (const [label, given, ...names] of runs) {
      const seconds = await secondsOf(cwd, `invert ${given} --mesh mesh.msh --topography terrain.csv --out out`);
      const summary = JSON.parse(read('summary.json')) as Summary;
      const models = names.map((name) => [readUbcModel({ name, text: read(name) }), trueModel(recipes[name])] as const);
      printRow(
        label,
        seconds.toFixed(1),
        summary.peakMiB,
        (summary.chiSquared / summary.stations).toFixed(2),
        models.map(([model, truth]) => relativeError(model, truth).toFixed(2)).join(' and '),
        models.map(([model, truth]) => (100 * nearStations(PROBLEMS.draped, model, truth)).toFixed(1)).join(' and '),
      );
    }
  });
  await benchStrongRock(pool);
}
