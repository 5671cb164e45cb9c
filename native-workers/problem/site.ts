// The readings, the ground and the mesh of a run, checked against each other.
import { InputError } from '#engine/base/input-error';
import { membersOf } from '#engine/base/partition';
import { inMetres, integerText } from '#engine/base/wording';
import { columnFinder } from '#engine/geometry/cell-model';
import { domainBelow, type Domain } from '#engine/geometry/domain';
import { cellAt, cellCount, describeShape, edgesOf, MAX_CELLS, type Mesh } from '#engine/geometry/mesh';
import { apertureOf, designMesh, meshRequirementsOf } from '#engine/geometry/mesh-design';
import { frameOf, intoFrame } from '#engine/geometry/mesh-frame';
import { covers, pickPoints, rangeOf, spanOf, type Points, type Range } from '#engine/geometry/points';
import { surfaceThrough, type Surface } from '#engine/geometry/surface';
import { blockLabels } from '#engine/geometry/survey-shape';
import { elevationBlunders } from '#engine/survey/placement/elevation-blunders';
import { LEAST_FLYING_HEIGHT } from '#engine/survey/placement/flying-height';
import { pickSample } from '#engine/survey/placement/patches';
import { placeSurveys, rowsIn, spansOf, type KnownGround } from '#engine/survey/placement/placement';
import type { Inputs, NamedMesh, Terrain } from './inputs';
import { MAX_CONTRAST, requirePlausibleUnit } from './plausible-units';
import { gatherReadings } from './readings';
import type { DataSettings, ProblemSettings } from './settings';

/** A designed mesh reaches this many times as deep as the deepest station in a hole. */
const DEPTH_BELOW_HOLES = 1.5;

function countOutside({ x, y }: Points, east: Range, north: Range): number {
  return x.reduce(
    (count, _, i) => count + Number(x[i] < east[0] || x[i] > east[1] || y[i] < north[0] || y[i] > north[1]),
    0,
  );
}

/** `east` and `north` are in the frame, and the stations and the message are on the map. */
function checkCover(
  stations: Points,
  name: string,
  east: Range,
  north: Range,
  warnings: string[],
  frame: Pick<Mesh, 'origin' | 'rotation'> = { origin: [0, 0, 0] },
): void {
  const outside = countOutside(intoFrame(frame, stations), east, north);
  if (outside === stations.x.length) {
    const extent = (x: Range, y: Range) =>
      `east ${x.map(Math.round).join(' to ')} and north ${y.map(Math.round).join(' to ')}`;
    const corners = east.flatMap((x) => north.map((y) => frameOf(frame).toMap(x, y)));
    const covered = extent(rangeOf(corners.map(([x]) => x)), rangeOf(corners.map(([, y]) => y)));
    throw new InputError(
      `${name} ${frame.rotation ? `is turned ${frame.rotation}° and lies within` : 'covers'} ${covered}, but the stations lie at ${extent(rangeOf(stations.x), rangeOf(stations.y))}. Check that both use the same coordinates.`,
    );
  }
  if (outside > 0)
    warnings.push(`${integerText(outside)} of ${integerText(stations.x.length)} stations lie outside ${name}.`);
}

