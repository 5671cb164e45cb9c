import { existsSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { nodeAt } from '#engine/geometry/grid';
import { sampleFile, samplePath, SAMPLES } from '#test/samples';
import { companionNames } from '../open-file';
import { readGrid } from '.';

const read = (path) => {
  const file = sampleFile(path);
  const companions = companionNames(file)
    .map((name) => path.replace(/[^/]+$/, name))
    .filter((path) => existsSync(samplePath(path)))
    .map(sampleFile);
  return readGrid({ ...file, companions });
};

/** Columns, rows, spacing, south-west node, blanks, least, greatest, mean, and where the greatest is. */
function summary(grid) {
  const known = grid.values.filter((value) => !Number.isNaN(value)).sort();
  const peak = grid.values.indexOf(known.at(-1));
  return [
    ...[grid.columns, grid.rows, grid.spacing[0], ...grid.origin, grid.values.length - known.length],
    ...[known[0], known.at(-1), known.reduce((sum, value) => sum + value) / known.length],
    ...nodeAt(grid, peak % grid.columns, Math.floor(peak / grid.columns)),
  ];
}

const OM = '50 49 1 1 -24 655 -0.992866 45.259262 9.782934';
const SUMMARIES = {
  'canobie/FSF_GDD_2p67_final.ERS': '301 381 200 442400 7803800 1 -43.7726 71.2350 -0.543276 487400 7877800',
  'canobie/FSF_gD_2P67_final.ERS': '301 381 200 442400 7803800 1 -215.8532 473.0869 128.1502',
  'geosoft-grd/om_expected.nc': `${OM} 40 4`,
  'geosoft-grd/om_rotate.grd': `${OM} 48.775 -19.251`,
  'geosoft-grd/Wittichica Creek Residual Total Field.grd':
    '224 223 50 405800 6087600 512 -629.0019 1595.0190 -200.0093 414500 6092950',
  'geosoft-grd/Wittichica DEM.grd': '486 485 25 405300 6087125 11090 877.4373 1467.0897 1114.3254 408650 6096325',
  'gxf/g2_101_104_49_52_2kba.gxf': '132 182 2000 -872000 -1482000 259 -78.636 -3.626 -49.99572 -648000 -1152000',
  'surfer/elevation_surfer.GRD': '199 126 25 336575 6160350 4875 88.0617 339.3452 167.9530 337625 6163375',
  'surfer/surfer-grid.grd': '222 182 5000 0 0 0 -251.926 175.437 -26.81463 290000 0',
  'esri-ascii/vd2.asc': '5 9 100 0 0 3 10 130 70.7143 400 0',
  'esri-ascii/west_bijou_gully.asc': '43 89 3 559706.5 4380221.5 2739 1680.779 1725.433 1708.478 559790.5 4380479.5',
  'geotiff/dtm_rp.tif': '228 168 238.49586 495486.81 7485098.55 25 406 1125 568.3826 531738.18 7515864.51',
  'bushveld/bushveld-topography.nc': '419 240 0.016667 25.016667 -27 0 90 2250 1107.412 30.15 -25.216667',
};

describe.skipIf(!SAMPLES)('sample grids', () => {
  it.each(Object.entries(SUMMARIES))('reads %s', async (path, expected) => {
    const { grid, warnings } = await read(path);
    const found = summary(grid);
    expected.split(' ').forEach((figure, i) => {
      expect(found[i], `figure ${i + 1}`).toBeCloseTo(Number(figure), figure.split('.')[1]?.length ?? 6);
    });
    expect(grid.spacing[1] / grid.spacing[0]).toBeCloseTo(1, 6);
    expect(warnings).toEqual([]);
  });

  it.each([
    ['byte', 0.11],
    ['short', 0.0004],
    ...['long', 'float', 'double', 'compress', 'order'].map((encoding) => [encoding, 2e-8]),
  ])('reads the same nodes from Geosoft encoding %s', async (encoding, tolerance) => {
    const { values, ...shape } = (await read(`geosoft-grd/om_${encoding}.grd`)).grid;
    const { values: expected, ...expectedShape } = (await read('geosoft-grd/om_expected.nc')).grid;
    expect(shape).toEqual(expectedShape);
    expect([...values].map(Number.isNaN)).toEqual([...expected].map(Number.isNaN));
    expect(Math.max(...values.map((value, i) => Math.abs(value - expected[i]) || 0))).toBeLessThan(tolerance);
  });

  it.each([
    ['canobie/FSF_GDD_2p67_final.ERS', { crs: 'EPSG:7854', metresPerUnit: 1 }],
    ['geotiff/dtm_rp.tif', { crs: 'EPSG:28350', metresPerUnit: 1 }],
    ['bushveld/bushveld-topography.nc', { isGeographic: true }],
    ['gxf/g2_101_104_49_52_2kba.gxf', { channel: 'Canada - Bouguer Gravity Anomalies', metresPerUnit: 1 }],
  ])('reports what %s says of itself', async (path, stated) => {
    expect(await read(path)).toMatchObject(stated);
  });

  it.each([
    'bushveld/bushveld-gravity.csv',
    'canobie/FSF_GDD_2p67_final',
    'drill-xlsx/borehole_collar.xlsx',
    'geosoft-xyz/EastVicTest.xyz',
    'las/P-135_out.LAS',
    'omf/test_file.omf',
    'raglan/obs.mag',
    'ubc-block/mesh.txt',
  ])('takes %s for no grid', async (path) => {
    expect(await read(path)).toBeUndefined();
  });
});
