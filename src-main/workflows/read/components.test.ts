import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { kernelOf } from '#engine/forward/fields/magnetic';
import { prismField } from '#engine/forward/fields/prism-field';
import { pointsFrom } from '#engine/geometry/points';
import { AXES } from '#main/contract/imports';
import { componentNamed } from '#main/formats/columns/component-names';
import { readSource } from '#main/runtime/source-files';
import { EngineCache } from '#main/runtime/engine-cache';
import { assembleInputs } from '#main/workflows/inputs/stored-inputs';
import { greatestDifference, plan, pool } from '#test/engine';
import { samplePath, SAMPLES } from '#test/samples';
import { readBase } from './base-station';
import { parseFile } from './parse-file';

const fileOf = (text, name = 'survey.csv') => ({ name, bytes: new TextEncoder().encode(text) });

async function surveysOf(file, choices = {}, steps = undefined) {
  const parsed = await parseFile(typeof file === 'string' ? fileOf(file) : file, { choices });
  const { surveys } = assembleInputs([{ ...parsed, steps, name: 'survey', identity: '' }], new EngineCache());
  const byComponent = Object.fromEntries(surveys.map((survey) => [survey.component, survey]));
  const firsts = (key) => Object.fromEntries(surveys.map((survey) => [survey.component, survey[key]?.[0]]));
  return {
    surveys,
    ...byComponent,
    values: firsts('values'),
    sd: firsts('deviations'),
    warnings: parsed.inspection.warnings.join('\n'),
  };
}

it.each([
  ['gzz', 'Gzz T_ZZ TC_Tzz_100 GDD_Fourier_2p67 gDD g_zz vgg_eotvos'],
  ['gxy', 'gxy Tyx GNE A_NE_2p67 g_en'],
  ['guv', 'guv GUV_2p67 B_UV_0 UV'],
  ['tmi', 'TMI mag MAG_LEV MAGCOMP total_field_anomaly_nt aeromag TMI_RTP value(nT)'],
  ['gz', 'gz Bouguer magma_chamber_gravity'],
  [undefined, 'value magnitude Magdalena lat_dd GND_ELEV mag_sus azimuth_mag ten'],
])('takes as %s the names %s', (component, names) => {
  for (const name of names.split(' ')) expect([name, componentNamed(name)?.component]).toEqual([name, component]);
});

