// The readings, the ground and the mesh of a run, checked against each other.
import { domainBelow, type Domain } from '../geometry/domain';
import { cellAt, cellCount, describeShape, edgesOf, MAX_CELLS, type Mesh } from '../geometry/mesh';
import { designMesh, needsOf } from '../geometry/mesh-design';
import { intoFrame } from '../geometry/mesh-frame';
import { rangeOf, type Points, type Range } from '../geometry/points';
import { surfaceThrough, type Surface } from '../geometry/surface';
import { InputError } from '../input-error';
import { proposeRegional } from '../processing/field';
import type { Inputs, Terrain } from './inputs';
import { placeSurveys } from './placement';
import { gatherReadings } from './readings';
import type { Settings } from './settings';

/** A designed mesh reaches this many times as deep as the deepest station in a hole. */
const BELOW_HOLES = 1.5;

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

/** All are in map coordinates. */
export function setUpSite(inputs: Inputs, settings: Settings) {
  const notes = inputs.surveys.flatMap((survey) => survey.notes ?? []);
  const warnings = inputs.surveys.flatMap((survey) => survey.warnings ?? []);
  const { terrain } = inputs;
  let ground = terrain && surfaceThrough(terrain.points);
  const readings = gatherReadings(inputs.surveys, settings, ground, warnings);
  const { stations } = readings;
  for (const survey of settings.regional ? [] : inputs.surveys) {
    const proposal = survey.component === 'gz' && proposeRegional({ ...survey.stations, values: survey.values });
    if (proposal)
      warnings.push(
        `${survey.name}: ${proposal.reason} Remove it in a preparation step, or solve for it with the setting Regional field (--regional plane).`,
      );
  }
  const placed = placeSurveys(inputs.surveys, stations, settings.clearance);
  const { groundPoints, inHole, clearances } = placed;
  notes.push(...placed.notes);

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
  } else if (!inputs.mesh || (inHole.includes(0) && rangeOf(groundPoints.z)[0] < inputs.mesh.origin[2] - 1e-6)) {
    ground = surfaceThrough(groundPoints);
    notes.push(placed.groundNote);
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
    const holeDepth = inHole.includes(1) ? BELOW_HOLES * (relief[0] - rangeOf(stations.z)[0]) : 0;
    const depth = settings.depth ?? (holeDepth > 0 && holeDepth > needsOf(stations).depth ? holeDepth : null);
    const design = designMesh(stations, relief, { ...settings, depth, evenPadding: settings.operator === 'fft' });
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
  const buried = heights.cells.filter((cells, i) => cells < -2 && !inHole[i]).length;
  if (terrain && buried > 0)
    warnings.push(
      `${counted(buried)} stations lie more than two cells below ${terrain.name}. Check that both use the same height datum.`,
    );

  const aloft = heights.cells.filter((cells, i) => cells > 2 && heights.metres[i] > 10 && clearances[i] === 0).length;
  if (terrain && aloft > 0 && settings.clearance === null) {
    warnings.push(
      `${counted(aloft)} stations lie more than two cells above ${terrain.name}. Give the flying height if they are airborne, or check the height datums.`,
    );
  }

  const { placements } = placed;
  return { readings, domain, ground, heights: heights.metres, placements, inHole, notes, warnings };
}

export type Site = ReturnType<typeof setUpSite>;
