import type { PlanPoint } from '../../native-workers/geometry/mesh-frame';
import { InputError } from '../../native-workers/input-error';
import type { Extension } from '../api/export-formats';
import { utf8 } from '../formats/export/bytes';
import type { Blocks, PointTable, Written } from '../formats/export/content';
import { writeBlockCsv, writeTableCsv } from '../formats/export/csv';
import { writeDxf } from '../formats/export/dxf';
import { writeGeoh5 } from '../formats/export/geoh5';
import { writeGeoTiff } from '../formats/export/geotiff';
import { writeGlb } from '../formats/export/glb';
import { writeGeoJson, writeKml } from '../formats/export/globe';
import { writeNetcdf } from '../formats/export/netcdf';
import { writeObj } from '../formats/export/obj';
import { writeOmf } from '../formats/export/omf';
import { writeShapefile } from '../formats/export/shapefile';
import { writeEsriAscii, writeSurfer } from '../formats/export/text-grids';
import { writeVtr } from '../formats/export/vtk';
import { writeXlsx } from '../formats/export/xlsx';
import { writeUbcMesh } from '../formats/ubc-mesh';
import { writeUbcModel } from '../formats/ubc-model';
import { writeUbcObservations } from '../formats/ubc-observations';
import { blocksOf, rasterOf, surfacesOf, tableOf, type Export } from './export-content';
import { residualsOf } from './finished-run';

/** `toDegrees` gives WGS 84 longitude and latitude, if the run has a coordinate system. */
type Writer = (job: Export, toDegrees?: (table: PointTable) => Promise<PlanPoint[]>) => Written | Promise<Written>;

const withMesh = (extension: string, { mesh, values }: Blocks) => ({
  [extension]: writeUbcModel(values),
  msh: utf8(writeUbcMesh(mesh)),
});

const NO_CRS = 'has no coordinate system. Give its survey one on import (--crs), and invert again';

export const WRITERS: Readonly<Record<Exclude<Extension, 'zip'>, Writer>> = {
  den: (job) => withMesh('den', blocksOf(job, false)),
  sus: (job) => withMesh('sus', blocksOf(job, false)),
  csv: (job) => (job.options.what === 'model' ? writeBlockCsv(blocksOf(job, true)) : writeTableCsv(tableOf(job))),
  vtr: (job) => writeVtr(blocksOf(job, false)),
  omf: (job) => writeOmf(blocksOf(job, true)),
  geoh5: (job) => writeGeoh5(blocksOf(job, true)),
  nc: (job) => writeNetcdf(blocksOf(job, false)),
  dxf: (job) => writeDxf(surfacesOf(job)),
  obj: (job) => writeObj(surfacesOf(job)),
  glb: (job) => writeGlb(surfacesOf(job)),
  tif: (job) => writeGeoTiff(rasterOf(job)),
  grd: (job) => writeSurfer(rasterOf(job)),
  asc: (job) => writeEsriAscii(rasterOf(job)),
  xlsx: (job) => writeXlsx(tableOf(job)),
  shp: (job) => writeShapefile(tableOf(job)),

  async geojson(job, toDegrees) {
    const table = tableOf(job);
    if (toDegrees) return writeGeoJson(table, await toDegrees(table));
    job.warnings.push(
      `A GIS expects longitude and latitude, and these positions are metres: ${job.run.name} ${NO_CRS}.`,
    );
    return writeGeoJson(
      table,
      Array.from(table.points.x, (east, row) => [east, table.points.y[row]]),
    );
  },

  async kml(job, toDegrees) {
    if (!toDegrees) throw new InputError(`KML needs longitude and latitude, and ${job.run.name} ${NO_CRS}.`);
    const table = tableOf(job);
    return writeKml(table, await toDegrees(table));
  },

  obs({ run: { readings }, options }) {
    const values = options.what === 'data' ? readings.observed : residualsOf(readings);
    return { obs: utf8(writeUbcObservations(readings, values, readings.sd)) };
  },
};
