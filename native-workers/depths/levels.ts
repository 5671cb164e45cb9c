// The field and its derivatives on level grids, continued upward step by step, each with the noise that is left in it.
// Continuation is exact for a potential field, so unlike smoothing it moves no source: one that is D below a level is
// at that level's elevation less D.
import { coarsened, filterTransform, transformGrid, type Response } from '#engine/survey/field/fourier';
import type { GriddedField } from '#engine/survey/field/gridding';

const HEIGHT_STEP = Math.SQRT2;
/** The lowest level, in station spacings, and the highest, as a fraction of the survey's width. */
const [LOWEST, HIGHEST] = [0.5, 0.2];
/** A level this many nodes up holds no wave that its nodes cannot sample. */
const NODES_PER_HEIGHT = 2.5;

/** Derivatives are toward the east, the north and down. */
const RESPONSES = {
  field: { gain: () => 1 },
  east: { gain: (east) => east, imaginary: true },
  north: { gain: (_, north) => north, imaginary: true },
  down: { gain: (_, __, radial) => radial },
  eastDown: { gain: (east, _, radial) => east * radial, imaginary: true },
  northDown: { gain: (_, north, radial) => north * radial, imaginary: true },
  downDown: { gain: (_, __, radial) => radial * radial },
} satisfies Record<string, Response>;

export interface Level {
  /** Above the highest station, in metres. */
  readonly height: number;
  readonly elevation: number;
  readonly origin: readonly [number, number];
  readonly cell: number;
  readonly columns: number;
  readonly rows: number;
  /** Row by row from the south. Each is computed when it is first asked for. */
  grid(name: keyof typeof RESPONSES): Float64Array;
  /** The noise over stations at this elevation. */
  noiseOver(stationElevation: number): Noise;
}

export interface Noise {
  /** The variances of the field and of its vertical derivative, and their covariance. A horizontal one has half. */
  readonly field: number;
  readonly down: number;
  readonly shared: number;
  /** In m², the area that holds one independent value. */
  readonly area: number;
}

const factorial = (n: number): number => (n < 2 ? 1 : n * factorial(n - 1));

/** With `order` 1, the field is the readings' vertical derivative. */
export function levelsOf({ anomaly, grid, elevation, stations }: GriddedField, order: number): Level[] {
  const whole = transformGrid(anomaly);
  const [finest, width] = [anomaly.spacing[0], anomaly.spacing[0] * Math.min(grid.columns, grid.rows)];
  const count = 1 + Math.floor(Math.log((HIGHEST * width) / (LOWEST * stations.spacing)) / Math.log(HEIGHT_STEP));
  return Array.from({ length: Math.max(2, count) }, (_, step): Level => {
    const height = LOWEST * stations.spacing * HEIGHT_STEP ** step;
    const stride = 2 ** Math.max(0, Math.floor(Math.log2(height / (NODES_PER_HEIGHT * finest))));
    const transform = coarsened(whole, stride);
    const [columns, rows] = [anomaly.columns, anomaly.rows].map((nodes) => Math.ceil(nodes / stride));
    const grids = new Map<string, Float64Array>();
    function filtered({ gain, imaginary }: Response) {
      const extended = filterTransform(transform, {
        gain: (east, north, radial) => gain(east, north, radial) * (order ? radial : 1) * Math.exp(-radial * height),
        imaginary,
      });
      const values = new Float64Array(columns * rows);
      for (let j = 0; j < rows; j++)
        values.set(extended.subarray(j * transform.columns, j * transform.columns + columns), j * columns);
      return values;
    }
    return {
      ...{ height, elevation: elevation + height, origin: anomaly.origin, cell: stride * finest, columns, rows },
      grid: (name) => grids.get(name) ?? grids.set(name, filtered(RESPONSES[name])).get(name)!,
      noiseOver(stationElevation) {
        // White noise σ at a spacing Δ, raised by u: σ²Δ²/2π · ∫ kⁿ·exp(−2ku)·k dk.
        const lift = elevation + height - stationElevation;
        const power = (stations.noise * stations.spacing) ** 2 / (2 * Math.PI);
        const moment = (n: number) => (power * factorial(2 * order + n + 1)) / (2 * lift) ** (2 * order + n + 2);
        return { field: moment(0), shared: moment(1), down: moment(2), area: 2.3 * lift ** 2 };
      },
    };
  });
}

export const placeOf = ({ origin, cell, columns }: Level, node: number) =>
  [origin[0] + cell * (node % columns), origin[1] + cell * Math.floor(node / columns)] as const;

/** The nodes where the analytic signal's amplitude is greatest along two or more of four directions, strongest first. */
export function crestsOf(level: Level) {
  const { columns, rows } = level;
  const [east, north, down] = [level.grid('east'), level.grid('north'), level.grid('down')];
  const amplitude = down.map((value, node) => Math.sqrt(value ** 2 + east[node] ** 2 + north[node] ** 2));
  const steps = [1, columns - 1, columns, columns + 1];
  const crests: { node: number; amplitude: number }[] = [];
  for (let j = 1; j < rows - 1; j++) {
    for (let node = j * columns + 1; node < (j + 1) * columns - 1; node++) {
      let peaks = 0;
      for (const step of steps)
        if (amplitude[node] > amplitude[node - step] && amplitude[node] >= amplitude[node + step]) peaks++;
      if (peaks >= 2) crests.push({ node, amplitude: amplitude[node] });
    }
  }
  /** The distance at which the amplitude has fallen to half in some direction, in metres. */
  function halfWidthAt(node: number): number {
    const [i, j] = [node % columns, Math.floor(node / columns)];
    const room = Math.min(i, j, columns - 1 - i, rows - 1 - j);
    const isLow = (offset: number) => amplitude[node + offset] + amplitude[node - offset] < 1.4 * amplitude[node];
    let reach = 1;
    while (reach < room && !steps.some((step) => isLow(step * reach))) reach++;
    return reach * level.cell;
  }
  return { crests: crests.sort((a, b) => b.amplitude - a.amplitude), halfWidthAt };
}
