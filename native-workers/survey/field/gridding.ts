import { medianOf } from '#engine/base/statistics';
import { figure } from '#engine/base/wording';
import type { Grid } from '#engine/geometry/grid';
import { centresOf } from '#engine/geometry/mesh';
import { rangeOf, spanOf, type Points } from '#engine/geometry/points';
import type { Pool } from '#engine/numerics/simd/pool';
import { unitOf, type SurveyData } from '../survey-data';
import { typicalGap } from './coverage';
import { sourceFieldAt, fitSources } from './equivalent-sources';

/** Tighter than the fit's, since derivatives magnify errors that change from node to node. */
const NODE_ACCURACY = 1e-4;
/** A grid whose range is this many times the readings' is suspect. */
const OVERSHOOT = 1.5;

/** 1 at the nodes within `reach` metres of a station. */
function nodesNear({ x, y }: Points, { columns, rows, origin, spacing }: Omit<Grid, 'values'>, reach: number) {
  const near = new Uint8Array(columns * rows);
  const radius = reach / spacing[0];
  for (let i = 0; i < x.length; i++) {
    const [column, row] = [(x[i] - origin[0]) / spacing[0], (y[i] - origin[1]) / spacing[1]];
    for (let j = Math.max(0, Math.ceil(row - radius)); j <= Math.min(rows - 1, row + radius); j++) {
      const half = Math.sqrt(Math.max(0, radius ** 2 - (j - row) ** 2));
      const [first, last] = [Math.max(0, Math.ceil(column - half)), Math.min(columns - 1, Math.floor(column + half))];
      if (first <= last) near.fill(1, j * columns + first, j * columns + last + 1);
    }
  }
  return near;
}

/** The field of scattered, draped stations on a level grid. `spacing` is in metres. With a `damping` below 1, the readings are fitted to that fraction of their noise, which smooths less. */
export function gridField(
  pool: Pool,
  data: SurveyData,
  { spacing, damping = 1 }: { spacing?: number | null; damping?: number } = {},
) {
  const sources = fitSources(pool, data, spacing, damping);
  const { readings, stationSpacing, padding: margin, plane } = sources;
  const [, elevation] = rangeOf(data.z);
  const cell = sources.domain.mesh.dx[0];

  // A node over each column of sources, which lets the FFT operator do the sum.
  const { east, north } = centresOf(sources.domain.mesh);
  const z = new Float64Array(east.length * north.length).fill(elevation);
  const nodes = {
    x: z.map((_, i) => east[i % east.length]),
    y: z.map((_, i) => north[Math.floor(i / east.length)]),
    z,
  };
  const anomaly: Grid = {
    columns: east.length,
    rows: north.length,
    origin: [east[0], north[0]],
    spacing: [cell, cell],
    rotation: 0,
    values: sourceFieldAt(pool, sources, nodes, { errorLimit: NODE_ACCURACY }),
  };

  const [columns, rows] = [east.length - 2 * margin, north.length - 2 * margin];
  const shape = { ...anomaly, columns, rows, origin: [east[margin], north[margin]] as const };
  const reach = Math.max(1.5 * typicalGap(readings), 1.5 * stationSpacing, cell);
  const values = Float64Array.from(nodesNear(readings, shape, reach), (near, node) => {
    const [i, j] = [margin + (node % columns), margin + Math.floor(node / columns)];
    return near ? anomaly.values[j * east.length + i] + plane.at(east[i], north[j]) : NaN;
  });
  const warnings = [...sources.warnings];
  if (plane.onLine) warnings.push('The stations lie on one line, so the field off that line is not constrained.');
  if (spanOf(values) > OVERSHOOT * spanOf(data.values) && !plane.onLine) {
    warnings.push(
      `The grid spans ${figure(spanOf(values))} ${unitOf(data)} and the readings only ${figure(spanOf(data.values))}, ` +
        'so it overshoots between stations. Larger standard deviations would smooth it.',
    );
  }
  return {
    /** In the readings' unit, and NaN far from any station. */
    grid: { ...shape, values },
    /** That of the highest station, so that the field is nowhere continued downward. */
    elevation,
    note:
      `${sources.note} The nodes are ${figure(cell)} m apart at an elevation of ${figure(elevation, 5)} m, ` +
      `and blank beyond ${figure(reach, 2)} m from a station.`,
    warnings,
    /** The field less the plane, with no blanks, and with `margin` more nodes than `grid` on each side. */
    anomaly,
    margin,
    /** Its value at the first node of `grid`, and its rise per metre toward the east and north. */
    plane: { level: plane.at(...shape.origin), slope: plane.slope },
    /** What limits the detail: the count, spacing, median elevation and median standard deviation of the readings. */
    stations: {
      count: readings.values.length,
      spacing: stationSpacing,
      z: medianOf(readings.z),
      noise: medianOf(readings.deviations),
      damping,
    },
  };
}

/** Plain data, so that it can be kept or sent to another thread. */
export type GriddedField = ReturnType<typeof gridField>;
