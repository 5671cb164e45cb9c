import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '#engine/base/input-error';
import { pointsFrom } from '#engine/geometry/points';
import { degreesOf, exportCrs } from '#main/workflows/export/export-crs';
import { stationMove } from '#main/workflows/import/moves';
import { interpretHoles } from '#main/workflows/read/hole-import';
import { inspectFile, parseFile } from '#main/workflows/read/parse-file';
import { DATUM_CASES, esriGeographic, esriProjected, NAD27, US_FOOT } from '#test/datum-cases';
import { findCrs } from './crs-catalogue';
import { formerShiftWarnings } from './former-shifts';
import { transformation } from './transformation';

const file = (name, text, companions?) => ({ name, bytes: Buffer.from(text), companions });
const table = (header, ...rows) => file('a.csv', [header, ...rows].join('\n'));
const survey = ([x, y], step = 100) =>
  table('x,y,z,gz', [x, y, 500, 1], [x + step, y + step, 510, 2], [x, y + step, 505, 3]);
const first = ({ arrays: { x, y } }) => [x[0], y[0]];
const near = (point, digits = 0) => point.map((value) => expect.closeTo(value, digits));
const detail = ({ details }, label) => Object.fromEntries(details ?? [])[label];
const moved = async (from, to, point) => (await transformation(findCrs(from), findCrs(to), point)).forward(point);

describe.each(DATUM_CASES)('from $from to $to', ({ from, to, given, right, digits, shift, prj }) => {
  it('a survey lands where PROJ puts it, and says by which shift', async () => {
    const parsed = await parseFile(survey(given), { choices: { crs: from, toCrs: to } });
    expect(first(parsed)).toEqual(near(right, digits));
    expect(parsed.inspection.warnings).toEqual([]);
    expect(detail(await inspectFile(survey(given), { choices: { crs: from, toCrs: to } }), 'Datum shift')).toContain(
      shift,
    );
  });

  it("so does terrain with Esri's .prj", async () => {
    const grid = `ncols 2\nnrows 1\nxllcenter ${given[0]}\nyllcenter ${given[1]}\ncellsize 30\n400 410\n`;
    const reading = { kind: 'terrain', choices: { heightUnit: 'm' }, workingCrs: to };
    const parsed = await parseFile(file('a.asc', grid, [file('A.PRJ', prj)]), reading);
    expect(first(parsed)).toEqual(near(right, digits));
    expect(parsed.choices.crs).toContain(`${from} `);
  });

  it('and a collar', async () => {
    const holes = await interpretHoles({
      file: file('collars.csv', `hole,east,north,rl,depth\nA,${given},500,100\n`, [
        file('assays.csv', 'hole,from,to,density\nA,0,10,2.7\n'),
      ]),
      choices: { crs: from },
      workingCrs: to,
    });
    const parsed = await holes.parse();
    expect(first(parsed)).toEqual(near(right, digits));
    expect(detail(parsed.inspection, 'Datum shift')).toContain(shift);
  });
});

it('exports the same place from either datum', async () => {
  const { from, to, given, right } = DATUM_CASES[2];
  const warnings = [];
  const [[old], [now]] = [
    await degreesOf(pointsFrom([given]), from, warnings),
    await degreesOf(pointsFrom([right]), to, []),
  ];
  expect(old).toEqual(near(now, 5));
  expect(warnings).toEqual([]);
});

// From PROJ 9.9, with no grids.
it.each([
  ['NAD27 in Alaska', '4267', '4326', [-150, 64], [-150.00244036, 63.99950039]],
  ['NAD27 in Pennsylvania', '4267', '4326', [-80, 40], [-79.9997669, 40.00002557]],
  ['PSAD56 in Peru', '4248', '4326', [-75, -12], [-75.00205872, -12.00346965]],
  ['rotations in the coordinate frame convention', '4289', '4326', [5.4, 52.1], [5.3995626, 52.09901831]],
  ['offsets of longitude and latitude', '4120', '4121', [23, 38], [23.00007778, 37.99837222]],
  ['rotations about a pivot', '4247', '4189', [-66, 8], [-66.0018224, 7.99682243]],
])('takes the shift for %s', async (_, from, to, point, right) => {
  expect(await moved(from, to, point)).toEqual(near(right, 7));
});

it('comes back to where it started', async () => {
  const offset = fc.integer({ min: -50_000, max: 50_000 });
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(...DATUM_CASES), offset, offset, async ({ from, to, right }, east, north) => {
      const { forward, inverse } = await transformation(findCrs(to), findCrs(from), right);
      const point = [right[0] + east, right[1] + north];
      expect(inverse(forward(point))).toEqual(near(point, 3));
    }),
    { seed: 1, numRuns: 50 },
  );
});