describe('gradients', () => {
  const stations = pointsFrom(Array.from({ length: 144 }, (_, i) => [50 * (i % 12), 50 * Math.floor(i / 12), 10]));
  const body = { origin: [150, 280, -60], dx: [200], dy: [90], dz: [100] };
  const PAIRS = ['xx', 'xy', 'xz', 'yy', 'yz', 'zz'];
  const truth = Object.fromEntries(
    PAIRS.map((pair) => [pair, prismField(pool, kernelOf(`g${pair}`), body, [0.5], stations)]),
  );
  const DIRECTIONS = { E: [1, 0, 0], W: [-1, 0, 0], N: [0, 1, 0], S: [0, -1, 0], D: [0, 0, 1], U: [0, 0, -1] };

  /** Each column is uᵀTv, for its two axes u and v. */
  function tableIn(axes, pairs) {
    const tensor = (i, a, b) => truth[['xyz'[a], 'xyz'[b]].sort().join('')][i];
    const cell = (i, pair) => {
      const [u, v] = [...pair].map((letter) => DIRECTIONS[axes['xyz'.indexOf(letter)]]);
      return u.reduce((sum, ua, a) => sum + ua * v.reduce((inner, vb, b) => inner + vb * tensor(i, a, b), 0), 0);
    };
    const rows = Array.from(stations.x, (x, i) => [x, stations.y[i], 10, ...pairs.map((pair) => cell(i, pair))]);
    return [['x', 'y', 'z', ...pairs.map((pair) => `T${pair}`)], ...rows].join('\n');
  }

  it('are the same from any set of components in any axes', () =>
    fc.assert(
      fc.asyncProperty(fc.constantFrom(...AXES), fc.shuffledSubarray(PAIRS, { minLength: 1 }), async (axes, pairs) => {
        const { surveys, warnings } = await surveysOf(tableIn(axes, pairs), { axes });
        expect([surveys.length, warnings]).toEqual([pairs.length, '']);
        for (const { component, values, file } of surveys)
          expect([greatestDifference(values, truth[component.slice(1)]), file.index]).toEqual([0, 0]);
      }),
      { numRuns: 40 },
    ));

  it.each(AXES.slice(1))('in %s are not taken in other axes in silence', async (axes) => {
    const text = tableIn(axes, PAIRS);
    await expect(surveysOf(text)).rejects.toThrow(new RegExp(`does not state the axes.*\\(--axes ${axes}\\)`));
    await expect(surveysOf(text.replaceAll('T', 'g'))).rejects.toThrow(`do in ${axes}`);
    expect((await surveysOf(text, { axes: 'END' })).warnings).toContain(`(--axes ${axes})`);
  });

  it('are north, east and down in a UBC-GIF file, with the errors after the readings', async () => {
    const { values, sd, warnings } = await surveysOf('datacomp=xx, xz uv,ne\n1\n0 0 5  1 2 3 4  .1 .2 .3 .4\n');
    expect([values, sd, warnings]).toEqual([
      { gyy: 1, gyz: 2, guv: 3, gxy: 4 },
      { gyy: 0.1, gyz: 0.2, guv: 0.3, gxy: 0.4 },
      '',
    ]);
    await expect(surveysOf('datacomp=xx,zz\n1\n0 0 5 1 2 3\n')).rejects.toThrow('line 1: it lists 2 components');
    await expect(surveysOf('datacomp=ka,kc\n1\n0 0 5 90 1 2\n')).rejects.toThrow("aircraft's heading");
  });

  it('with compass names need no axes, and come from one reduction density', async () => {
    const text = 'x,y,z,GNE_0,GUV_0,GND_2p67,GNE_2p67,GUV_2p67,GUV_2p20,GDD_2p67,sd\n0,0,5,1,2,3,4,5,6,7,9\n';
    for (const axes of [undefined, 'NED', 'ENU']) {
      const { values, sd, warnings } = await surveysOf(text, { axes });
      expect([values, sd.guv]).toEqual([{ gzz: 7, gxy: 4, guv: 5, gyz: 3 }, 9]);
      expect(warnings).not.toContain('axes');
    }
  });

  it('take their units, and leave out a station that lacks one of them', async () => {
    const text = 'x,y,z,gxy (mGal/km),gzz (mGal/km),gxy_sd,gzz_sd (E)\n0,0,5,,1,1,1\n9,0,5,2,3,0.1,4\n';
    const { values, sd, warnings } = await surveysOf(text, { gravityUnit: 'uGal' });
    expect([values, sd]).toEqual([
      { gzz: 30, gxy: 20 },
      { gzz: 4, gxy: 1 },
    ]);
    expect(warnings).toContain('skipped 1 row');
    await expect(surveysOf('x,y,z,gxy,gzz\n0,0,5,(1),2\n')).rejects.toThrow('in gxy is not a number');
    expect((await surveysOf(text, { component: 'gxy' })).sd).toEqual({ gxy: 1 });
  });

  it.skipIf(!SAMPLES)("are turned to Plumbline's axes at UBC-GIF's telling station", async () => {
    const { surveys } = await surveysOf(readSource(samplePath('ubc-block/ggfor3d.gg')));
    const at = surveys[0].stations.x.findIndex((x, i) => x === 200 && surveys[0].stations.y[i] === 100);
    const found = Object.fromEntries(surveys.map(({ component, values }) => [component, values[at]]));
    expect(found).toMatchObject({ gxx: -0.1609502, gyy: -0.8003459, gxz: -1.307127, gyz: -0.6467965 });
  });
});

