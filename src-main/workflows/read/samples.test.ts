import { expect, it } from 'vitest';
import { readSource } from '#main/runtime/source-files';
import { samplePath, SAMPLES } from '#test/samples';
import { inspectFile, parseFile } from './parse-file';

const sample = (name) => readSource(samplePath(name));

// Count, then the least, greatest and mean value, as published with the files.
it.skipIf(!SAMPLES).each([
  ['laguna-del-maule/LdM_grav_obs.grv', 'survey', 191, '-18.6309 9.917 -0.58011'],
  ['laguna-del-maule/LdM_mesh.mesh', 'mesh', 190_440, ''],
  ['laguna-del-maule/craig_chile.msh', 'mesh', 190_440, ''],
  ['laguna-del-maule/Lpout.mod', 'model', 190_440, '-0.6 0.3'],
  ['raglan/obs.mag', 'survey', 1638, '-398.01 5220.64 235.2455'],
  ['ubc-block/ggfor3d.gg', 'survey', 441, '-0.07016608 3.768134 0.3640676'],
  ['bushveld/bushveld-gravity.csv', 'survey', 3877, '978388.47 979135.90 978612.661'],
  ['bushveld/bushveld-topography.nc', 'grid', 419 * 240, '90 2250 1107.412'],
  ['clear-lake/groundGrav_Combined_zEllipsoid_Full.csv', 'survey', 2929, '-34.13 9 -8.68501'],
  ['osborne/osborne-magnetic.csv.gz', 'survey', 990_987, '-2748 5598 91.0768'],
  ['geosoft-xyz/EastVicTest.xyz', 'survey', 6618, '-31.773 -1.101 -20.65604'],
  ['geosoft-xyz/full_located.XYZ', 'survey', 180, ''],
  ['aseg-gdf2/Example_AeroMag_MuppetTown_2009.dat', 'survey', 1050, '168.861 334.758 237.7055'],
  ['aseg-gdf2/Example_Gravity_NeverNeverLand_1904.dfn', 'survey', 265, '-469.71 0.79 -257.636'],
  ['aseg-gdf2/Example_Gravity_Springfield_1989.dat', 'survey', 56, '-127.5783 -117.9841 -121.2621'],
  ['scintrex/CG-5_TestData.txt', 'survey', 2096, '2639.321 2642.430 2640.3539'],
  ['scintrex/CG-6_TestData.dat', 'survey', 43, '2066.1896 2066.1925 2066.19099'],
  ['canobie/FSF_gD_2P67_final.ERS', 'grid', 301 * 381 - 1, '-215.8532 473.0869 128.1502'],
  ['gxf/g2_101_104_49_52_2kba.gxf', 'grid', 132 * 182 - 259, '-78.636 -3.626 -49.99572'],
  ['geotiff/dtm_rp.tif', 'grid', 228 * 168 - 25, '406 1125 568.3826'],
])('inspects %s', async (name, kind, count, figures) => {
  const found = await inspectFile(sample(name));
  expect(found).toMatchObject({ kind, count });
  const measured = [...(found.valueRange ?? []), found.mean];
  for (const [i, figure] of figures.split(' ').filter(Boolean).entries())
    expect(measured[i].toFixed(figure.split('.')[1]?.length ?? 0)).toBe(figure);
});

it.skipIf(!SAMPLES)('turns µm/s² into mGal, and takes no grid for gravity in silence', async () => {
  expect((await parseFile(sample('aseg-gdf2/Example_Gravity_NeverNeverLand_1904.dat'))).arrays.values[0]).toBeCloseTo(
    -16.901,
    9,
  );
  expect((await parseFile(sample('canobie/FSF_gD_2P67_final.ERS'))).inspection.warnings.join()).toContain(
    'states no unit',
  );
  for (const name of ['canobie/FSF_GDD_2p67_final.ERS', 'geosoft-grd/Wittichica Creek Residual Total Field.grd'])
    expect((await parseFile(sample(name))).component).toBe(name.includes('GDD') ? 'gzz' : 'tmi');
});
