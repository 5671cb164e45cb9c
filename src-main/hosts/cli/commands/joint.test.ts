import { afterAll, beforeAll, expect, it } from 'vitest';
import { seededRandom } from '#engine/base/random';
import { centresOf } from '#engine/geometry/mesh';
import { rangeOf } from '#engine/geometry/points';
import { box } from '#engine/geometry/solids';
import { cubicMesh } from '#engine/simulation/synthetic/meshes';
import { synthesize } from '#engine/simulation/synthetic/recipe';
import { writeNumberCsv } from '#main/formats/export/csv';
import { meshFrom } from '#main/formats/meshes/inspect';
import { readUbcModel } from '#main/formats/meshes/ubc-model';
import { pool } from '#test/engine';
import { scratchFolder } from '#test/program';
import { samplePath, SAMPLES } from '#test/samples';
import { scaledBy, surveyOver } from '#test/scenes/surveys';

const folder = scratchFolder();
const modelIn = (name) => readUbcModel({ name, text: folder.text(name) });
const recipe = {
  mesh: cubicMesh(10, 10, 6, 50),
  bodies: [box([150, 300], [200, 350], [-200, -50], 0.5)],
  noise: { ofReading: 0.02, ofPeak: 0.01 },
};
const COMMON = '--mesh mesh.msh --field 50000,60,20 --threads 1';

beforeAll(() => {
  folder.writeRecipe(recipe);
  const { stations } = synthesize(pool, recipe).surveys[0];
  const sensor = { component: 'tmi', stations, field: { intensity: 50_000, inclination: 60, declination: 20 } };
  const { values, deviations } = surveyOver(pool, scaledBy(recipe, 0.1), sensor, seededRandom(2));
  folder.write('tmi.csv', writeNumberCsv({ ...stations, tmi: values, sd: deviations }));
});
afterAll(folder.remove);

it('takes bounds and errors in the order of the surveys, and repeats the run from its settings', () => {
  folder.succeed(
    `invert tmi.csv gravity.csv ${COMMON} --bounds 0,0.04 --bounds 0,0.4 --error 3%+8 --error 3%+0.01 --out a`,
  );
  expect(rangeOf(modelIn('a/susceptibility.sus'))[1]).toSatisfy((peak) => peak > 0.03 && peak <= 0.04);
  expect(rangeOf(modelIn('a/density.den'))[1]).toSatisfy((peak) => peak > 0.3 && peak <= 0.4);
  for (const [name, floor] of [
    ['a/predicted.csv', 8],
    ['a/predicted-2.csv', 0.01],
  ]) {
    const [, , , observed, , sd] = folder.rowsOf(name)[0];
    expect(sd).toBeCloseTo(0.03 * Math.abs(observed) + floor, 6);
  }
  expect(folder.json('a/summary.json')).toMatchObject({
    converged: true,
    surveys: [{ stations: 100 }, { stations: 100 }],
  });

  folder.succeed('invert --settings a/settings.json --project p.plumbline --out b');
  for (const name of ['density.den', 'susceptibility.sus'])
    expect(folder.text(`b/${name}`)).toBe(folder.text(`a/${name}`));
});

it('refuses two bounds for one property', () => {
  const { status, stderr } = folder.run(`invert tmi.csv ${COMMON} --bounds 0,1 --bounds 0,2 --out c`);
  expect([status, stderr]).toEqual([2, expect.stringContaining('--bounds is given twice')]);
});

it.runIf(SAMPLES)('Raglan’s body plunges north', () => {
  const survey = samplePath('raglan/obs.mag');
  folder.succeed(['invert', survey, ...'--cell-size 100 --depth 1200 --threads 1 --out raglan'.split(' ')]);
  expect(folder.json('raglan/summary.json').converged).toBe(true);
  const { east, north, elevation } = centresOf(meshFrom({ name: 'mesh', text: folder.text('raglan/mesh.msh') }).mesh);
  const model = modelIn('raglan/susceptibility.sus');
  const peakAt = (z) => {
    const k = elevation.findIndex((level) => level < z);
    const cells = [...north].flatMap((y, j) =>
      [...east].map((x, i) => ({ x, y, value: model[(j * east.length + i) * elevation.length + k] })),
    );
    const near = cells.filter(({ x, y }) => Math.hypot(x - 3350, y - 40_570) < 800);
    return near.reduce((best, cell) => (cell.value > best.value ? cell : best));
  };
  const [shallow, deep] = [peakAt(-200), peakAt(-650)];
  expect(Math.hypot(shallow.x - 3350, shallow.y - 40_250)).toBeLessThan(300);
  expect(deep.y - shallow.y).toBeGreaterThan(250);
});
