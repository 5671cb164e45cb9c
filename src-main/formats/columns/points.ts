import { InputError } from '#engine/base/input-error';
import { meanOf } from '#engine/base/statistics';
import { counted } from '#engine/base/wording';
import { rangeOf, spanOf, type Points } from '#engine/geometry/points';
import type { Labels, SurveyData } from '#engine/survey/survey-data';
import { COLUMN_FLAGS, type ColumnRole, type Inspection, type ResolvedChoices } from '#main/contract/imports';
import { rangesOf } from '../ranges';
import { errorAt, quoted } from '../source';
import type { Column } from '../tables/column-builder';
import { listTitles, titleOf, type Table } from '../tables/table';
import { factorOf, lengthUnitIn, TO_METRES } from '../units';
import { componentDetails, componentColumnsOf, type ComponentColumn } from './components';
import { closingUnits } from './heights';
import { lacksFix } from './positions';
import { converted, positionProfileOf, profileOf } from './profile';
import { ROLE_WORDS } from './roles';

type Picked = Partial<Record<ColumnRole, Float64Array>>;

function missingColumn(table: Table, role: ColumnRole): InputError {
  const { many, usualName } = ROLE_WORDS[role];
  return new InputError(
    `${table.name}, line ${Math.max(1, table.lines[0] - 1)}: no column of ${many} was found among ${listTitles(table)}. Name it ${usualName}, or choose it (--${COLUMN_FLAGS[role]}).`,
  );
}

function someLines(lines: readonly number[]): string {
  return `line${lines.length > 1 ? 's' : ''} ${lines.slice(0, 10).join(', ')}${lines.length > 10 ? ', …' : ''}`;
}

/** The columns of some roles, without the rows where any of them, or of the `further` measures, has no value. */
function pickRows(
  table: Table,
  choices: ResolvedChoices,
  needed: ColumnRole[],
  optional: ColumnRole[],
  warnings: string[],
  further: readonly ComponentColumn[] = [],
) {
  const required = needed.filter((role) => role !== 'y' || !table.isAlongLine);
  for (const role of required) if (choices.columns[role] === null) throw missingColumn(table, role);
  const roles = [...new Set([...required, ...optional])];
  const used = [
    ...roles.map((role) => [role, choices.columns[role] && choices.columns[role] - 1] as const),
    ...further.flatMap(({ index, sd }) => [['value', index] as const, ['sd', sd] as const]),
  ].flatMap(([role, index], i) =>
    index === null ? [] : [{ role, index, isFurther: i >= roles.length, ...table.columns[index] }],
  );
  for (const { role, index, firstText } of used) {
    if (firstText)
      throw errorAt(
        table.name,
        firstText.line,
        `${quoted(firstText.text)} in ${titleOf(table, index)} is not a number. Correct it, or leave the cell empty.`,
      );
    const duplicate = used.find((other) => other.index === index && other.role !== role);
    if (duplicate)
      throw new InputError(
        `${table.name}: ${titleOf(table, index)} cannot be both the ${ROLE_WORDS[role].many} and the ${ROLE_WORDS[duplicate.role].many}.`,
      );
  }

  const isPlan = ({ role }: { role: ColumnRole }) => role === 'x' || role === 'y';
  const [x, y] = used.filter(isPlan).map(({ values }) => values);
  const hasNoFix = y ? lacksFix(x, y, choices.lengthUnit === 'deg') : () => false;
  const present = used
    .map((column) => ({ ...column, isGap: (isPlan(column) ? positionProfileOf : profileOf)(column).isVoid }))
    .filter(({ role, values, isGap }) => required.includes(role) || !values.every(isGap));
  const tests = present.map(({ values, isGap }) => ({ values, isGap }));
  const gaps: number[] = [];
  const unfixed: number[] = [];
  const rows = new Int32Array(table.lines.length);
  let count = 0;
  for (let row = 0; row < rows.length; row++) {
    let isWhole = true;
    for (let i = 0; isWhole && i < tests.length; i++) isWhole = !tests[i].isGap(tests[i].values[row]);
    if (!isWhole) gaps.push(table.lines[row]);
    else if (hasNoFix(row)) unfixed.push(table.lines[row]);
    else rows[count++] = row;
  }
  if (count === 0)
    throw new InputError(
      `${table.name}: no row has a value in each of ${present.map(({ index }) => titleOf(table, index)).join(', ')}.`,
    );
  const warnOf = (lines: readonly number[], noun: string, cause = '') => {
    if (lines.length > 0)
      warnings.push(`${table.name}: skipped ${counted(lines.length, noun)}${cause} (${someLines(lines)}).`);
  };
  warnOf(gaps, 'row', ' with a missing or dummy value');
  warnOf(unfixed, 'row', ' at 0, 0, with no position fix');
  warnOf(table.blankLines, 'blank row');

  const picked: Picked = {};
  const kept = (values: Float64Array) =>
    count === rows.length ? values : values.slice(0, count).map((_, i) => values[rows[i]]);
  for (const { role, values, isFurther } of present) if (!isFurther) picked[role] = kept(values);
  return {
    picked,
    count,
    kept,
    /** Nothing for a column that is empty. */
    at(index: number | null) {
      const column = present.find((one) => one.index === index);
      return column && kept(column.values);
    },
    lineOf: (i: number) => table.lines[rows[i]],
    skippedRows: gaps.length + unfixed.length + table.blankLines.length,
  };
}

