import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '#engine/base/input-error';
import { igrfAt } from '#engine/forward/geomagnetism/igrf';
import { desurvey } from '#engine/geometry/desurvey';
import { inspectDrillTable } from '#main/formats/holes/recognize';
import { holesOf, valuelessRocksOf } from '#main/workflows/inputs/stored-constraints';
import { CONSTRAINT_JOBS } from '#main/workflows/run/constraint-jobs';
import { greatestDifference } from '#test/engine';
import { sampleFile, SAMPLES } from '#test/samples';
import { interpretHoles } from './hole-import';

const filesOf = (texts) => Object.entries(texts).map(([name, text]) => ({ name, bytes: Buffer.from(text) }));

async function read(files, choices = {}, workingCrs?) {
  const [first, ...companions] = Array.isArray(files) ? files : filesOf(files);
  const { tables, issues, parse } = await interpretHoles({ file: { ...first, companions }, choices, workingCrs });
  const parsed = await parse();
  return {
    tables,
    issues,
    holes: holesOf(parsed),
    valueless: valuelessRocksOf(parsed, 'density'),
    ...parsed.inspection,
  };
}

const endOf = ({ collar, deviations, length }) => desurvey(collar, deviations)(length);
const collars = 'hole,x,y,z,length\nA,0,0,0,100\n';
const LAS = `~V\nVERS. 2.0:\nWRAP. NO:\n~W\nNULL. -999.25:\nWELL. A : name\nPDAT. GL:\nAPD.F 10:\n~C\nDEPT.F:\nGR.API:\nRHOB.K/M3: bulk\n~A\n110 5 2700\n60 5 -999.25\n20 5 2500\n`;

describe('directions', () => {
  it.each([
    ['dip', -60],
    ['DIP', 60],
    ['Inclination', -60],
  ])('reads %s %d as going down', async (title, angle) => {
    const { holes } = await read({ collars, survey: `hole,depth,azimuth,${title}\nA,0,90,${angle}\n` });
    expect(greatestDifference(endOf(holes[0]), [50, 0, -86.603])).toBeLessThan(1e-3);
  });

  it('asks about angles that could be read two ways', async () => {
    const files = { collars, survey: 'hole,depth,azimuth,inclination\nA,0,90,30\n' };
    await expect(read(files)).rejects.toThrow('survey: the angles in inclination could be read more than one way');
    expect(endOf((await read(files, { dip: 'from-vertical' })).holes[0])[0]).toBeCloseTo(50);
  });

  it('turns true and magnetic azimuths to grid north', async () => {
    // 3° east of the meridian of zone 33 at 60° N, true north lies 2.599° west of grid north.
    const files = (title) => ({
      c: 'hole,lon,lat,z,length\nA,18,60,0,9\n',
      s: `hole,depth,${title},dip\nA,0,100,-60\n`,
    });
    const azimuth = async (title, choices) =>
      (await read(files(title), choices, 'EPSG:32633')).holes[0].deviations[0].azimuth;
    expect(await azimuth('azimuth_true')).toBeCloseTo(97.401, 2);
    expect(await azimuth('azimuth_mag', { declination: 7 })).toBeCloseTo(104.401, 2);
    const { declination } = igrfAt({ latitude: 60, longitude: 18, height: 0 }, 2025);
    expect(await azimuth('azimuth_mag')).toBeCloseTo(97.401 + declination, 2);
    await expect(read({ collars, s: files('azimuth_mag').s })).rejects.toThrow('Give the declination');
  });

  it('turns azimuths with a mine grid', async () => {
    const mineGrid = [
      [0, 0, 1000, 2000],
      [0, 100, 1100, 2000],
    ];
    const { holes } = await read({ collars, s: 'hole,depth,azimuth,dip\nA,0,0,-60\n' }, { mineGrid });
    expect(greatestDifference(endOf(holes[0]), [1050, 2000, -86.603])).toBeLessThan(1e-3);
  });
});

