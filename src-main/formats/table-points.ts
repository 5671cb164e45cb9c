import { rangeOf, type Points } from '../../native-workers/geometry/points';
import { InputError } from '../../native-workers/input-error';
import type { Survey } from '../../native-workers/inversion/inputs';
import type { ColumnRole, Inspection, ResolvedChoices } from '../api/imports';
import { isDummy } from './numbers';
import { isGeographic, isOtherField } from './roles';
import { faultAt, plural, quoted } from './source';
import type { Table } from './table';
import { listTitles, titleOf } from './table-choices';
import { gravityUnitIn, TO_METRES, TO_MGAL } from './units';

type Picked = Partial<Record<ColumnRole, Float64Array>>;

const ROLE_WORDS: Readonly<Record<ColumnRole, [meaning: string, usualName: string, flag: string]>> = {
  x: ['eastings', 'x', '--x-column'],
  y: ['northings', 'y', '--y-column'],
  z: ['elevations', 'z', '--z-column'],
  value: ['gravity readings', 'gz', '--channel'],
  sd: ['standard deviations', 'sd', '--sd-column'],
};

function missingColumn(table: Table, role: ColumnRole): InputError {
  if ((role === 'x' || role === 'y') && table.columns.some(({ name }) => isGeographic(name))) {
    return new InputError(
      `${table.name} gives longitude and latitude, and Plumbline needs east and north in a projection such as UTM. Project the positions first.`,
    );
  }
  const [meaning, usualName, flag] = ROLE_WORDS[role];
  return new InputError(
    `${table.name}, line ${Math.max(1, table.lines[0] - 1)}: no column of ${meaning} was found among ${listTitles(table)}. Name it ${usualName}, or choose it (${flag}).`,
  );
}

function someLines(lines: readonly number[]): string {
  return `line${lines.length > 1 ? 's' : ''} ${lines.slice(0, 10).join(', ')}${lines.length > 10 ? ', …' : ''}`;
}

/** The columns of some roles, without the rows where any of them has no value. */
function pickRows(
  table: Table,
  choices: ResolvedChoices,
  required: ColumnRole[],
  optional: ColumnRole[],
  warnings: string[],
) {
  for (const role of required) if (choices.columns[role] === null) throw missingColumn(table, role);
  const used = [...required, ...optional].flatMap((role) => {
    const number = choices.columns[role];
    return number === null ? [] : [{ role, place: number - 1, ...table.columns[number - 1] }];
  });
  for (const { role, place, firstText } of used) {
    if (firstText)
      throw faultAt(
        table.name,
        firstText.line,
        `${quoted(firstText.text)} in ${titleOf(table, place)} is not a number. Correct it, or leave the cell empty.`,
      );
    const twin = used.find((other) => other.place === place && other.role !== role);
    if (twin)
      throw new InputError(
        `${table.name}: ${titleOf(table, place)} cannot be both the ${ROLE_WORDS[role][0]} and the ${ROLE_WORDS[twin.role][0]}.`,
      );
  }

  // A local grid may pass through −9999, so that is a dummy position only if it lies far from the rest.
  const isGap = used.map(({ role, values }) => {
    const [low] = role === 'x' || role === 'y' ? rangeOf(values.filter((value) => !isDummy(value))) : [Infinity];
    return (value: number) =>
      Number.isNaN(value) ||
      (isDummy(value) && (Math.abs(value) > 1e20 || value < low - 0.1 * Math.abs(low) || low === Infinity));
  });
  const present = used.filter(({ role, values }, i) => required.includes(role) || !values.every(isGap[i]));
  const tests = present.map((column) => ({ values: column.values, isGap: isGap[used.indexOf(column)] }));
  const gaps: number[] = [];
  const rows = new Int32Array(table.lines.length);
  let count = 0;
  for (let row = 0; row < rows.length; row++) {
    if (tests.some((test) => test.isGap(test.values[row]))) gaps.push(table.lines[row]);
    else rows[count++] = row;
  }
  if (count === 0)
    throw new InputError(
      `${table.name}: no row has a value in each of ${present.map(({ place }) => titleOf(table, place)).join(', ')}.`,
    );
  if (gaps.length > 0)
    warnings.push(
      `${table.name}: skipped ${plural(gaps.length, 'row')} with a missing or dummy value (${someLines(gaps)}).`,
    );
  if (table.blankLines.length > 0)
    warnings.push(
      `${table.name}: skipped ${plural(table.blankLines.length, 'blank row')} (${someLines(table.blankLines)}).`,
    );

  const picked: Picked = {};
  for (const { role, values } of present) picked[role] = values.slice(0, count).map((_, i) => values[rows[i]]);
  return {
    picked,
    lineOf: (index: number) => table.lines[rows[index]],
    skippedRows: gaps.length + table.blankLines.length,
  };
}

