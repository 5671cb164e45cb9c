import { InputError } from '#engine/base/input-error';
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import type { Extension } from '#main/contract/export-formats';
import { COMPONENTS } from '#main/contract/quantities';
import { utf8 } from '#main/formats/export/bytes';
import type { Blocks, PointTable, Written } from '#main/formats/export/content';
import { writeBlockCsv, writeTableCsv } from '#main/formats/export/csv';
import { writeDxf } from '#main/formats/export/dxf';
import { writeGeoh5 } from '#main/formats/export/geoh5';
import { writeGeoTiff } from '#main/formats/export/geotiff';
import { writeGlb } from '#main/formats/export/glb';
import { writeGeoJson, writeKml } from '#main/formats/export/globe';
import { writeNetcdf } from '#main/formats/export/netcdf';
import { writeObj } from '#main/formats/export/obj';
import { writeOmf } from '#main/formats/export/omf';
import { writeShapefile } from '#main/formats/export/shapefile';
import { writeEsriAscii, writeSurfer } from '#main/formats/export/text-grids';
import { holdsComponent, writeUbcData } from '#main/formats/export/ubc-data';
import { writeVtr } from '#main/formats/export/vtk';
import { writeXlsx } from '#main/formats/export/xlsx';
import { writeUbcMesh } from '#main/formats/meshes/ubc-mesh';
import { writeUbcModel } from '#main/formats/meshes/ubc-model';
import { alikeSurveys, chosenSurveys, omfOrder } from './export-choices';
import { blocksOf, rasterOf, surfacesOf, tableOf, type Export } from './export-content';
import { readingsOf, residualsOf, type FinishedSurvey } from './finished-run';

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
  mod: (job) => withMesh('mod', blocksOf(job, false)),
  csv: (job) => (job.options.what === 'model' ? writeBlockCsv(blocksOf(job, true)) : writeTableCsv(tableOf(job))),
  vtr: (job) => writeVtr(blocksOf(job, false)),
  omf: (job) => writeOmf(blocksOf(job, true), omfOrder(job.options)),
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

  obs({ run, options, notes }) {
    const chosen = chosenSurveys(run, options);
    const isGradient = COMPONENTS[chosen[0].component].unit === 'E';
    // Gradients stand side by side, so they must share stations. Other surveys follow one another.
    const kindOf = ({ component, field, file, readings }: FinishedSurvey) =>
      isGradient
        ? [COMPONENTS[component].unit, holdsComponent(component), file, readings.x.length]
        : [component, field];
    const surveys = alikeSurveys(run, chosen, kindOf, notes);
    if (isGradient) notes.push('In the names of its components, x is north, y east and z down, as UBC-GIF has them.');
    if (surveys[0].field) notes.push('Its declination is from grid north.');
    const parts = isGradient ? surveys : [{ ...surveys[0], readings: readingsOf(surveys) }];
    return {
      obs: writeUbcData(
        parts.map(({ component, field, readings }) => ({
          ...{ component, field, stations: readings, deviations: readings.sd },
          values: options.what === 'data' ? readings.observed : residualsOf(readings),
        })),
      ),
    };
  },
};