type Rows = ReturnType<typeof pickRows>;

const scaled = (values: Float64Array, factor: number) =>
  factor === 1 ? values : values.map((value) => value * factor);

/** In metres, or in degrees if the table is. NaN stands for a column that it lacks. */
function pointsOf(
  table: Table,
  { picked: { x, y, z }, count }: Rows,
  choices: ResolvedChoices,
  warnings: string[],
): Points {
  const unknown = () => new Float64Array(count).fill(NaN);
  const [east, north] = [rangeOf(x ?? []), rangeOf(y ?? [])];
  const span = Math.max(east[1] - east[0], north[1] - north[0]);
  const fitsGlobe = Math.max(-east[0], east[1]) <= 360 && Math.max(-north[0], north[1]) <= 90;
  if (choices.lengthUnit === 'deg' && !fitsGlobe) {
    throw new InputError(
      `${table.name}: longitudes ${east.join(' to ')} and latitudes ${north.join(' to ')} are not on the globe. Check the two columns and their unit.`,
    );
  }
  if (choices.lengthUnit === 'm' && y && fitsGlobe && span > 0 && span < 10) {
    warnings.push(
      `${table.name}: the positions span only ${Number(span.toPrecision(2))} m. If they are degrees, choose that unit (--length-unit deg).`,
    );
  }
  if (table.isAlongLine && (choices.lengthUnit === 'deg' || choices.crs || choices.mineGrid))
    throw new InputError(`${table.name} has only distances along a line, so it can have no coordinate system.`);
  if (table.isAlongLine && choices.lengthUnit === 'm' && spanOf(x!) > 0 && spanOf(x!) < 30)
    warnings.push(
      `${table.name}: the line is under 30 m long. If its distances are kilometres, say so (--length-unit km).`,
    );
  const across = choices.lengthUnit === 'deg' ? 1 : TO_METRES[choices.lengthUnit];
  const heights = z ? scaled(z, TO_METRES[choices.heightUnit]) : unknown();
  return {
    x: x ? scaled(x, across) : unknown(),
    y: y ? scaled(y, across) : unknown().fill(table.isAlongLine ? 0 : NaN),
    z: choices.heightOffset ? heights.map((height) => height + choices.heightOffset) : heights,
  };
}

function inspectionOf(table: Table, { picked, count, skippedRows }: Rows, role: 'z' | 'value', warnings: string[]) {
  const values = picked[role];
  const mean = values && meanOf(values);
  return { format: table.format, count, ...rangesOf({ ...picked, values }), mean, skippedRows, warnings };
}

function labelsOf(table: Table, number: number | null, { kept }: Rows): Labels | undefined {
  if (number === null) return undefined;
  const { labels, values } = table.columns[number - 1];
  if (labels) return { names: labels.names, indices: kept(labels.indices) };
  const labelIndices = new Map<number, number>();
  const indices = kept(values).map(
    (value) => labelIndices.get(value) ?? labelIndices.set(value, labelIndices.size).size - 1,
  );
  return { names: [...labelIndices.keys()].map(String), indices };
}

/** Positions alone: terrain, or the places at which to compute a field. */
export function pointsFromTable(table: Table, choices: ResolvedChoices, warnings: string[], needsHeights = true) {
  const rows = pickRows(table, choices, needsHeights ? ['x', 'y', 'z'] : ['x', 'y'], ['z'], warnings);
  const inspection: Inspection = { kind: 'surface', ...inspectionOf(table, rows, 'z', warnings) };
  return {
    data: { ...pointsOf(table, rows, choices, warnings), station: labelsOf(table, choices.columns.station, rows) },
    inspection,
  };
}

