// A run's rock units: the table as given or as rock types imply it, completed with a host and with spreads, and the
// constraints that logged lithology puts on drill holes.
import { InputError } from '#engine/base/input-error';
import { listed } from '#engine/base/wording';
import { PROPERTIES, type PropertyName } from '#engine/forward/fields/quantities';
import type { Domain } from '#engine/geometry/domain';
import { rangeOf, type Range } from '#engine/geometry/points';
import { interceptsOf } from './constraints/composites';
import { holesAmong, type Constraint, type Hole, type HoleSample } from './constraints/constraint';
import { propertySettings, type ProblemSettings } from './settings';
import { unitKey, type RockUnit } from './unit-settings';

/** One property of the units, as contrasts, by row of the table. */
export interface UnitContrasts {
  readonly means: readonly number[];
  readonly deviations: readonly number[];
  /** That of the means, widened by two of each standard deviation that was given. It stands in for absent bounds. */
  readonly range: Range;
}

export interface UnitTable {
  /** The rows as given, and then the host if they had none. A property that guides the run has all its values. */
  readonly rows: readonly RockUnit[];
  /** Of the inverted properties that the table gives. */
  readonly contrasts: Partial<Readonly<Record<PropertyName, UnitContrasts>>>;
  /** Those with logged lithology. */
  readonly holes: readonly Hole[];
}

const SD_KEYS = { density: 'densitySd', susceptibility: 'susceptibilitySd' } as const;
/** A unit this near the background, as a share of the greatest contrast, serves as the host. */
const HOST_NEARNESS = 0.2;

/** Rounded, so that 2.67 + 0.8 − 2.67 is 0.8. */
const tidy = (value: number) => Number(value.toFixed(9));

/** Where none is given: a twentieth of the unit's contrast, and a fiftieth of the greatest. */
const usualDeviation = (contrast: number, greatest: number) =>
  Number((0.05 * Math.abs(contrast) + 0.02 * greatest).toPrecision(2));

const NO_VALUES = { density: null, densitySd: null, susceptibility: null, susceptibilitySd: null };

/** Each property's rock types vary independently of the other's, so every pairing is a unit. The host comes first. */
function unitsOfRockTypes(types: readonly (readonly [PropertyName, readonly number[]])[], background: number) {
  let units: RockUnit[] = [{ name: '', ...NO_VALUES }];
  for (const [property, contrasts] of types) {
    const offset = property === 'density' ? background : 0;
    const label = (contrast: number) =>
      contrast ? `${contrast > 0 ? '+' : ''}${contrast} ${PROPERTIES[property].unit}` : '';
    units = units.flatMap((unit) =>
      [...new Set([0, ...contrasts])].map((contrast) => ({
        ...unit,
        name: [unit.name, label(contrast)].filter(Boolean).join(', '),
        [property]: tidy(offset + contrast),
      })),
    );
  }
  return units.map((unit) => ({ ...unit, name: unit.name ? `Rock of ${unit.name}` : 'Host' }));
}

/** The rows of the units whose contrast is clearly of one sign. */
export const rowsOfSign = ({ means, deviations }: UnitContrasts, sign: number) =>
  [...means.keys()].filter((row) => sign * means[row] > 2 * deviations[row]);

/**
 * The contrast that bodies of each sign must have, or ±∞ where there are several units of that sign. A prior that knew
 * the range alone would make every body of the most extreme, which is often the ore.
 */
export function certainContrasts(units: UnitContrasts): Range {
  const [low, high] = [-1, 1].map((sign) => {
    const contrasts = new Set(rowsOfSign(units, sign).map((row) => units.means[row]));
    return contrasts.size > 1 ? sign * Infinity : ([...contrasts][0] ?? 0);
  });
  return [low, high];
}