/** The terrain's relief under a survey. */
function reliefUnder(stations: Points, { points }: Terrain, ground: Surface): Range {
  const isUnder = covers(stations);
  const within = points.z.filter((_, i) => isUnder(points.x[i], points.y[i]));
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

/** A given mesh's top is the ground if no station lies near or under it. */
function knownGround({ terrain, mesh }: Inputs, stations: Points, surface?: Surface): KnownGround | undefined {
  if (terrain) return { name: terrain.name, surface: surface! };
  const isAbove = mesh && rangeOf(stations.z)[0] > mesh.origin[2];
  return isAbove ? { name: `the top of ${mesh.name}`, surface: () => mesh.origin[2] } : undefined;
}

/**
 * The ground level at each station, without using the mesh. Gravity is taken as a ground survey unless stated
 * otherwise.
 */
function groundUnder(
  { surveys }: Inputs,
  settings: ProblemSettings,
  { x, y, z }: Points,
  placedLevels: Float64Array,
  terrain?: Surface,
): Float64Array {
  if (terrain) return x.map((east, i) => terrain(east, y[i]));
  const levels = placedLevels.slice();
  spansOf(surveys).forEach(({ start, end }, i) => {
    const { component, placement, clearance, ground } = surveys[i];
    if (component === 'gz' && !placement && (clearance ?? settings.data.clearance) === null)
      levels.set(ground ?? z.subarray(start, end), start);
  });
  return levels;
}

/** Warns if the top of a mesh lies below the ground at the stations over it. */
function lowTopWarnings(mesh: NamedMesh, { x, y, z }: Points): string[] {
  const [top, columnAt] = [mesh.origin[2], columnFinder(mesh)];
  const tolerance = Math.max(mesh.dz[0] / 2, LEAST_FLYING_HEIGHT);
  const higher = z.filter((level, i) => level > top + tolerance && columnAt(x[i], y[i]) >= 0);
  if (higher.length === 0) return [];
  return [
    `The top of ${mesh.name}, at ${Math.round(top)} m, is up to ${inMetres(rangeOf(higher)[1] - top)} below the ground at ${integerText(higher.length)} of ${integerText(z.length)} stations, so the rock above it is left out. Raise the top, or give the flying height if they are airborne.`,
  ];
}

/** Each station's block, or −1 if it is isolated. A station over a given mesh is never isolated. */
function blocksOf(stations: Points, mesh?: Mesh): Int32Array {
  const labels = blockLabels(stations);
  if (!mesh) return labels;
  const columnAt = columnFinder(mesh);
  return labels.map((label, i) => (label < 0 && columnAt(stations.x[i], stations.y[i]) >= 0 ? 0 : label));
}

function isolatedStationNotes({ x, y }: Points, blocks: Int32Array): string[] {
  const [count, first] = [blocks.filter((block) => block < 0).length, blocks.indexOf(-1)];
  const place = `${Math.round(x[first])}, ${Math.round(y[first])}`;
  if (count === 0) return [];
  return count === 1
    ? [`The station at ${place} lies far from the rest, so it is outside the mesh and has no weight in the inversion.`]
    : [
        `${integerText(count)} stations, such as that at ${place}, lie far from the rest, so they are outside the mesh and have no weight in the inversion.`,
      ];
}

/** Excludes each station whose elevation is a blunder, as if it were isolated. Returns warnings. */
function dropBlunders({ surveys }: Inputs, stations: Points, inHole: Float64Array, blocks: Int32Array): string[] {
  const warnings = spansOf(surveys).flatMap((span, i) => {
    const rows = rowsIn(span).filter((row) => blocks[row] >= 0 && !inHole[row]);
    const blunders = elevationBlunders(pickPoints(stations, rows)).map((place) => rows[place]);
    if (blunders.length === 0) return [];
    for (const row of blunders) blocks[row] = -1;
    const [x, y, z] = [stations.x, stations.y, stations.z].map((axis) => Math.round(axis[blunders[0]]));
    const more = blunders.length > 1 ? `, as have ${integerText(blunders.length - 1)} more` : '';
    return `${surveys[i].file?.name ?? surveys[i].name}: the station at ${x}, ${y} has an elevation far from its neighbours’ (${z} m)${more}. Such a station is not used for the ground or the model. Check it.`;
  });
  return [...new Set(warnings)];
}

/**
 * The readings of a run and the ground under them. `known` is the ground if there is no terrain, and `allowed` the
 * span of density contrasts that the user allows.
 */
export function placeReadings(
  inputs: Inputs,
  data: DataSettings,
  { known: given, allowed = 0 }: { known?: KnownGround; allowed?: number },
) {
  const { surveys, terrain } = inputs;
  const notes = surveys.flatMap((survey) => survey.notes ?? []);
  const warnings = surveys.flatMap((survey) => survey.warnings ?? []);
  const ground = terrain && surfaceThrough(terrain.points);
  const readings = gatherReadings(surveys, data, ground);
  const known = knownGround(inputs, readings.stations, ground) ?? given;
  const placed = placeSurveys(surveys, readings.stations, data.clearance, known);
  const { inHole } = placed;
  const blocks = blocksOf(readings.stations, inputs.mesh);
  notes.push(...placed.notes, ...isolatedStationNotes(readings.stations, blocks));
  warnings.push(...dropBlunders(inputs, readings.stations, inHole, blocks));
  const inBlocks = (rows: readonly number[]) => rows.filter((row) => blocks[row] >= 0);
  const stations = pickPoints(readings.stations, inBlocks(Array.from(blocks.keys())));
  const groundPoints = pickPoints({ ...readings.stations, z: placed.groundLevels }, inBlocks(placed.groundRows));

  spansOf(surveys).forEach((span, i) => {
    const rows = rowsIn(span).filter((row) => blocks[row] === 0 && !inHole[row]);
    const sample = pickSample({ ...readings.stations, values: readings.observed }, rows);
    requirePlausibleUnit(surveys[i].name, surveys[i].component, sample, allowed);
  });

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
  }
  return { ...placed, readings, stations, blocks, groundPoints, terrain: ground, notes, warnings };
}