it('shifts a whole survey alike where the areas of two shifts meet', async () => {
  // The shift for the western United States ends at 49.05°.
  const rows = Array.from({ length: 21 }, (_, i) => [-110, 49 + i / 200, 900, i]);
  const { y } = (await parseFile(table('lon,lat,z,gz', ...rows), { choices: { crs: 'NAD27' } })).arrays;
  for (let i = 2; i < y.length; i++) expect(y[i] - y[i - 1]).toBeCloseTo(y[1] - y[0], 1);
});

it('says when no shift is known, and when the place is outside the area of any', async () => {
  const warningsOf = async (crs, lon, lat) =>
    (await parseFile(table('lon,lat,z,gz', [lon, lat, 9, 1], [lon + 0.01, lat, 9, 2]), { choices: { crs } })).inspection
      .warnings;
  expect(await warningsOf('EPSG:4700', 104, 40)).toEqual([
    expect.stringMatching(/no datum shift from .* is known.*hundreds of metres/),
  ]);
  expect(await warningsOf('EPSG:4203', 170, -30)).toEqual([expect.stringMatching(/km outside the area/)]);
});

describe('a system that is described by its parameters', () => {
  const ALBERS = esriProjected(
    'Basin',
    NAD27,
    'Albers',
    {
      False_Easting: 0,
      Central_Meridian: -110,
      Standard_Parallel_1: 35,
      Standard_Parallel_2: 41,
      Latitude_Of_Origin: 30,
    },
    US_FOOT,
  );

  it('is used though it has no code, and can be worked in', async () => {
    const point = [10_000, 3_000_000];
    const converted = await parseFile(survey(point), { choices: { crs: ALBERS, toCrs: '32612' } });
    expect(first(converted)).toEqual(near([590_480.48, 4_234_817.05], 1));
    const { crs } = (await parseFile(survey(point), { choices: { crs: ALBERS } })).inspection;
    expect(crs).toBe('+proj=aea +lat_0=30 +lon_0=-110 +lat_1=35 +lat_2=41 +units=us-ft +datum=NAD27');
    expect(findCrs(crs)).toEqual(findCrs(ALBERS));
    expect(exportCrs(crs)).toMatchObject({ code: 0, wkt: undefined });
  });

  it('goes by its parameters where its name says otherwise', () => {
    expect(findCrs(DATUM_CASES[2].prj.replace('-117', '-111')).code).toBe(26712);
  });

  it.each([
    ['+proj=utm +zone=54 +south +datum=WGS84', 32754],
    ['GEOGCS["Australia",DATUM["GDA94",SPHEROID["GRS80",6378137,298.257222101]],PRIMEM["Greenwich",0]]', 4283],
    ['Projection UTM\nZone 11\nDatum NAD27\nZunits NO\nUnits METERS\nParameters', 26711],
    [`COMPD_CS["both",${DATUM_CASES[0].prj},VERT_CS["AHD",UNIT["metre",1],AUTHORITY["EPSG","5711"]]]`, 20354],
    [
      esriProjected('WGS_1984_Web_Mercator_Auxiliary_Sphere', NAD27, 'Mercator_Auxiliary_Sphere', { False_Easting: 0 }),
      3857,
    ],
    [
      `PROJCRS["x",BASEGEOGCRS["NAD27",DATUM["North American Datum 1927",ELLIPSOID["Clarke",6378206.4,294.9787]]],
      CONVERSION["y",METHOD["Transverse Mercator"],PARAMETER["Longitude of natural origin",-117,ANGLEUNIT["degree",0.0174532925199433]],
      PARAMETER["Scale factor at natural origin",0.9996],PARAMETER["False easting",500,LENGTHUNIT["km",1000]]],
      CS[Cartesian,2],AXIS["E",east,LENGTHUNIT["metre",1]]]`,
      26711,
    ],
  ])('is known by its code, case %#', (text, code) => expect(findCrs(text).code).toBe(code));

  it('takes its own shift if its datum is unlisted', async () => {
    const mine = (shift) => esriGeographic('Mine', `SPHEROID["Clarke",6378206.4,294.9786982]${shift}`);
    expect(await moved(mine(',TOWGS84[-8,159,175]'), '4326', [-117, 39])).toEqual(
      near(await moved('4267', '4326', [-117, 39]), 8),
    );
    expect((await transformation(findCrs(mine('')), findCrs('4326'), [-117, 39])).warning).toContain('no datum shift');
  });

  it('is refused if its method or a parameter is not known', () => {
    for (const text of [ALBERS.replace('"Albers"', '"Fuller"'), ALBERS.replace('Central_Meridian', 'Twist')])
      expect(() => findCrs(text)).toThrow('The projection of "Basin" is not one that Plumbline knows');
  });

  it('gives a system or a refusal for any damage', () => {
    const damage = fc.tuple(
      fc.constantFrom(...DATUM_CASES),
      fc.nat(450),
      fc.nat(20),
      fc.constantFrom(...'[]",0-e ', ''),
    );
    fc.assert(
      fc.property(damage, ([{ prj }, at, length, mark]) => {
        try {
          const crs = findCrs(prj.slice(0, at) + mark + prj.slice(at + length));
          expect(findCrs(crs.label).definition).toBe(crs.definition);
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
        }
      }),
      { seed: 1, numRuns: 300 },
    );
  });
});

