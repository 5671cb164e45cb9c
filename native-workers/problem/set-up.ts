// From surveys, a mesh and constraints to one problem for each property.
import { Memo } from '#engine/base/memo';
import { medianOf } from '#engine/base/statistics';
import { PROPERTIES, type PropertyName } from '#engine/forward/fields/quantities';
import { centresOf } from '#engine/geometry/mesh';
import { frameOf, intoFrame } from '#engine/geometry/mesh-frame';
import type { Range } from '#engine/geometry/points';
import { within } from '#engine/numerics/linalg/operator';
import { blocksOf, channelsOf, groupsOf } from './channels';
import { clearStations } from './clear-stations';
import { applyConstraints } from './constraints/apply';
import { backgroundOf } from './constraints/background';
import {
  constraintsForProperty,
  holesAmong,
  unusedConstraintWarnings,
  type Constraint,
} from './constraints/constraint';
import type { Inputs } from './inputs';
import { propertiesOf, widestBounds, type Problem } from './problem';
import { joined } from './readings';
import { chooseRegional } from './regional-choice';
import { chooseMagnetism, mayBeRemanent } from './remanence';
import { propertySettings, type ProblemSettings } from './settings';
import { setUpSite, siteSettingsOf, type Site } from './site';
import { errorsOf } from './survey-errors';
import { unitTableOf, withLoggedUnits, type UnitTable } from './unit-table';

function groundLevels({ domain: { mesh }, ground }: Site): Float32Array | undefined {
  const [{ east, north }, { toMap }] = [centresOf(mesh), frameOf(mesh)];
  const at = (column: number) => ground!(...toMap(east[column % east.length], north[Math.floor(column / east.length)]));
  return ground && new Float32Array(east.length * north.length).map((_, column) => at(column));
}

function setUpProperty(
  property: PropertyName,
  inputs: Inputs,
  settings: ProblemSettings,
  site: Site,
  errors: ReturnType<typeof errorsOf>,
  { units, density, memo }: { units?: UnitTable; density: number; memo: Memo },
): Problem {
  const { readings, domain, ground, placements } = site;
  const chosenFor = propertySettings(property, propertiesOf(inputs.surveys), settings);
  const magnetic = { field: settings.data.field, magnetization: chosenFor.magnetization };
  const [notes, warnings] = [site.notes.splice(0), site.warnings.splice(0)];
  const { channels, sources } = channelsOf(
    property,
    inputs.surveys,
    { placements, errors: errors.sources },
    magnetic,
    notes,
  );
  const own = (values: Float64Array) => joined(sources.map((rows) => within(values, rows)));
  const mapStations = { x: own(readings.stations.x), y: own(readings.stations.y), z: own(readings.stations.z) };
  const [observed, deviations] = [own(readings.observed), own(errors.deviations)];
  const layout = {
    heights: own(site.heights),
    inHole: own(site.inHole),
    surveyBlocks: own(Float64Array.from(site.blocks)),
  };
  const stations = intoFrame(domain.mesh, mapStations);
  const data = { domain, stations, ...layout, property, channels, observed, deviations, pools: errors.pools };
  const magnetism = mayBeRemanent(property, inputs, settings, chosenFor, units)
    ? chooseMagnetism(data, notes)
    : undefined;
  const magnetization = magnetism === 'remanent' ? 'vector' : chosenFor.magnetization;
  const blocks = blocksOf(channels, { magnetization }, domain.mesh.rotation);

  const least = magnetization === 'vector' ? 0 : -Infinity;
  const bounds: Range = [Math.max(least, chosenFor.bounds?.[0] ?? least), chosenFor.bounds?.[1] ?? Infinity];
  if (chosenFor.bounds && propertiesOf(inputs.surveys).length > 1)
    notes.push(
      `The bounds on ${property} are ${bounds.join(' to ').replace('Infinity', '∞')} ${PROPERTIES[property].unit}.`,
    );
  const isFirst = property === propertiesOf(inputs.surveys)[0];
  const constraints: Constraint[] = [
    ...(inputs.known && isFirst ? [{ type: 'model', role: 'known', ...inputs.known } as const] : []),
    ...constraintsForProperty(property, inputs.constraints ?? []),
  ];
  const background = property === 'density' ? density : 0;
  const context = { property, domain, ground, bounds, least, background };
  const averaged = settings.method.holeAverages ? constraints.filter(({ type }) => type === 'holes') : [];
  const held = constraints.filter((constraint) => !averaged.includes(constraint));
  const { conflicts, ...cells } = applyConstraints(held, context, notes);
  warnings.push(...applyConstraints(averaged, context, []).conflicts);
  if (settings.method.holeAverages && isFirst && holesAmong(inputs.constraints).length === 0)
    warnings.push('Exact hole averages were asked for, and the run has no drill holes.');
  const stack = { domain, blocks, stations };
  const [low, high] = widestBounds({ ...cells, bounds });
  const given = [{ ...data, blocks, sign: low >= 0 ? 1 : high <= 0 ? -1 : 0 }, settings.data.regional] as const;
  const { regional, likelySign, ...chosen } = memo.get(`regional of ${property}`, given, () =>
    chooseRegional(...given),
  );
  notes.push(...chosen.notes);
  return {
    ...stack,
    ...cells,
    ...clearStations({ ...stack, ...cells, bounds }, layout.inHole, notes),
    property,
    channels: chosen.channels,
    groups: groupsOf(channels, inputs.surveys, errors.wholes),
    mapStations,
    ...{ observed, deviations, regional, likelySign, magnetism },
    ground: groundLevels(site),
    aperture: site.aperture,
    estimatedHeight: site.estimatedHeight,
    averagedHoles: holesAmong(averaged),
    bounds,
    background,
    units,
    sensorHeight: Math.max(0, Math.min(...sources.map((rows) => medianOf(within(site.heights, rows))))),
    notes,
    warnings: [...warnings, ...conflicts],
  };
}

/** One for each property that the surveys sense, all on one mesh. */
export function setUpProblems(inputs: Inputs, settings: ProblemSettings, memo = new Memo()): Problem[] {
  const { surveys, mesh, terrain } = inputs;
  const siteKey = [surveys, mesh, terrain, siteSettingsOf(settings)];
  const placed = memo.get('site', siteKey, () => setUpSite(inputs, settings));
  const site = { ...placed, notes: [...placed.notes], warnings: [...placed.warnings] };
  const { rotation } = site.domain.mesh;
  if (rotation) site.notes.push(`The mesh is turned ${rotation}° clockwise about its top south-west corner.`);
  const properties = propertiesOf(inputs.surveys);
  const given = { background: settings.properties.density.background, units: settings.method.units };
  const density = backgroundOf(
    given,
    inputs.surveys,
    inputs.constraints,
    properties.includes('density') ? site : undefined,
  );
  const units = unitTableOf(settings, properties, { background: density, constraints: inputs.constraints }, site);
  const constraints = withLoggedUnits(inputs.constraints ?? [], units);
  site.warnings.push(...unusedConstraintWarnings(properties, constraints));
  const errors = memo.get('errors', siteKey, () => errorsOf(surveys, settings.data, site));
  site.notes.push(...errors.notes);
  return properties.map((property) =>
    setUpProperty(property, { ...inputs, constraints }, settings, site, errors, { units, density, memo }),
  );
}