describe('samples', () => {
  it('lists each fault by its row', async () => {
    const { issues, holes } = await read({
      c: 'hole,x,y,z,length,azimuth,dip\n007,0,0,0,50,0,-90\n007,1,1,1,9,0,-90\n',
      i: 'hole,from,to,sg\n007,0,10,2.7\n007,8,20,2.8\n007,25,30,2.9\n007,30,35,27\n7,0,5,2.7\n007,35,40,<0.01\n007,40,45,\n',
    });
    expect(issues.map(({ table, line, kind }) => `${table}${line} ${kind}`).sort()).toEqual([
      'c3 other fault',
      'i3 overlap',
      'i4 gap',
      'i5 impossible density',
      'i6 unmatched name',
      'i7 other fault',
    ]);
    expect(holes[0].samples.map(({ value }) => value)).toEqual([2.7, 2.8, 2.9]);
  });

  it('takes units from titles and from a row of units, with decimal commas', async () => {
    const { holes } = await read({ collars, i: 'Report\nHole;From;To;Density\n;ft;ft;kg/m3\na;10,0;20,5;2700,5\n' });
    const { from, to, value: density } = holes[0].samples[0];
    expect(greatestDifference([from, to, density], [3.048, 6.2484, 2.7005])).toBeLessThan(1e-9);
  });

  it('gives rock types their values, and names those that have none', async () => {
    const { holes, valueless } = await read({
      collars,
      log: 'hole,from,to,lithology\nA,0,10,Gabbro\nA,10,20,till\n',
      rocks: 'rock,density,min,max\ngabbro,3,2.9,3.1\n',
    });
    expect(holes[0].samples).toEqual([{ from: 0, to: 10, value: 3, range: [2.9, 3.1] }]);
    expect(valueless).toEqual(['till']);
  });

  it('reads a log in feet and kg/m³ that rises, from the rig floor', async () => {
    const [{ samples }] = (await read({ collars, log: LAS })).holes;
    expect(
      greatestDifference(
        samples.flatMap(({ from, value }) => [from, value]),
        [3.048, 2.5, 30.48, 2.7],
      ),
    ).toBeLessThan(1e-9);
    expect(samples).toHaveLength(2);
  });

  it('refuses contrasts, and a row with a stray separator', async () => {
    await expect(read({ collars, i: 'hole,depth,density\nA,5,0.3\n' })).rejects.toThrow('add the background density');
    await expect(read({ collars, i: 'hole,depth,density\nA,5,2.7\nA,6,2,7\n' })).rejects.toThrow(
      'i, line 3: this row has 4 cells',
    );
  });
});

it('reads or refuses any damaged table, and never gives a position that is not a number', async () => {
  const texts = {
    collars,
    s: 'hole,depth,azimuth,dip\nA,0,90,-60\nA,50,95,-58\n',
    i: 'hole,from,to,sg\nA,0,10,2.7\n',
    log: LAS,
  };
  const junk = fc.oneof(fc.string({ maxLength: 4 }), fc.constantFrom('\n', ',', '"', '~A\n', '-', '1e99'));
  const damage = fc.asyncProperty(
    fc.constantFrom(...Object.keys(texts)),
    fc.nat(160),
    fc.nat(8),
    junk,
    async (key, at, cut, text) => {
      const place = at % texts[key].length;
      const result = await read({
        ...texts,
        [key]: texts[key].slice(0, place) + text + texts[key].slice(place + cut),
      }).catch((error) => error);
      if (result instanceof Error) expect(result).toBeInstanceOf(InputError);
      else expect(result.holes.flatMap(endOf).every(Number.isFinite)).toBe(true);
    },
  );
  await fc.assert(damage, { numRuns: 600 });
});