describe('heights above the ellipsoid', () => {
  // The first of the points that are published with EGM96 has an undulation of −31.628 m.
  const [lon, lat] = [269.779155, 38.628155];
  const flight = table('lon,lat,z,dem,gz', [lon, lat, 300, 100, 1], [lon + 0.01, lat, 300, 100, 2]);

  it('are brought to sea level when that is asked, with the ground under them', async () => {
    const { arrays, inspection } = await parseFile(flight, { choices: { ellipsoidalHeights: true } });
    expect([arrays.z[0], arrays.ground[0]]).toEqual(near([331.628, 131.628], 1));
    expect(detail(inspection, 'Geoid')).toContain('EGM96, -31.6 m');
    expect((await parseFile(flight)).arrays.z[0]).toBe(300);
  });

  it('as are those of terrain and of collars', async () => {
    const choices = { ellipsoidalHeights: true };
    const terrain = await parseFile(table('lon,lat,z', [lon, lat, 100], [lon + 0.01, lat, 100]), {
      kind: 'terrain',
      choices,
    });
    const collars = file('collars.csv', `hole,longitude,latitude,rl,depth\nA,${lon - 360},${lat},100,50\n`, [
      file('assays.csv', 'hole,from,to,density\nA,0,10,2.7\n'),
    ]);
    const holes = await (await interpretHoles({ file: collars, choices })).parse();
    expect([terrain.arrays.z[0], holes.arrays.z[0]]).toEqual(near([131.628, 131.628], 1));
  });

  it('need a coordinate system', async () => {
    await expect(parseFile(survey([0, 0]), { choices: { ellipsoidalHeights: true } })).rejects.toThrow('(--crs)');
  });
});

it.each([
  ['an ordinary survey', [500_000, 7e6], 200_000, []],
  [
    'a wide one',
    [200_000, 7e6],
    800_000,
    [/800 km across, which is too wide for a flat model: its edges lie 13 km below/],
  ],
  ['one far outside its zone', [1_800_000, 7e6], 1000, [/distorts its lengths by up to 2\.1%/]],
])('says whether %s suits a flat projection', async (_, corner, width, warnings) => {
  const { inspection } = await parseFile(survey(corner, width), { choices: { crs: '32735' } });
  expect(inspection.warnings).toEqual(warnings.map((pattern) => expect.stringMatching(pattern)));
});

describe('a stored survey that was converted with no datum shift', async () => {
  const { from, to, given, right } = DATUM_CASES[0];
  const now = await parseFile(survey(given, 5000), { choices: { crs: from, toCrs: to } });
  const stored = { ...now, name: 'a.csv', inspection: { ...now.inspection, details: undefined } };

  it('is warned of until it is read again', () => {
    expect(formerShiftWarnings(stored)).toEqual([expect.stringContaining('from AGD84 to GDA94 by an earlier')]);
    expect(formerShiftWarnings({ ...now, name: 'a.csv' })).toEqual([]);
    expect(formerShiftWarnings({ ...stored, choices: { crs: 'EPSG:32754' } })).toEqual([]);
  });

  it('takes what was drawn around its stations with it', async () => {
    const plan = (await parseFile(survey(given, 5000))).arrays;
    const { move, isIdentity } = await stationMove({ data: stored, plan }, { data: now, plan: now.arrays });
    expect([isIdentity, move(given)]).toEqual([false, near(right)]);
    expect((await stationMove({ data: now, plan: now.arrays }, { data: now, plan: now.arrays })).isIdentity).toBe(true);
  });
});