describe('the inducing field', () => {
  const rows = [0, 1, 2, 3].map((i) => [18 + 0.002 * (i & 1), 60 + 0.001 * (i >> 1), 50, 10 * i]);
  const inDegrees = `lon,lat,z,tmi,date\n${rows.map((row) => `${row},19900702`).join('\n')}`;
  const ubc = (along = '65 25 1') => `65 25 50000\n${along}\n2\n667000 6655000 5 1\n667100 6655100 5 2\n`;
  const used = ({ surveys }, settings = {}) => plan({ surveys }, settings).problem.channels[0].field;

  it("is the IGRF on the file's date, turned to grid north", async () => {
    const read = await surveysOf(inDegrees, { toCrs: 'EPSG:32633' });
    expect(read.tmi.field.source).toBe('the IGRF-14 for 1990.5');
    // 3° east of the meridian of zone 33 at 60° N, grid north lies 2.6° east of true north.
    expect(read.tmi.convergence).toBeCloseTo(2.6, 2);
    expect(used(read).declination).toBeCloseTo(read.tmi.field.declination - 2.6, 2);
    expect((await surveysOf(inDegrees.replace('date', 'job'))).warnings).toContain('has no date');
  });

  it("of a UBC-GIF file is from that file's own north, and gives way to the user's", async () => {
    for (const crs of [undefined, 'EPSG:32633'])
      expect(used(await surveysOf(ubc(), { crs })).declination).toBeCloseTo(25, 6);
    const mineGrid = [
      [0, 0, 0, 0],
      [0, 100, 100, 0],
    ];
    expect(used(await surveysOf(ubc(), { mineGrid })).declination).toBeCloseTo(115, 6);
    expect(used(await surveysOf(ubc(), { field: [3e4, -20, 5] }))).toEqual({
      intensity: 3e4,
      inclination: -20,
      declination: 5,
    });
    await expect(surveysOf(ubc(), { field: [65, 25, 5e4] })).rejects.toThrow('Give the strength in nT, then');
    await expect(surveysOf(ubc('90 0 1'))).rejects.toThrow('line 2: the readings are taken along another direction');
  });

  it('is vertical for readings at the pole, whatever the run sets', async () => {
    const read = await surveysOf(inDegrees.replace('tmi', 'TMI_RTP'));
    expect(read.warnings).toContain('as reduced to the pole');
    expect(used(read, { field: [4e4, 30, 10] })).toMatchObject({ intensity: 4e4, inclination: 90 });
  });

  it.skipIf(!SAMPLES)("leaves Muppet Town's anomaly as its contractor found it, but for a level", async () => {
    const file = readSource(samplePath('aseg-gdf2/Example_AeroMag_MuppetTown_2009.dat'));
    const choices = { crs: 'EPSG:28355', columns: { value: 'MAGCOMP' } };
    const own = (await surveysOf(file, choices, [{ type: 'diurnal' }, { type: 'igrf' }])).tmi.values;
    const theirs = (
      await surveysOf(file, { ...choices, columns: { value: 'IGRF' }, component: 'tmi' }, [{ type: 'igrf' }])
    ).tmi.values;
    expect(Math.max(...theirs) - Math.min(...theirs)).toBeLessThan(1);
    expect(Math.abs(own[0] - 334.758)).toBeLessThan(50);
  });
});

it('gives each survey its own placement and flying height', async () => {
  const text = 'hole,x,y,z,gz\nA,0,0,-10,1\nA,0,0,-20,2\n';
  expect((await surveysOf(text, { clearance: 80 })).gz).toMatchObject({ placement: 'airborne', clearance: 80 });
  await expect(surveysOf(text, { placement: 'ground', clearance: 80 })).rejects.toThrow('no flying height');
  await expect(surveysOf(text, { placement: 'borehole' }, [{ type: 'bouguer' }])).rejects.toThrow('down a borehole');
});

it("reads a base station's record in order, without its gaps", async () => {
  const text =
    'Date;Time;Field;Quality\n2024-03-31;10:01:00;50001,5;99\n2024-03-31;10:00:00;50000,5;99\n2024-03-31;10:02:00;99999;0\n';
  const start = Date.UTC(2024, 2, 31, 10);
  expect(await readBase(fileOf(text))).toEqual([
    [start, 50_000.5],
    [start + 60_000, 50_001.5],
  ]);
  for (const bare of [
    'datetime,F\n2024-03-31T10:00:00Z,50000.5\n2024-03-31T10:01:00Z,50001.5',
    'site date time mag\nB 31-Mar-2024 10:00 50000.5\nB 31-Mar-2024 10:01 50001.5',
  ])
    expect(await readBase(fileOf(bare))).toEqual(await readBase(fileOf(text)));
  await expect(readBase(fileOf('n,field\n1,50000\n2,50001\n'))).rejects.toThrow('has no times');
});
