import { afterAll, expect, it } from 'vitest';
import { scratchFolder } from '#test/program';
import { LOOP_CRS, LOOP_STATIONS, LOOP_TIE, loopDump, loopTable } from '#test/scintrex';

const here = scratchFolder();
afterAll(here.remove);
here.write('dump.txt', loopDump());
here.write('gnss.csv', loopTable());
const PLACED = `dump.txt --positions gnss.csv --crs ${LOOP_CRS}`;
const TIE = `--tie 1=${LOOP_TIE.gravity}`;

const errorsIn = (name) => here.rowsOf(name).map((row) => row[3] - LOOP_STATIONS[row.at(-1) - 1].anomaly);
function expectAnomaly(name) {
  expect(errorsIn(name)).toEqual(LOOP_STATIONS.map(() => expect.closeTo(0, 2)));
}
const refusal = (command) => {
  const { status, stderr } = here.run(command);
  expect(status).toBe(2);
  return stderr;
};

it('takes a dump and its eastings and northings to the Bouguer anomaly', () => {
  const { stderr } = here.succeed(`prepare ${PLACED} ${TIE} --reduce --out tied.csv`);
  expect(stderr).toContain(`Positions are metres in ${LOOP_CRS}`);
  expect(here.text('tied.csv')).toMatch(/^x,y,z,gz,sd,line,station\n/);
  expectAnomaly('tied.csv');
});

it('gives the same anomaly on another level with no tie', () => {
  here.succeed(`prepare ${PLACED} --reduce --out untied.csv`);
  const errors = errorsIn('untied.csv');
  expect(Math.max(...errors) - Math.min(...errors)).toBeLessThan(0.005);
  expect(Math.abs(errors[0])).toBeLessThan(1000);
});

it('reads the table as the flags or the step say', () => {
  here.write(
    'odd.csv',
    loopTable('peg,a,b,c', ({ name, x, y, z }) => [name, y, x, z / 0.3048]),
  );
  const flags = '--station-column peg --x-column b --y-column a --z-column c --height-unit ft';
  here.succeed(`prepare dump.txt --positions odd.csv ${flags} --crs ${LOOP_CRS} ${TIE} --reduce --out flags.csv`);
  expectAnomaly('flags.csv');
  const table = { columns: { station: 'peg', x: 'b', y: 'a', z: 'c' }, heightUnit: 'ft', crs: LOOP_CRS };
  const steps = [
    { type: 'positions', stations: 'odd.csv', table },
    { type: 'tie', ...LOOP_TIE },
  ];
  here.write('steps.json', JSON.stringify({ steps }));
  here.succeed('prepare dump.txt --settings steps.json --reduce --out step.csv');
  expectAnomaly('step.csv');
});

it('gives a project its system, puts terrain in it, and repeats from the record', () => {
  const corners = [19.9, 20.05].flatMap((longitude) => [-30.1, -29.9].map((latitude) => [longitude, latitude, 900]));
  here.write('dem.csv', ['longitude,latitude,elevation', ...corners].join('\n'));
  here.write(
    'degrees.csv',
    loopTable('station,longitude,latitude,elevation', (s) => [s.name, s.longitude, s.latitude, s.z]),
  );
  const run = '--topography dem.csv --cell-size 150 --max-iterations 1 --error 0.05';
  here.succeed(
    `invert dump.txt --positions degrees.csv --to-crs EPSG:32733 ${TIE} --reduce ${run} --project p.plumbline --out first`,
  );
  expect(here.rowsOf('first/predicted.csv')[0][0]).toBeGreaterThan(900_000);
  here.succeed('invert --settings first/settings.json --out again');
  expect(here.text('again/predicted.csv')).toBe(here.text('first/predicted.csv'));
});

it('inverts no raw dial readings, and says what they lack', () => {
  expect(refusal('invert dump.txt --out no')).toMatch(/own readings.*positions, drift and free-air.*--reduce/);
  expect(refusal(`invert ${PLACED} --out no`)).toMatch(/lack the steps drift and free-air/);
  expect(refusal('invert dump.txt --reduce --out no')).toContain('--positions FILE');
  here.write(
    'book.csv',
    loopTable('station,x,y,z,reading', ({ name, x, y, z, gravity }) => [name, x, y, z, gravity - 976_000]),
  );
  expect(refusal('invert book.csv --out no')).toContain('own readings');
});

it('says what is wrong with the system or the tie', () => {
  expect(refusal('prepare dump.txt --positions gnss.csv --reduce --out no.csv')).toMatch(/no latitude.*--crs/);
  expect(refusal(`prepare ${PLACED} --tie 978000 --out no.csv`)).toContain('--tie takes a station');
  expect(here.succeed('prepare dump.txt --positions gnss.csv --crs EPSG:32735 --out far.csv').stderr).toMatch(
    /5\d\d km from the place/,
  );
});

it('takes a column of terrain corrections for no ground under an aircraft', () => {
  const rows = LOOP_STATIONS.map(
    (s, i) => `${s.latitude} ${s.longitude} ${s.z} ${s.gravity - 976_000} 0.01 0.0 10:${10 + i}:00 0.0 2021/11/30`,
  );
  here.write(
    'located.txt',
    ['/-----LAT----LONG----ALT.----GRAV.---SD.---TIDE---TIME---TERRAIN---DATE', ...rows].join('\n'),
  );
  here.write('slab.json', JSON.stringify({ steps: [{ type: 'bouguer' }] }));
  expect(here.succeed('prepare located.txt --settings slab.json --out slab.csv').stderr).toMatch(/Subtracted 101\.8/);
});

it('keeps the names of lines as they were written', () => {
  here.write('lines.csv', 'line,x,y,z,gz\n8001.1,0,0,0,1\n8001.10,100,0,0,2\n"T 1,a",0,100,0,3');
  here.succeed('prepare lines.csv --out once.csv');
  here.succeed('prepare once.csv --out twice.csv');
  expect(here.text('twice.csv')).toBe('x,y,z,gz,line\n0,0,0,1,8001.1\n100,0,0,2,8001.10\n0,100,0,3,"T 1,a"\n');
});