/** All that a site reads of the settings. */
export const siteSettingsOf = ({ data, mesh, compute, properties }: ProblemSettings) => ({
  data,
  mesh,
  evenPadding: compute.operator === 'fft',
  allowed: Math.max(MAX_CONTRAST, spanOf((properties.density.bounds ?? []).map((bound) => bound ?? 0).concat(0))),
});

/** The readings, ground and mesh of a run, in map coordinates. */
export function setUpSite(inputs: Inputs, settings: ProblemSettings) {
  const [{ terrain }, { allowed, evenPadding }] = [inputs, siteSettingsOf(settings)];
  const placed = placeReadings(inputs, settings.data, { allowed });
  const { readings, stations, blocks, groundPoints, inHole, clearances, notes, warnings } = placed;
  let ground = placed.terrain;
  if (!terrain && (!inputs.mesh || (inHole.includes(0) && rangeOf(groundPoints.z)[0] < inputs.mesh.origin[2] - 1e-6))) {
    ground = surfaceThrough(groundPoints);
    notes.push(placed.groundNote);
  }

  let mesh: Mesh;
  if (inputs.mesh) {
    const { name, ...given } = inputs.mesh;
    const { east, north } = edgesOf((mesh = given));
    checkCover(stations, name, rangeOf(east), rangeOf(north), warnings, mesh);
    const levels = groundUnder(inputs, settings, readings.stations, placed.groundLevels, terrain && ground);
    warnings.push(...lowTopWarnings(inputs.mesh, { ...readings.stations, z: levels }));
    if (settings.mesh.cellSize || settings.mesh.depth || settings.mesh.topLayer)
      warnings.push(`The cell size and depth are those of ${name}; the ones that were set are not used.`);
  } else {
    const under = (rows: number[]) => reliefUnder(pickPoints(readings.stations, rows), terrain!, ground!);
    const relief = rangeOf(terrain ? membersOf(blocks).flatMap(under) : groundPoints.z);
    const holeDepth = inHole.includes(1) ? DEPTH_BELOW_HOLES * (relief[0] - rangeOf(stations.z)[0]) : 0;
    const depth =
      settings.mesh.depth ?? (holeDepth > 0 && holeDepth > meshRequirementsOf(stations).depth ? holeDepth : null);
    const options = {
      ...settings.mesh,
      depth,
      flyingHeight: placed.flyingHeight,
      evenPadding,
    };
    const design = designMesh(stations, relief, options);
    mesh = design.mesh;
    notes.push(`The mesh has ${describeShape(mesh)} cells. ${design.reason}`);
    if (cellCount(mesh) > MAX_CELLS) {
      throw new InputError(
        `That cell size makes ${integerText(cellCount(mesh))} cells, and the limit is ${integerText(MAX_CELLS)}. Use larger cells.`,
      );
    }
  }

  const domain = domainBelow(mesh, ground);
  if (domain.count === 0) {
    throw new InputError(
      `${inputs.mesh?.name ?? 'The mesh'} lies wholly above the ground. Check that its top, ${mesh.origin[2]} m, is an elevation on the survey's datum.`,
    );
  }
  const heights = heightsAboveRock(domain, intoFrame(mesh, readings.stations));
  blocks.forEach((block, i) => block < 0 && (heights.cells[i] = 0));
  const buried = heights.cells.filter((cells, i) => cells < -2 && !inHole[i]).length;
  if (terrain && buried > 0)
    warnings.push(
      `${integerText(buried)} stations lie more than two cells below ${terrain.name}. Check that both use the same height datum.`,
    );

  const elevated = heights.cells.filter(
    (cells, i) => cells > 2 && heights.metres[i] > 10 && clearances[i] === 0,
  ).length;
  if (terrain && elevated > 0 && settings.data.clearance === null) {
    warnings.push(
      `${integerText(elevated)} stations lie more than two cells above ${terrain.name}. Give the flying height if they are airborne, or check the height datums.`,
    );
  }

  const { placements, estimatedHeight } = placed;
  const aperture = apertureOf(pickPoints(readings.stations, membersOf(blocks)[0]));
  return {
    aperture,
    readings,
    domain,
    ground,
    heights: heights.metres,
    placements,
    inHole,
    blocks,
    estimatedHeight,
    notes,
    warnings,
  };
}

export type Site = ReturnType<typeof setUpSite>;
