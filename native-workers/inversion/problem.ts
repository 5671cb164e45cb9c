import { applyConstraints } from '../constraints/apply';
import { backgroundOf } from '../constraints/background';
import { constraintsOn, holesAmong, idleConstraints, type Constraint, type Hole } from '../constraints/constraint';
import { intoFrame } from '../geometry/mesh-frame';
import { medianOf, type Points, type Range } from '../geometry/points';
import { within, type Stack } from '../operators/stack';
import { COMPONENTS, PROPERTIES, PROPERTY_NAMES, type PropertyName } from '../physics/quantities';
import { blocksOf, channelsOf, groupsOf, type Channel, type Group } from './channels';
import { clearStations } from './clear-stations';
import type { Inputs, Survey } from './inputs';
import { errorFor, settingsFor } from './property-settings';
import { joined, type Readings } from './readings';
import type { Settings } from './settings';
import { setUpSite, type Site } from './site';

/** One property to invert for, with nothing left to decide but how. Stations and kernels are in the mesh's own frame. */
export interface Problem extends Stack, Readings {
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
  /** Each rock cell's own bounds, which lie within `bounds` except where a cell holds a station. */
  readonly cellBounds?: { readonly lower: Float64Array; readonly upper: Float64Array };
  /** The contrast that each rock cell is drawn toward, if not zero. */
  readonly reference?: Float64Array;
  /** The papers' hard-constraint weights: 1 in a free cell, and more where the reference is trusted. */
  readonly weights?: Float64Array;
  /** Holes whose averages are to be honoured. They hold no cells. */
  readonly averagedHoles?: readonly Hole[];
  /** Some survey has no standard deviations, given or set. */
  readonly assumesErrors: boolean;
  /** Typical height above the ground of the lowest survey's stations. */
  readonly sensorHeight: number;
  /** What was chosen for the user, and why. The first problem of a run has those of the site too. */
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}

/** Those that the surveys can sense, with density first. */
export const propertiesOf = (surveys: readonly Pick<Survey, 'component'>[]) =>
  PROPERTY_NAMES.filter((name) => surveys.some(({ component }) => COMPONENTS[component].property === name));

function setUpProperty(property: PropertyName, inputs: Inputs, settings: Settings, site: Site): Problem {
  const { readings, domain, ground } = site;
  const [notes, warnings] = [site.notes.splice(0), site.warnings.splice(0)];
  const { channels, sources } = channelsOf(property, inputs.surveys, site.placements, settings, notes);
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
  const place = { property, domain, ground, bounds, background };
  const averaged = settings.holeAverages ? constraints.filter(({ type }) => type === 'holes') : [];
  const held = constraints.filter((constraint) => !averaged.includes(constraint));
  const { conflicts, ...cells } = applyConstraints(held, place, notes);
  warnings.push(...applyConstraints(averaged, place, []).conflicts);
  if (settings.holeAverages && isFirst && holesAmong(inputs.constraints).length === 0)
    warnings.push('Exact hole averages were asked for, and the run has no drill holes.');
  const stack = { domain, blocks, stations: intoFrame(domain.mesh, mapStations) };
  return {
    ...stack,
    ...cells,
    ...clearStations({ ...stack, ...cells, bounds }, own(site.inHole), notes),
    property,
    channels,
    groups: groupsOf(channels, inputs.surveys),
    mapStations,
    observed: own(readings.observed),
    deviations: own(readings.deviations),
    averagedHoles: holesAmong(averaged),
    assumesErrors: channels.some(
      ({ survey }) => !inputs.surveys[survey].deviations && !errorFor(inputs.surveys[survey], inputs.surveys, settings),
    ),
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
  return properties.map((property) =>
    setUpProperty(property, inputs, settingsFor(property, properties, settings), site),
  );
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
