import { applyConstraints } from '../constraints/apply';
import { backgroundOf } from '../constraints/background';
import { constraintsOn, holesAmong, idleConstraints, type Constraint, type Hole } from '../constraints/constraint';
import { centresOf } from '../geometry/mesh';
import { frameOf, intoFrame } from '../geometry/mesh-frame';
import { medianOf, type Points, type Range } from '../geometry/points';
import { within, type Stack } from '../operators/stack';
import { COMPONENTS, PROPERTIES, PROPERTY_NAMES, type PropertyName } from '../physics/quantities';
import type { Surveyed } from '../problem/regional';
import { chooseRegional } from '../problem/regional-choice';
import { errorsOf } from '../problem/survey-errors';
import { widestBounds } from './cell-limits';
import { blocksOf, channelsOf, groupsOf, type Channel, type Group } from './channels';
import { clearStations } from './clear-stations';
import type { Inputs, Survey } from './inputs';
import { settingsFor } from './property-settings';
import { joined } from './readings';
import type { Settings } from './settings';
import { setUpSite, type Site } from './site';

/** One property to invert for, with nothing left to decide but how. Stations and kernels are in the mesh's own frame. */
export interface Problem extends Stack, Surveyed {
  readonly property: PropertyName;
  /** The rows of each survey. */
  readonly channels: readonly Channel[];
  /** The rows of each file, which must reach a misfit of their own. */
  readonly groups: readonly Group[];
  readonly mapStations: Points;
  /** What contrasts are relative to, in the property's unit. */
  readonly background: number;
  readonly bounds: Range;
  /** The held value of each rock cell, or NaN. */
  readonly known?: Float64Array;
  /** Each rock cell's own bounds, which take the place of `bounds` and may be wider. */
  readonly cellBounds?: { readonly lower: Float64Array; readonly upper: Float64Array };
  /** The contrast that each rock cell is drawn toward, if not zero. */
  readonly reference?: Float64Array;
  /** The papers' hard-constraint weights: 1 in a free cell, and more where the reference is trusted. */
  readonly weights?: Float64Array;
  /** Holes whose averages are to be honoured. They hold no cells. */
  readonly averagedHoles?: readonly Hole[];
  /** The one sign of contrast that is worth trying before both, if there is one. */
  readonly likelySign?: 1 | -1;
  /** The elevation of the ground itself at each column of the mesh, which the tops of its cells only come near. */
  readonly ground?: Float32Array;
  /** The width of the survey's main block, in metres. */
  readonly aperture: number;
  /** In metres, if nothing gave the height of an airborne survey. */
  readonly estimatedHeight?: number;
  /** Typical height above the ground of the lowest survey's stations. */
  readonly sensorHeight: number;
  /** What was chosen for the user, and why. The first problem of a run has those of the site too. */
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

/** Those that the surveys can sense, with density first. */
export const propertiesOf = (surveys: readonly Pick<Survey, 'component'>[]) =>
  PROPERTY_NAMES.filter((name) => surveys.some(({ component }) => COMPONENTS[component].property === name));

function groundLevels({ domain: { mesh }, ground }: Site): Float32Array | undefined {
  const [{ east, north }, { toMap }] = [centresOf(mesh), frameOf(mesh)];
  const at = (column: number) => ground!(...toMap(east[column % east.length], north[Math.floor(column / east.length)]));
  return ground && new Float32Array(east.length * north.length).map((_, column) => at(column));
}

function setUpProperty(
  property: PropertyName,
  inputs: Inputs,
  settings: Settings,
  site: Site,
  errors: ReturnType<typeof errorsOf>,
): Problem {
  const { readings, domain, ground, placements } = site;
  const [notes, warnings] = [site.notes.splice(0), site.warnings.splice(0)];
  const { channels, sources } = channelsOf(
    property,
    inputs.surveys,
    { placements, errors: errors.sources },
    settings,
    notes,
  );
  const own = (values: Float64Array) => joined(sources.map((rows) => within(values, rows)));
  const mapStations = { x: own(readings.stations.x), y: own(readings.stations.y), z: own(readings.stations.z) };
  const blocks = blocksOf(channels, settings, domain.mesh.rotation);

  const least = settings.magnetization === 'vector' ? 0 : -Infinity;
  const bounds: Range = [Math.max(least, settings.bounds?.[0] ?? least), settings.bounds?.[1] ?? Infinity];
  if (settings.bounds && propertiesOf(inputs.surveys).length > 1)
    notes.push(
      `The bounds on ${property} are ${bounds.join(' to ').replace('Infinity', '∞')} ${PROPERTIES[property].unit}.`,
    );
  const isFirst = property === propertiesOf(inputs.surveys)[0];
  const constraints: Constraint[] = [
    ...(inputs.known && isFirst ? [{ type: 'model', role: 'known', ...inputs.known } as const] : []),
    ...constraintsOn(property, inputs.constraints ?? []),
  ];
  const background =
    property === 'density' ? backgroundOf(settings.background, inputs.surveys, constraints, { notes, warnings }) : 0;
  const place = { property, domain, ground, bounds, least, background };
  const averaged = settings.holeAverages ? constraints.filter(({ type }) => type === 'holes') : [];
  const held = constraints.filter((constraint) => !averaged.includes(constraint));
  const { conflicts, ...cells } = applyConstraints(held, place, notes);
  warnings.push(...applyConstraints(averaged, place, []).conflicts);
  if (settings.holeAverages && isFirst && holesAmong(inputs.constraints).length === 0)
    warnings.push('Exact hole averages were asked for, and the run has no drill holes.');
  const stack = { domain, blocks, stations: intoFrame(domain.mesh, mapStations) };
  const [observed, deviations] = [own(readings.observed), own(errors.deviations)];
  const layout = {
    heights: own(site.heights),
    inHole: own(site.inHole),
    surveyBlocks: own(Float64Array.from(site.blocks)),
  };
  const sensed = { ...stack, ...layout, property, channels, observed, deviations, pools: errors.pools };
  const { regional, likelySign, ...chosen } = chooseRegional(
    { ...sensed, bounds: widestBounds({ ...cells, bounds }) },
    settings.regional,
  );
  notes.push(...chosen.notes);
  return {
    ...stack,
    ...cells,
    ...clearStations({ ...stack, ...cells, bounds }, layout.inHole, notes),
    property,
    channels: chosen.channels,
    groups: groupsOf(channels, inputs.surveys, errors.pools),
    mapStations,
    ...{ observed, deviations, regional, likelySign },
    ground: groundLevels(site),
    aperture: site.aperture,
    estimatedHeight: site.estimatedHeight,
    averagedHoles: holesAmong(averaged),
    bounds,
    background,
    sensorHeight: Math.max(0, Math.min(...sources.map((rows) => medianOf(within(site.heights, rows))))),
    notes,
    warnings: [...warnings, ...conflicts],
  };
}

/** One for each property that the surveys sense, all on one mesh. */
export function setUpProblems(inputs: Inputs, settings: Settings): Problem[] {
  const site = setUpSite(inputs, settings);
  const { rotation } = site.domain.mesh;
  if (rotation) site.notes.push(`The mesh is turned ${rotation}° clockwise about its top south-west corner.`);
  const properties = propertiesOf(inputs.surveys);
  site.warnings.push(...idleConstraints(properties, inputs.constraints));
  const errors = errorsOf(inputs.surveys, settings, site);
  site.notes.push(...errors.notes);
  return properties.map((property) =>
    setUpProperty(property, inputs, settingsFor(property, properties, settings), site, errors),
  );
}

/** Whether some survey has no standard deviations, given or set. */
export const estimatesErrors = ({ channels }: Problem) => channels.some(({ errors }) => errors === 'estimated');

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
