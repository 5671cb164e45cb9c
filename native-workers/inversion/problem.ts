import { applyConstraints } from '../constraints/apply';
import { backgroundOf } from '../constraints/background';
import type { Constraint } from '../constraints/constraint';
import { domainBelow, type Domain } from '../geometry/domain';
import { cellAt, cellCount, describeShape, edgesOf, MAX_CELLS, type Mesh } from '../geometry/mesh';
import { designMesh } from '../geometry/mesh-design';
import { intoFrame } from '../geometry/mesh-frame';
import { medianOf, rangeOf, type Points, type Range } from '../geometry/points';
import { surfaceThrough, type Surface } from '../geometry/surface';
import { InputError } from '../input-error';
import type { Layout } from '../operators/sensitivity';
import { GRAVITY_KERNELS } from '../physics/field-kernel';
import { turnedKernel } from '../physics/turned-kernel';
import { proposeRegional } from '../processing/field';
import type { Inputs, Terrain } from './inputs';
import { gatherReadings, type Readings } from './readings';
import type { Settings } from './settings';

export { requireFit } from '../constraints/model-cells';

/** What is to be inverted, with nothing left to decide but how. Its stations and kernel are in the mesh's own frame. */
export interface Problem extends Layout, Readings {
  readonly mapStations: Points;
  /** The density in g/cm³ that contrasts are relative to. */
  readonly background: number;
  readonly bounds: Range;
  /** The held value of each rock cell, or NaN. */
  readonly known?: Float64Array;
  /** Each rock cell's own bounds, which lie within `bounds`. */
  readonly cellBounds?: { readonly lower: Float64Array; readonly upper: Float64Array };
  /** The contrast that each rock cell is drawn toward, if not zero. */
  readonly reference?: Float64Array;
  /** The papers' hard-constraint weights: 1 in a free cell, and more where the reference is trusted. */
  readonly weights?: Float64Array;
  /** Typical height of the stations above the ground. */
  readonly sensorHeight: number;
  /** What was chosen for the user, and why. */
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

const counted = (count: number) => count.toLocaleString('en');

function countOutside({ x, y }: Points, east: Range, north: Range): number {
  return x.reduce(
    (count, _, i) => count + Number(x[i] < east[0] || x[i] > east[1] || y[i] < north[0] || y[i] > north[1]),
    0,
  );
}

function checkCover(stations: Points, name: string, east: Range, north: Range, warnings: string[]): void {
  const outside = countOutside(stations, east, north);
  if (outside === stations.x.length) {
    const extent = (x: Range, y: Range) =>
      `east ${x.map(Math.round).join(' to ')} and north ${y.map(Math.round).join(' to ')}`;
    throw new InputError(
      `${name} covers ${extent(east, north)}, but the stations lie at ${extent(rangeOf(stations.x), rangeOf(stations.y))}. Check that both use the same coordinates.`,
    );
  }
  if (outside > 0) warnings.push(`${counted(outside)} of ${counted(stations.x.length)} stations lie outside ${name}.`);
}

/** The terrain's relief under a survey. */
function reliefUnder(stations: Points, { points }: Terrain, ground: Surface): Range {
  const [east, north] = [rangeOf(stations.x), rangeOf(stations.y)];
  const within = points.z.filter(
    (_, i) => points.x[i] >= east[0] && points.x[i] <= east[1] && points.y[i] >= north[0] && points.y[i] <= north[1],
  );
  return rangeOf([
    ...rangeOf(stations.z.map((_, i) => ground(stations.x[i], stations.y[i]))),
    ...(within.length > 0 ? rangeOf(within) : []),
  ]);
}

/** Each station's height above the staircase of rock cells, in metres and in cells. */
function heightsAboveRock({ mesh, topLayers }: Domain, { x, y, z }: Points) {
  const { east, north, elevation } = edgesOf(mesh);
  const tops = Int32Array.from(z, (_, i) => topLayers[cellAt(north, y[i]) * mesh.dx.length + cellAt(east, x[i])]);
  const metres = z.map((height, i) => height - elevation[tops[i]]);
  return { metres, cells: metres.map((height, i) => height / mesh.dz[Math.min(tops[i], mesh.dz.length - 1)]) };
}

/** The readings, the ground and the mesh, checked against each other. All are in map coordinates. */
export function setUpSite(inputs: Inputs, settings: Settings) {
  const notes = inputs.surveys.flatMap((survey) => survey.notes ?? []);
  const warnings = inputs.surveys.flatMap((survey) => survey.warnings ?? []);
  const { terrain } = inputs;
  let ground = terrain && surfaceThrough(terrain.points);
  const readings = gatherReadings(inputs.surveys, settings, ground, warnings);
  const { stations } = readings;
  for (const survey of settings.regional ? [] : inputs.surveys) {
    const proposal = proposeRegional({ ...survey.stations, values: survey.values });
    if (proposal)
      warnings.push(
        `${survey.name}: ${proposal.reason} Remove it in a preparation step, or solve for it (--regional plane).`,
      );
  }
  const groundPoints = { ...stations, z: stations.z.map((z) => z - (settings.clearance ?? 0)) };

  if (terrain) {
    // Terrain is often given at cell centres, which stop half a spacing short of the edge.
    const [east, north] = [rangeOf(terrain.points.x), rangeOf(terrain.points.y)];
    const margin = Math.max(east[1] - east[0], north[1] - north[0]) / Math.sqrt(terrain.points.x.length);
    checkCover(
      stations,
      terrain.name,
      [east[0] - margin, east[1] + margin],
      [north[0] - margin, north[1] + margin],
      warnings,
    );
  } else if (!inputs.mesh || rangeOf(groundPoints.z)[0] < inputs.mesh.origin[2] - 1e-6) {
    ground = surfaceThrough(groundPoints);
    notes.push(
      settings.clearance
        ? `The ground is taken as ${settings.clearance} m below the stations.`
        : 'The ground is taken from the stations.',
    );
  }

  let mesh: Mesh;
  if (inputs.mesh) {
    const { name, ...given } = inputs.mesh;
    const { east, north } = edgesOf((mesh = given));
    checkCover(intoFrame(mesh, stations), name, rangeOf(east), rangeOf(north), warnings);
    if (settings.cellSize || settings.depth)
      warnings.push(`The cell size and depth are those of ${name}; the ones that were set are not used.`);
  } else {
    const relief = terrain && ground ? reliefUnder(stations, terrain, ground) : rangeOf(groundPoints.z);
    const design = designMesh(stations, relief, { ...settings, evenPadding: settings.operator === 'fft' });
    mesh = design.mesh;
    notes.push(`The mesh has ${describeShape(mesh)} cells. ${design.reason}`);
    if (cellCount(mesh) > MAX_CELLS) {
      throw new InputError(
        `That cell size makes ${counted(cellCount(mesh))} cells, and the limit is ${counted(MAX_CELLS)}. Use larger cells.`,
      );
    }
  }

  const domain = domainBelow(mesh, ground);
  if (domain.count === 0) {
    throw new InputError(
      `${inputs.mesh?.name ?? 'The mesh'} lies wholly above the ground. Check that its top, ${mesh.origin[2]} m, is an elevation on the survey's datum.`,
    );
  }
  const heights = heightsAboveRock(domain, intoFrame(mesh, stations));
  const buried = heights.cells.filter((cells) => cells < -2).length;
  if (terrain && buried > 0)
    warnings.push(
      `${counted(buried)} stations lie more than two cells below ${terrain.name}. Check that both use the same height datum.`,
    );

  const aloft = heights.cells.filter(
    (cells, i) => cells > 2 && heights.metres[i] > 2 * (settings.clearance ?? 0) + 10,
  ).length;
  if (terrain && aloft > 0 && settings.clearance === null) {
    warnings.push(
      `${counted(aloft)} stations lie more than two cells above ${terrain.name}. Give the flying height if they are airborne, or check the height datums.`,
    );
  }

  return { readings, domain, ground, sensorHeight: Math.max(0, medianOf(heights.metres)), notes, warnings };
}

export function setUpProblem(inputs: Inputs, settings: Settings): Problem {
  const { readings, domain, ground, sensorHeight, notes, warnings } = setUpSite(inputs, settings);
  const { mesh } = domain;
  if (mesh.rotation) {
    notes.push(`The mesh is turned ${mesh.rotation}° clockwise about its top south-west corner.`);
  }
  const bounds: Range = [settings.bounds?.[0] ?? -Infinity, settings.bounds?.[1] ?? Infinity];
  const constraints: Constraint[] = [
    ...(inputs.known ? [{ type: 'model', role: 'known', ...inputs.known } as const] : []),
    ...(inputs.constraints ?? []),
  ];
  const background = backgroundOf(settings.background, inputs.surveys, constraints, { notes, warnings });
  const { conflicts, ...cells } = applyConstraints(constraints, { domain, ground, bounds, background }, notes);
  return {
    ...readings,
    ...cells,
    stations: intoFrame(mesh, readings.stations),
    mapStations: readings.stations,
    kernel: turnedKernel(GRAVITY_KERNELS[inputs.surveys[0].component], mesh.rotation),
    domain,
    bounds,
    background,
    sensorHeight,
    notes,
    warnings: [...warnings, ...conflicts],
  };
}

/** The reference model, brought within the bounds, with the known cells at their values. */
export function startingModel({ domain, bounds, cellBounds, reference, known }: Problem): Float64Array {
  const model = new Float64Array(domain.count);
  for (let cell = 0; cell < model.length; cell++) {
    const free = Math.max(cellBounds?.lower[cell] ?? bounds[0], reference?.[cell] ?? 0);
    model[cell] =
      known && !Number.isNaN(known[cell]) ? known[cell] : Math.min(cellBounds?.upper[cell] ?? bounds[1], free);
  }
  return model;
}