const scaled = (values: Float64Array, factor: number) =>
  factor === 1 ? values : values.map((value) => value * factor);

function pointsOf(table: Table, { x, y, z }: Picked, choices: ResolvedChoices, warnings: string[]): Points {
  const [east, north] = [rangeOf(x!), rangeOf(y!)];
  const span = Math.max(east[1] - east[0], north[1] - north[0]);
  const fitsGlobe = Math.max(-east[0], east[1]) <= 360 && Math.max(-north[0], north[1]) <= 90;
  if (choices.lengthUnit === 'm' && fitsGlobe && span > 0 && span < 10) {
    warnings.push(
      `${table.name}: the positions span only ${Number(span.toPrecision(2))} m. If they are degrees, project them first.`,
    );
  }
  const across = TO_METRES[choices.lengthUnit];
  return {
    x: scaled(x!, across),
    y: scaled(y!, across),
    z: z ? scaled(z, TO_METRES[choices.heightUnit]) : x!.map(() => NaN),
  };
}

function inspectionOf(table: Table, { picked, skippedRows }: ReturnType<typeof pickRows>, warnings: string[]) {
  const { x, y, z } = picked;
  return {
    format: table.format,
    count: x!.length,
    xRange: rangeOf(x!),
    yRange: rangeOf(y!),
    zRange: z && rangeOf(z),
    skippedRows,
    warnings,
  };
}

/** Positions alone: terrain, or the places at which to compute a field. */
export function pointsFromTable(table: Table, choices: ResolvedChoices, warnings: string[], needsHeights = true) {
  const rows = pickRows(
    table,
    choices,
    needsHeights ? ['x', 'y', 'z'] : ['x', 'y'],
    needsHeights ? [] : ['z'],
    warnings,
  );
  const points = pointsOf(table, rows.picked, choices, warnings);
  const common = inspectionOf(table, rows, warnings);
  const inspection: Inspection = { kind: 'surface', ...common, valueRange: common.zRange };
  return { points, inspection };
}

export function surveyFromTable(table: Table, choices: ResolvedChoices, warnings: string[]) {
  const rows = pickRows(table, choices, ['x', 'y', 'value'], ['z', 'sd'], warnings);
  const { value, sd } = rows.picked;
  const channel = titleOf(table, choices.columns.value! - 1);
  const bad = sd?.findIndex((deviation) => deviation <= 0) ?? -1;
  if (bad >= 0) {
    throw faultAt(
      table.name,
      rows.lineOf(bad),
      `the standard deviation is ${sd![bad]}, and it must be above zero. Correct it, or leave that column out (--sd-column none).`,
    );
  }
  const toMgal = TO_MGAL[choices.gravityUnit];
  const sdName = sd ? table.columns[choices.columns.sd! - 1].name : '';
  const inPercent = /%|percent|pct/i.test(sdName);
  const deviations =
    sd &&
    (inPercent
      ? sd.map((share, i) => (toMgal * share * Math.abs(value![i])) / 100)
      : scaled(sd, TO_MGAL[gravityUnitIn(sdName) ?? choices.gravityUnit]));
  const survey: Survey = {
    name: table.name,
    component: 'gz',
    stations: pointsOf(table, rows.picked, choices, warnings),
    values: scaled(value!, choices.positiveUp ? -toMgal : toMgal),
    deviations: deviations ?? null,
  };
  const inspection: Inspection = {
    kind: 'survey',
    ...inspectionOf(table, rows, warnings),
    valueRange: rangeOf(value!),
    channel,
  };
  const objection = isOtherField(channel)
    ? `${table.name} holds ${channel}, and Plumbline inverts vertical gravity (gz) only.`
    : undefined;
  return { survey, inspection, objection };
}
