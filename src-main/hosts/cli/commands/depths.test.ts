import { existsSync } from 'node:fs';
import proj4 from 'proj4';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { findCrs } from '#main/geodesy/crs-catalogue';
import { applicationIn } from '#test/application';
import { scratchFolder } from '#test/program';
import { SAMPLES } from '#test/samples';
import { surveyOverBody } from '#test/simple-bodies';
import { csvOfSurvey, EAST, GROUND, NORTH, surveyOver } from '#test/simple-sources';

const here = scratchFolder();
const application = applicationIn(here);
const { call, state } = application;
afterAll(() => (application.close(), here.remove()));

const PLATE = {
  shape: 'plate',
  east: EAST + 40,
  north: NORTH - 60,
  top: GROUND - 70,
  dip: 55,
  dipDirection: 120,
  thickness: 90,
  length: 600,
  extent: 400,
  pitch: 0,
};

beforeAll(() => {
  here.write(
    'flown.csv',
    csvOfSurvey(surveyOver('dipole', { depth: 120, width: 1500, spacing: 50, clearance: 60 }).survey),
  );
  here.write('plate.csv', csvOfSurvey(surveyOverBody(PLATE, { contrast: 0.8 })));
});

describe('depths', () => {
  it('writes a row for each solution, with its elevation and its depth below the ground', () => {
    const { stdout } = here.succeed('depths flown.csv --method euler --clearance 60 --out euler.csv');
    expect(here.text('euler.csv')).toMatch(/^x,y,elevation,depth,error,index,strike,cluster\n[^\n]+,3,,1\n$/);
    const [row] = here.rowsOf('euler.csv');
    [EAST + 70, NORTH - 40, GROUND - 120, 120].forEach((truth, i) => expect(Math.abs(row[i] - truth)).toBeLessThan(10));
    expect(stdout).toMatch(/sphere\n1 solution in 1 cluster/);
  });

  it('writes a shapefile with its coordinate system', () => {
    here.succeed('depths flown.csv --clearance 60 --crs EPSG:28354 --out points.shp');
    expect(here.text('points.prj')).toContain('54');
  });

  it.each([
    ['flown.csv --out flown.csv --overwrite', 'is an input'],
    ['flown.csv --method werner --out a.csv', 'not one of euler, tilt, spi'],
    ['flown.csv --out a.tif', 'cannot hold points'],
    ['flown.csv --thin 60 --out a.csv', 'too sparse'],
    ['flown.csv', 'Say where'],
  ])('refuses %s', (words, message) => {
    expect(here.run(`depths ${words}`)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
    expect(existsSync(here.path('a.csv'))).toBe(false);
  });

  it.skipIf(!SAMPLES)('puts the Osborne ironstone under thin cover', () => {
    const words =
      '--crs EPSG:4326 --to-crs EPSG:28354 --crop 453500,458000,7554500,7558500 --clearance 80 --out osborne.csv';
    here.succeed(['depths', `${SAMPLES}/osborne/osborne-magnetic.csv.gz`, ...words.split(' ')]);
    const near = here.rowsOf('osborne.csv').filter(([x, y]) => Math.hypot(x - 455_800, y - 7_556_600) < 700);
    expect(Math.min(...near.map((row) => row[3]))).toBeLessThan(120);
  });
});

describe('fit-body', () => {
  it('fits a plate, whose folder starts a 3-D run', () => {
    const fit = JSON.parse(here.succeed('fit-body plate.csv --shape plate --json --out plate').stdout);
    for (const [key, truth, miss] of [
      ['depth', 70, 10],
      ['dip', 55, 4],
      ['dipDirection', 120, 3],
      ['east', EAST + 40, 15],
    ])
      expect(Math.abs(fit[key].value - truth), key).toBeLessThan(miss);
    expect(here.text('plate/hole-deviations.csv')).toMatch(/Test 1,0,(29\d|30\d),-60/);
    const { stderr } = here.succeed(
      'invert plate.csv --settings plate/start.json --cell-size 100 --max-iterations 2 --out model',
    );
    expect(stderr).toContain('Fitted plate');
  });
});

describe('a project', () => {
  const named = (name) => state().documents.find((one) => one.name === name);

  it('keeps what the commands found, and exports it', async () => {
    here.succeed('fit-body plate.csv --crs EPSG:28354 --project site.plumbline');
    here.succeed('depths flown.csv --crs EPSG:28354 --clearance 60 --project site.plumbline');
    application.open('site.plumbline');
    expect(named('Box 1').data.hole.dip).toBe(-90);
    const { bytes } = await call('depths.export', { id: named('Euler depths 1').id, format: 'geojson' });
    const [{ geometry, properties }] = JSON.parse(new TextDecoder().decode(bytes)).features;
    expect(geometry.coordinates).toEqual([expect.closeTo(140.5, 1), expect.closeTo(-22.1, 1), properties.z]);
    await expect(call('depths.export', { id: named('Box 1').id, format: 'kml' })).rejects.toThrow('only as csv');
  });

  it('reports them, with no run', () => {
    here.succeed('report site.plumbline --out site.html');
    const text = here.text('site.html').replace(/<[^>]+>/g, ' ');
    for (const part of [
      /Quick depths and fitted bodies/,
      /Depth to top/,
      /A hole from/,
      /452,0\d\d\s+7,550,9\d\d\s+1[12]\d\s/,
    ])
      expect(text).toMatch(part);
  });

  it('fits a body within an area, and makes it one region however often it is sent', async () => {
    const area = [
      [-700, -700],
      [700, -700],
      [700, 500],
      [-700, 500],
    ].map(([x, y]) => [EAST + x, NORTH + y]);
    const id = await call('body.fit', { survey: state().inputs[0].id, shape: 'plate', area });
    expect(named('Plate 1').data.readings).toBeLessThan(450);
    expect(Math.abs(named('Plate 1').data.body.dip - 55)).toBeLessThan(5);
    await call('body.send', { id, isFixed: false });
    const region = await call('body.send', { id, isFixed: true });
    expect(state().inputs.filter(({ data }) => data.region)).toMatchObject([
      { id: region, data: { region: { effect: { firm: true } } } },
    ]);
    expect(state().draft.inputs).toContain(region);
  });

  it('moves them with the working projection', async () => {
    const [before, survey] = [named('Plate 1').data.body, state().inputs[0]];
    await call('import.stage', { input: survey.id });
    await call('import.accept', { replace: survey.id, choices: { toCrs: 'EPSG:28353' } });
    const { body, hole } = named('Plate 1').data;
    const [middle] = proj4(findCrs('EPSG:28354').definition, findCrs('EPSG:28353').definition, [EAST, NORTH]);
    const { bytes } = await call('depths.export', { id: named('Euler depths 1').id, format: 'csv' });
    for (const x of [body.east, hole.collar[0], parseFloat(new TextDecoder().decode(bytes).split('\n')[1])])
      expect(Math.abs(x - middle)).toBeLessThan(250);
    expect(Math.abs(body.dipDirection - before.dipDirection)).toBeCloseTo(2.3, 0);
  });
});