/** The inverted properties that the table gives. */
function guidedProperties(units: readonly RockUnit[], properties: readonly PropertyName[], notes: string[]) {
  const guided = properties.filter((property) => units.some((unit) => unit[property] !== null));
  if (guided.length === 0)
    throw new InputError(`The rock units have no ${properties.join(' or ')}, which this run is for. Add it (--units).`);
  for (const property of properties) {
    const blank = units.filter((unit) => unit[property] === null).map(({ name }) => name);
    if (!guided.includes(property)) notes.push(`The rock units have no ${property}, so they do not guide it.`);
    else if (blank.length > 0)
      throw new InputError(`The ${property} of ${listed(blank)} is missing. Give one for every rock unit (--units).`);
  }
  return guided;
}

/** Pairs whose means are nearer than their combined standard deviations in every property that guides the run. */
function confusionWarnings(rows: readonly RockUnit[], contrasts: UnitTable['contrasts']): string[] {
  const pairs = rows.flatMap((a, i) =>
    rows.flatMap((b, j) => {
      const isAlike = ({ means, deviations }: UnitContrasts) =>
        Math.abs(means[i] - means[j]) <= Math.hypot(deviations[i], deviations[j]);
      return j > i && Object.values(contrasts).every(isAlike) ? [`${a.name} and ${b.name}`] : [];
    }),
  );
  if (pairs.length === 0) return [];
  return [
    `These rock units cannot be told apart, since they differ in ${Object.keys(contrasts).join(' and ')} by less than their spreads: ${pairs.slice(0, 5).join('; ')}${pairs.length > 5 ? '; and more' : ''}. The model's choice between them means little. Merge them.`,
  ];
}

export function unitTableOf(
  settings: ProblemSettings,
  properties: readonly PropertyName[],
  { background, constraints }: { background: number; constraints?: readonly Constraint[] },
  { notes, warnings }: { notes: string[]; warnings: string[] },
): UnitTable | undefined {
  const { units } = settings.method;
  const types = properties.flatMap((property) => {
    const { rockTypes } = propertySettings(property, properties, settings);
    return rockTypes ? [[property, rockTypes] as const] : [];
  });
  if (units && types.length > 0)
    throw new InputError('Rock types are a short way to write rock units. Give only one (--units, --rock-types).');
  if (!units && types.length === 0) return undefined;

  let rows = units ?? unitsOfRockTypes(types, background);
  const guided = guidedProperties(rows, properties, notes);
  const contrastOf = (unit: RockUnit, property: PropertyName) =>
    tidy(unit[property]! - (property === 'density' ? background : 0));
  const greatestOf = (property: PropertyName) => Math.max(...rows.map((unit) => Math.abs(contrastOf(unit, property))));
  if (guided.every((property) => greatestOf(property) === 0))
    throw new InputError('No rock unit differs from the background, so none can cause an anomaly. Add one (--units).');
  const isHost = (unit: RockUnit) =>
    guided.every((property) => Math.abs(contrastOf(unit, property)) <= HOST_NEARNESS * greatestOf(property));
  if (!rows.some(isHost)) {
    const name = rows.some((unit) => unitKey(unit.name) === 'host') ? 'Background rock' : 'Host';
    const values = Object.fromEntries(guided.map((property) => [property, property === 'density' ? background : 0]));
    rows = [...rows, { name, ...NO_VALUES, ...values }];
    notes.push(`No rock unit is near the background, so ${name} is added as unit ${rows.length}, with no contrast.`);
  }

  const contrasts: Partial<Record<PropertyName, UnitContrasts>> = {};
  for (const property of guided.filter((one) => greatestOf(one) > 0)) {
    const means = rows.map((unit) => contrastOf(unit, property));
    const given = rows.map((unit) => unit[SD_KEYS[property]] ?? 0);
    const deviations = means.map((mean, row) => given[row] || usualDeviation(mean, greatestOf(property)));
    const [low, high] = rangeOf([0, ...means.flatMap((mean, row) => [mean - 2 * given[row], mean + 2 * given[row]])]);
    const least = property === 'density' ? low : Math.max(low, Math.min(0, ...means));
    contrasts[property] = { means, deviations, range: [least, high] };
    rows = rows.map((unit, row) => ({ ...unit, [SD_KEYS[property]]: deviations[row] }));
  }
  warnings.push(...confusionWarnings(rows, contrasts));

  const holes = units ? holesAmong(constraints).filter(({ used, lithology }) => used && lithology?.length) : [];
  const keys = new Set(rows.map(({ name }) => unitKey(name)));
  const logged = new Set(holes.flatMap(({ lithology }) => lithology!.map(({ rock }) => rock)));
  const unmatched = [...logged].filter((rock) => !keys.has(unitKey(rock)));
  if (unmatched.length > 0)
    warnings.push(
      `No rock unit is named ${listed(unmatched)}, as the holes are logged, so those intervals fix no unit.`,
    );
  return { rows, contrasts, holes };
}

