// The basement as a grid, a surface, contours or a table of its wells.
import { InputError } from '#engine/base/input-error';
import type { MapPoint } from '#engine/geometry/cell-model';
import { pointsFrom, rangeOf } from '#engine/geometry/points';
import { BASEMENT_GRIDS, type BasementGridName, type BasementSurface, type WellFit } from '#main/contract/basement';
import { formOf } from '#main/contract/export-formats';
import type { ExportOptions } from '#main/contract/run-outputs';
import { basementGrid, surfaceShell } from '#main/figures/basement-marks';
import { contourLines, gridValueAt } from '#main/figures/map-grid';
import { numberText, roundTicks } from '#main/figures/number-text';
import type { PointTable, Written } from '#main/formats/export/content';
import { writeContourDxf, writeContourGeoJson, writeContourShapefile } from '#main/formats/export/contours';
import { writerFor } from '#main/formats/export/index';
import { contentOf, type ExportJob } from '#main/workflows/export/export-content';
import { lonLatOf } from '#main/workflows/export/export-crs';
import { surfaceFiles } from './files';

const [USUAL_CONTOURS, MAX_CONTOURS] = [12, 500];

function gridNameOf({ property = 'depth' }: ExportOptions): BasementGridName {
  if (Object.hasOwn(BASEMENT_GRIDS, property)) return property as BasementGridName;
  throw new InputError(`the basement has no grid "${property}". It has ${Object.keys(BASEMENT_GRIDS).join(', ')}.`);
}

const quantityOf = (key: BasementGridName) => ({ key, label: BASEMENT_GRIDS[key], unit: 'm' });

function levelsOf(values: Float64Array, interval?: number): number[] {
  const [low, high] = rangeOf(values);
  if (!interval) return roundTicks(low, high, USUAL_CONTOURS);
  const [first, last] = [Math.ceil(low / interval), Math.floor(high / interval)];
  if (last - first >= MAX_CONTOURS)
    throw new InputError(`an interval of ${interval} m would give over ${MAX_CONTOURS} levels. Give a greater one.`);
  return Array.from({ length: last - first + 1 }, (_, i) => Number(((first + i) * interval).toPrecision(12)));
}

/** Each point lies on the surface, whichever grid is contoured. */
async function writeContours({ run, options, source, notes, warnings }: ExportJob, surface: BasementSurface) {
  const name = gridNameOf(options);
  const grid = basementGrid(surface, name);
  const floor = name === 'low' || name === 'high' ? grid : basementGrid(surface, 'elevation');
  const levels = levelsOf(grid.values, options.interval);
  const lines = levels
    .flatMap((level) => contourLines(grid, level).map((line) => ({ level, line })))
    .map(({ level, line }) => ({
      level,
      points: line.map(([x, y]): MapPoint => [x, y, gridValueAt(floor, x, y)]).filter(([, , z]) => !Number.isNaN(z)),
    }))
    .filter(({ points }) => points.length > 1);
  if (lines.length === 0) throw new InputError('the grid crosses no contour. Give a smaller interval (--interval).');
  const interval = options.interval ?? levels[1] - levels[0];
  notes.push(`${BASEMENT_GRIDS[name]}, contoured every ${numberText(interval)} m.`);
  const contours = { ...source, quantity: quantityOf(name), lines };
  if (options.format !== 'geojson')
    return (options.format === 'dxf' ? writeContourDxf : writeContourShapefile)(contours);
  const points = pointsFrom(lines.flatMap((line) => line.points));
  return writeContourGeoJson(contours, await lonLatOf(run, points, 'geojson', warnings));
}

function wellTable({ run, source }: ExportJob, { findings: { wells } }: BasementSurface): PointTable {
  if (wells.length === 0) throw new InputError(`${run.name} has no wells.`);
  const depths = (key: keyof WellFit & ('drilled' | 'modelled' | 'blind'), meaning: string) => ({
    key,
    meaning: `${meaning} (m below the top)`,
    values: Float64Array.from(wells, (well) => Number((well[key] ?? NaN).toFixed(2))),
  });
  return {
    ...source,
    name: 'Wells',
    points: pointsFrom(wells.map(({ x, y, top, drilled }) => [x, y, top - drilled])),
    columns: [
      { key: 'name', meaning: 'Name', values: wells.map(({ name }) => name) },
      {
        key: 'reached',
        meaning: 'It reached the basement',
        values: wells.map(({ reached }) => (reached ? 'yes' : 'no')),
      },
      depths('drilled', 'Depth drilled'),
      depths('modelled', 'Depth of the modelled basement'),
      depths('blind', 'The same, with this well left out'),
    ],
    remarks: [],
  };
}

export async function exportBasement(job: ExportJob): Promise<Written> {
  const { run, options, source, notes } = job;
  const { basement: surface } = run;
  const { format, what, property } = options;
  if (!surface) throw new InputError(`${run.name} is a 3-D model. Only a run for depth to basement has the ${what}.`);
  if (what === 'contours') return writeContours(job, surface);
  if (property !== undefined && formOf(format, what) !== 'grid')
    throw new InputError('that choice does not suit this export. A property applies to grids and contours.');
  if (what === 'basement' && format === 'csv') return { csv: surfaceFiles(surface)['basement.csv'] };
  return writerFor(format)!({
    ...contentOf(job),
    table: () => wellTable(job, surface),
    grid() {
      const name = gridNameOf(options);
      notes.push(
        `${BASEMENT_GRIDS[name]}, in metres, with nodes ${numberText(surface.findings.shape.spacing[0])} m apart.`,
      );
      return { ...source, grid: basementGrid(surface, name), quantity: quantityOf(name) };
    },
    surfaces: () => ({
      ...source,
      description: 'The top of the basement.',
      shells: [{ name: 'Basement', ...surfaceShell(surface) }],
      colour: [110, 130, 160],
    }),
  });
}