it('tells drill tables from surveys and terrain', async () => {
  const files = filesOf({
    collars,
    log: LAS,
    survey: 'id,x,y,z,gz\nA,1,2,3,4\n',
    ground: 'x,y,z\n1,2,3\n',
    cube: 'v 0 0 0\n',
  });
  expect(await CONSTRAINT_JOBS.recognizeFiles(files)).toEqual(['holes', 'holes', 'other', 'other', 'surface']);
});

describe('susceptibilities', () => {
  const valuesOf = ({ holes }) => holes[0].susceptibilities.map(({ value }) => value);
  const titled = (title, choices?) => read({ collars, i: `hole,depth,${title}\nA,5,0.5\n` }, choices);

  it.each([
    [1, ['Susceptibility (SI)', 'sus_SI', 'k (SI)', 'MagSusSI', 'Magnetic susceptibility [SI units]']],
    [1e-3, ['magsus_si_e3', 'MagSus (10^-3 SI)', 'Susc x10-3 SI', 'mag sus (×10⁻³ SI)', 'sus (mSI)', 'MS (SI x 1000)']],
    [1e-3, ['susc (0.001 SI)', 'susc_1e-3SI', 'MagSus_SIx10_3', 'sus (milli SI)', 'magsus_SIe-3']],
    [1e-5, ['MAGSUS_SI_E-5', 'kappa (1E-05 SI)', 'Susc (SI*10e-5)', 'Susc (10−5 SI)']],
    [1e-6, ['sus (µSI)', 'sus (1e-6 SI)']],
    [4 * Math.PI, ['susceptibility_cgs', 'Susc (emu/cm3)']],
    [4e-6 * Math.PI, ['Susc (10^-6 cgs)', 'sus (micro cgs)']],
  ])('are multiplied by %f under %j', async (factor, titles) => {
    for (const title of titles) expect(valuesOf(await titled(title))[0] / factor, title).toBeCloseTo(0.5, 12);
  });

  it.each([
    'magsus',
    'Susc (10^-4 SI)',
    'Susc (1e-8 m3/kg SI)',
    'magsus_e3',
    'log sus SI',
    'sus2 SI',
    'sus (SI x 100)',
  ])('under "%s" need their unit to be given', async (title) => {
    await expect(titled(title)).rejects.toThrow(`i: the unit of ${title} is not stated`);
    expect(valuesOf(await titled(title, { susceptibilityUnit: '1e-5SI' }))).toEqual([5e-6]);
  });

  it('of no stated unit do not keep out the densities beside them, and potassium is not one', async () => {
    const found = await read({ collars, i: 'hole,from,to,sg,K,magsus\nA,0,5,2.7,1.2,30\n' });
    expect([found.holes[0].samples.length, valuesOf(found)]).toEqual([1, []]);
    expect(found.warnings.join()).toContain('the unit of magsus is not stated, so it is left out');
  });

  it('come from a row of units, and from a log', async () => {
    expect(valuesOf(await read({ collars, i: 'hole,depth,sus\n,m,10-3 SI\nA,5,20\n' }))).toEqual([0.02]);
    const log = await read({ collars, log: LAS.replace('GR.API', 'MSUS.1E-3SI') });
    expect([valuesOf(log), log.holes[0].samples.length]).toEqual([[0.005, 0.005, 0.005], 2]);
  });

  it('of a rock type stand in where none was measured, whatever the density', async () => {
    const { holes } = await read({
      collars,
      i: 'hole,from,to,rock,sg,sus (SI)\nA,0,10,gabbro,3.05,\nA,10,20,gabbro,,0.04\nA,20,30,quartz,,\n',
      rocks: 'rock,density,min,max,sus (1e-3 SI),sus min,sus max\ngabbro,3,2.9,3.1,20,10,50\nquartz,,,,0,,\n',
    });
    expect(holes[0].samples.map(({ value }) => value)).toEqual([3.05, 3]);
    expect(holes[0].susceptibilities).toEqual([
      { from: 0, to: 10, value: 0.02, range: [0.01, 0.05] },
      { from: 10, to: 20, value: 0.04 },
      { from: 20, to: 30, value: 0, range: [0, 0] },
    ]);
  });

  it('are refused where no rock could have them', async () => {
    await expect(read({ collars, i: 'hole,depth,sus_SI\nA,5,350\n' })).rejects.toThrow('is a possible susceptibility');
  });
});