function deviationsOf(
  table: Table,
  rows: Rows,
  choices: ResolvedChoices,
  reading: ComponentColumn,
): Float64Array | undefined {
  const sd = rows.at(reading.sd);
  if (!sd) return undefined;
  const bad = sd.findIndex((deviation) => deviation <= 0);
  if (bad >= 0) {
    throw errorAt(
      table.name,
      rows.lineOf(bad),
      `the standard deviation is ${sd[bad]}, and it must be above zero. Correct it, or leave that column out (--sd-column none).`,
    );
  }
  const { name } = table.columns[reading.sd!];
  if (/%|percent|pct/i.test(name))
    return rows.at(reading.index)!.map((value, i) => (sd[i] * Math.abs(reading.factor * value)) / 100);
  return scaled(sd, factorOf(reading.component, choices, name));
}

/** For a column whose voids cost no row. */
const valuesIn = (column: Column, { kept }: Rows, factor: number) =>
  kept(converted(column, (value) => factor * value).values);

/**
 * The elevations of the readings and of the ground under them, in metres. Any two of the elevation, the ground and the
 * altimeter give the third. The ground is NaN where nothing says.
 */
function heightsOf(table: Table, rows: Rows, choices: ResolvedChoices, given: Float64Array) {
  const { z: zNumber, ground: groundNumber, altimeter: altimeterNumber } = choices.columns;
  const columns = [zNumber, groundNumber, altimeterNumber].map((number) => table.columns[(number ?? 0) - 1]);
  const stated = columns.map((column, i) => (i === 0 ? choices.heightUnit : lengthUnitIn(column?.name ?? '')));
  const units = closingUnits(columns, stated, choices.heightUnit);
  const [ground, altimeter] = [1, 2].map((i) => columns[i] && valuesIn(columns[i], rows, TO_METRES[units[i]]));
  const isSum = Number.isNaN(given[0]) && ground && altimeter;
  const z = isSum ? ground.map((level, i) => level + altimeter[i] + choices.heightOffset) : given;
  if (isSum && z.some(Number.isNaN))
    throw errorAt(
      table.name,
      rows.lineOf(z.findIndex(Number.isNaN)),
      'the altimeter or the ground has no value, and there is no column of elevations. Fill it in, or remove the row.',
    );
  const levels = z.map((height, i) => {
    const level = ground ? ground[i] + choices.heightOffset : NaN;
    return Number.isNaN(level) && altimeter ? height - altimeter[i] : level;
  });
  return { z, ground: levels.some(Number.isFinite) ? levels : undefined };
}

export function surveyFromTable(table: Table, choices: ResolvedChoices, warnings: string[]) {
  const { x, y, station } = choices.columns;
  // A meter knows its stations by name, and their positions are joined later.
  const isLocated = !(table.meter && station !== null && x === null && y === null);
  const columns = choices.columns.value === null ? [] : componentColumnsOf(table, choices);
  const required: ColumnRole[] = isLocated ? ['x', 'y', 'value'] : ['value'];
  const rows = pickRows(table, choices, required, ['z', 'sd'], warnings, columns.slice(1));
  const [first, ...others] = columns.map((reading) => ({
    component: reading.component,
    values: scaled(rows.at(reading.index)!, reading.factor),
    deviations: deviationsOf(table, rows, choices, reading),
  }));
  const base = choices.columns.base && table.columns[choices.columns.base - 1];
  const points = pointsOf(table, rows, choices, warnings);
  const data: SurveyData = {
    ...points,
    ...heightsOf(table, rows, choices, points.z),
    ...first,
    base: base ? valuesIn(base, rows, factorOf('tmi', choices, base.name)) : undefined,
    time: table.meter && rows.kept(table.meter.time),
    tide: table.meter?.tide && rows.kept(table.meter.tide),
    meterLatitude: table.meter?.latitude && rows.kept(table.meter.latitude),
    meterLongitude: table.meter?.longitude && rows.kept(table.meter.longitude),
    line: labelsOf(table, choices.columns.line, rows),
    station: labelsOf(table, station, rows),
  };
  const inspection: Inspection = {
    kind: 'survey',
    ...inspectionOf(table, rows, 'value', warnings),
    channel: titleOf(table, columns[0].index),
    components: columns.map(({ component }) => component),
    details: componentDetails(table, choices, columns),
  };
  return { data, others, inspection };
}