/** Each logged interval of a hole that names a unit, with that unit's row. */
export function loggedUnits({ rows }: UnitTable, { lithology = [] }: Hole) {
  const keys = rows.map(({ name }) => unitKey(name));
  return lithology.flatMap(({ from, to, rock }) => {
    const row = keys.indexOf(unitKey(rock));
    return row < 0 ? [] : [{ from, to, row }];
  });
}

/** For each cell that a log passes through, the row of the unit that is longest in it. */
export function loggedCells(table: UnitTable, domain: Domain): Map<number, number> {
  const lengths = new Map<number, Float64Array>();
  for (const hole of table.holes) {
    const intervals = loggedUnits(table, hole);
    for (const row of new Set(intervals.map((interval) => interval.row))) {
      const samples = intervals.filter((interval) => interval.row === row).map((one) => ({ ...one, value: 1 }));
      for (const { rockCell, composite } of interceptsOf({ ...hole, samples }, domain)) {
        if (!lengths.has(rockCell)) lengths.set(rockCell, new Float64Array(table.rows.length));
        lengths.get(rockCell)![row] += composite.length;
      }
    }
  }
  return new Map([...lengths].map(([cell, own]) => [cell, own.indexOf(Math.max(...own))]));
}

/** Gives each logged interval its unit's values, in place of its rock type's. A measurement still comes first. */
export function withLoggedUnits(constraints: readonly Constraint[], table?: UnitTable): readonly Constraint[] {
  if (!table?.holes.length) return constraints;
  const samplesOf = (hole: Hole, property: PropertyName, own: readonly HoleSample[] = []) => {
    if (!table.contrasts[property]) return own;
    const logged = loggedUnits(table, hole).map(({ from, to, row }): HoleSample => {
      const [value, sd] = [table.rows[row][property]!, table.rows[row][SD_KEYS[property]]!];
      return { from, to, value, range: [Math.max(Math.min(0, value), value - sd), value + sd] };
    });
    const replaced = new Set(logged.map(({ from, to }) => `${from} ${to}`));
    const kept = own.filter(({ from, to, range }) => !range || !replaced.has(`${from} ${to}`));
    return [...kept, ...logged].sort((a, b) => a.from - b.from);
  };
  const keys = new Set(table.rows.map(({ name }) => unitKey(name)));
  return constraints.map((constraint) => {
    if (constraint.type !== 'holes') return constraint;
    const holes = constraint.holes.map((hole) => ({
      ...hole,
      samples: samplesOf(hole, 'density', hole.samples),
      susceptibilities: samplesOf(hole, 'susceptibility', hole.susceptibilities),
    }));
    const valueless = Object.entries(constraint.valuelessRocks ?? {}).map(([property, rocks]) => [
      property,
      rocks.filter((rock) => !(property in table.contrasts && keys.has(unitKey(rock)))),
    ]);
    return { ...constraint, holes, valuelessRocks: Object.fromEntries(valueless) };
  });
}