describe.skipIf(!SAMPLES)('public holes', () => {
  const from = (folder, names, choices?) =>
    read(
      names.map((name) => sampleFile(`${folder}/${name}`)),
      choices,
    );
  const densities = ({ holes }) => holes.flatMap(({ samples }) => samples.map(({ value }) => value));
  const meanOf = (values) => values.reduce((sum, value) => sum + value) / values.length;

  it('Carbo Creek ends where it should', async () => {
    const names = ['collars.csv', 'survey.csv', 'density.csv', 'magsus.csv'];
    const found = await from('drill-carbo-creek', names);
    expect(greatestDifference(endOf(found.holes[0]), [452940.3, 7552431.9, -30.0])).toBeLessThan(0.05);
    expect([densities(found).length, meanOf(densities(found)).toFixed(5)]).toEqual([244, '2.61627']);
    expect(found.crs).toContain('EPSG:28354');
    expect(found.tables.map(({ role }) => role)).toEqual(['collars', 'deviations', 'intervals', 'intervals']);
    const magnetic = found.holes.flatMap(({ susceptibilities }) => susceptibilities.map(({ value }) => value));
    expect([magnetic.length, (1000 * meanOf(magnetic)).toFixed(6)]).toEqual([731, '0.109576']);
  });

  it('Little Sandy Creek ends where it should, by grid or by true azimuths', async () => {
    for (const azimuth of ['azimuth_grid', 'azimuth_true']) {
      const found = await from('drill-little-sandy-creek', ['collars.csv', 'survey.csv', 'sg.csv'], {
        columns: { azimuth },
      });
      expect(greatestDifference(endOf(found.holes[2]), [457977.1, 7563549.2, -13.6])).toBeLessThan(0.06);
      expect(densities(found)).toHaveLength(34);
    }
  });

  it('Babbitt goes down, in feet, without its placeholder depths', async () => {
    const { holes, issues } = await from('drill-babbitt', ['collar_BABBITT.csv', 'survey_BABBITT.csv'], {
      lengthUnit: 'ft',
    });
    expect(holes).toHaveLength(399);
    expect(holes[0].collar[2]).toBeCloseTo(484.632);
    expect(holes.every((hole) => endOf(hole)[2] <= hole.collar[2] && hole.length <= 2700 * 0.3048)).toBe(true);
    expect(issues.filter(({ text }) => text.includes('impossible'))).toHaveLength(70);
  });

  it('the workbooks have names that do not match', async () => {
    const found = await from('drill-xlsx', ['borehole_collar.xlsx', 'borehole_survey.xlsx', 'borehole_density.xlsx']);
    expect(found.holes.map(({ name, length, samples }) => [name, length, samples.length])).toEqual([
      ['foo', 508.4, 50],
      ['bar', 343.6, 29],
    ]);
    expect(found.issues.map(({ text }) => text).join()).toMatch(/"ELV-01" has no collar.*"ELV-02" has no collar/);
    expect(found.tables[1].dip).toBe('from-vertical');
  });

  it('the wrapped log finds its collar above the deviations', async () => {
    const found = await from('las', ['P-135_out.LAS', 'P-135_deviation_survey.xlsx']);
    expect(found.holes).toMatchObject([{ name: 'P-135', collar: [420980, 5056480, 123], deviations: { length: 19 } }]);
    expect([densities(found).length, meanOf(densities(found)).toFixed(5)]).toEqual([4951 - 249, '2.59353']);
    expect(await inspectDrillTable(sampleFile('las/P-135_out.LAS'))).toMatchObject({ kind: 'holes', count: 4951 });
  });
});
