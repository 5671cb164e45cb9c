// Gives each role its column, by names and values together.
import { COLUMN_ROLES, type ColumnRole, type Question } from '#main/contract/imports';
import type { Diagnostics } from '../question';
import type { Column } from '../tables/column-builder';
import { titleOf, type Table } from '../tables/table';
import { termsOf } from '../text/words';
import { gravityUnitIn, lengthUnitIn } from '../units';
import { componentNamed, gradientNamed } from './component-names';
import { heightCandidates, mayBeHeight, settleHeights } from './heights';
import { degreesIn, findPositions, positionCandidates } from './positions';
import { isSparse, profileOf, rangeText, rankedBy } from './profile';
import { namesError } from './reading-names';
import { isMainField, readingCandidates } from './readings';
import { nameRank, isGeographic, namesDepth, ROLE_WORDS, type ColumnIndices } from './roles';

/** Columns with hemisphere letters are named latitude and longitude even without a header. */
export const hasNoHeader = ({ columns, roles }: Table) =>
  columns.every(({ name }, index) => /^(|latitude|longitude)$/.test(name) || index === roles?.line) &&
  columns.some(({ name }) => name === '');

const holdsNumbers = ({ values }: Column) => values.some((value) => !Number.isNaN(value));
const countsRows = ({ values }: Column) => values.length > 2 && values.every((value, i) => value === values[0] + i);
const isLabel = ({ name }: Column) =>
  /\b(id|fid|objectid|station|stn|line|flight|fiducial|index|no|number|name|date|time|year|zone|point|unnamed)\b/.test(
    termsOf(name),
  );

const freeColumns = ({ columns }: Table, found: ColumnIndices) =>
  [...columns.keys()].filter((index) => !columns[index].isQualifier && !Object.values(found).includes(index));

/** Whether the usual order of x, y, z, reading and error is contradicted by the values. */
function orderQuestion(table: Table, { z, value, sd }: ColumnIndices): Question | undefined {
  if (typeof z !== 'number' || typeof value !== 'number') return undefined;
  const [height, reading] = [z, value].map((index) => profileOf(table.columns[index]));
  if (reading.count < 4) return undefined;
  const as = (columns: ColumnIndices, label: string) => ({
    label,
    choices: {
      columns: Object.fromEntries(Object.entries(columns).map(([role, at]) => [role, at === null ? null : at + 1])),
    },
  });
  const text = `${table.name} has no header, and its values do not show which column is the reading.`;
  const usual = as({ value, z }, `column ${value + 1}, with elevations in ${z + 1}`);
  if (typeof sd === 'number') {
    const { median } = profileOf(table.columns[sd]);
    const isError = median > 0 && (reading.spread === 0 || median < Math.max(reading.spread, Math.abs(reading.median)));
    if (isError || Number.isNaN(median)) return undefined;
    return {
      text,
      answers: [
        as({ sd: null, value, z }, `column ${value + 1}, with no errors`),
        as({ sd: null, value: sd, z }, `column ${sd + 1}`),
        as({ sd, value, z }, `column ${value + 1}, with errors in ${sd + 1}`),
      ],
    };
  }
  if (height.low < 0 && height.spread > 0 && reading.low > 50 && mayBeHeight(table.columns[value]))
    return { text, answers: [usual, as({ value: z, z: value }, `column ${z + 1}, with elevations in ${value + 1}`)] };
  if (height.spread > 0 && reading.spread === 0 && reading.low > 0)
    return { text, answers: [usual, as({ value: z, z: null, sd: value }, `column ${z + 1}, with no elevations`)] };
  return undefined;
}

/** Principal facts: perhaps a station number, then the position, the elevation and several readings. */
function byOrderOfWide(table: Table, found: ColumnIndices, numeric: readonly number[], questions: Question[]): void {
  const isWhole = (index: number) => profileOf(table.columns[index]).isWhole;
  const rest = numeric.slice(Number(numeric[0] === 0 && isWhole(0) && !isWhole(numeric[1])));
  for (const role of ['x', 'y'] as const) if (found[role] === undefined) found[role] = rest.shift();
  const z = found.z === undefined ? rest.shift() : found.z;
  if (found.value !== undefined || z === undefined || rest.length < 2) return;
  const heights = z === null ? '' : `, and the elevation in ${z + 1}`;
  questions.push({
    text: `${table.name} has no header. With the position in columns ${found.x! + 1} and ${found.y! + 1}${heights}, several columns could be the reading.`,
    answers: rest.slice(0, 8).map((index) => ({
      label: `column ${index + 1}, from ${rangeText(profileOf(table.columns[index]))}`,
      choices: { columns: { value: index + 1, z: z === null ? null : z + 1 } },
    })),
  });
}

function byOrder(table: Table, found: ColumnIndices, { warnings, questions }: Diagnostics): void {
  const { columns } = table;
  const [longitude, latitude] = degreesIn(table) ?? [];
  if (!table.isAlongLine) [found.x, found.y] = [found.x ?? longitude, found.y ?? latitude];
  const numeric = freeColumns(table, found).filter((index) => holdsNumbers(columns[index]));
  let open = COLUMN_ROLES.slice(0, 5).filter((role) => found[role] === undefined);
  // A first column of station numbers is known by its counting up.
  if (numeric.length > 4 && open.includes('x') && countsRows(columns[numeric[0]])) numeric.shift();
  // A survey needs its readings more than its elevations.
  if (open.includes('value') && numeric.length === open.indexOf('value')) open = open.filter((role) => role !== 'z');
  // A column that the user has set aside may be left over in a table of the usual width.
  if (numeric.length <= open.length || columns.length <= 5)
    open.forEach((role, i) => (found[role] = numeric[i] ?? null));
  // Geosoft's files start with the position, whatever follows.
  else if (table.format.includes('xyz')) [found.x, found.y] = [found.x ?? numeric[0], found.y ?? numeric[1]];
  else byOrderOfWide(table, found, numeric, questions);

  const guessed = open.filter((role) => typeof found[role] === 'number');
  if (guessed.includes('z') && guessed.includes('value')) {
    if (!mayBeHeight(columns[found.z!]) && mayBeHeight(columns[found.value!]))
      [found.z, found.value] = [found.value, found.z];
    const question = orderQuestion(table, found);
    if (question) questions.push(question);
  }
  if (guessed.length > 0)
    warnings.push(
      `${table.name} has no header. Took ${guessed.map((role) => `column ${found[role]! + 1} as ${role}`).join(', ')}.`,
    );
}

/** For the roles that need only a fitting name and some values. */
function candidatesByName({ columns }: Table, role: ColumnRole, among: readonly number[], reading = ''): number[] {
  const rank = (index: number) => nameRank(role, columns[index].name);
  const named = among.filter((index) => rank(index) < Infinity);
  if (role === 'line') return named;
  if (role === 'station') {
    // "Name" may be that of the survey or of the operator.
    const isOwn = ({ labels, values }: Column) => 2 * (labels?.names.length ?? 0) > values.length;
    return rankedBy(
      named.filter((index) => rank(index) === 0 || isOwn(columns[index])),
      (index) => [rank(index)],
    );
  }
  const alternatives = named.map((index) => columns[index]);
  const isOfReading = ({ name }: Column) => reading !== '' && ` ${termsOf(name)} `.includes(` ${termsOf(reading)} `);
  return rankedBy(named, (index) => [
    named.length > 1 && isSparse(columns[index], alternatives),
    role === 'sd' && !isOfReading(columns[index]),
    /\braw\b/.test(termsOf(columns[index].name)),
    rank(index),
  ]);
}

/** The columns of numbers whose names give no role. */
function unknownColumns(table: Table, found: ColumnIndices): number[] {
  return freeColumns(table, found).filter((index) => {
    const column = table.columns[index];
    const isOther = isLabel(column) || isGeographic(column.name) || namesError(column.name);
    return column.name !== '' && holdsNumbers(column) && !isOther;
  });
}

function depthQuestion(table: Table, index: number): Question {
  const { name } = table.columns[index];
  return {
    text: `${table.name}: ${name} is positive, and there is no column of elevations.`,
    answers: [
      { label: 'a depth below sea level', choices: { columns: { z: `minus_${name}` } } },
      { label: 'an elevation', choices: { columns: { z: name } } },
    ],
  };
}

function byNames(table: Table, found: ColumnIndices, { warnings, questions }: Diagnostics): void {
  const { columns } = table;
  const free = () => freeColumns(table, found);
  const nameAt = (index?: number | null) => columns[index ?? -1]?.name ?? '';
  /** Takes the first, and warns of those that ranked as well. Of readings, it warns of all the others. */
  const take = (role: ColumnRole, [best, ...others]: readonly number[]) => {
    if (found[role] !== undefined || best === undefined) return;
    found[role] = best;
    const [rank, gradient] = [nameRank(role, nameAt(best)), gradientNamed(nameAt(best))?.component];
    const alternatives = others.filter((index) => {
      // Other components of a tensor are read too, each with its own errors.
      if (gradient && (gradientNamed(nameAt(index))?.component ?? gradient) !== gradient) return false;
      return role === 'value' || nameRank(role, nameAt(index)) === rank;
    });
    const titles = alternatives.slice(0, 5).map((index) => titleOf(table, index));
    if (alternatives.length > 0)
      warnings.push(
        `${table.name}: took ${titleOf(table, best)} as the ${ROLE_WORDS[role].one}, and not ${titles.join(' or ')}.`,
      );
  };

  for (const role of ['line', 'station'] as const) take(role, candidatesByName(table, role, free()));

  const isOpen = found.x === undefined && found.y === undefined;
  const { remark, rejected = [], ...positions } = isOpen ? findPositions(table, free()) : {};
  if (remark) warnings.push(`${table.name}: ${remark}`);
  for (const [role, other] of [['x', 'y'] as const, ['y', 'x'] as const]) {
    const candidates = positionCandidates(table, role, free());
    // Degrees go with degrees.
    const isAlike = (index: number) => isGeographic(nameAt(index)) === isGeographic(nameAt(found[other]));
    const best = (positions as ColumnIndices)[role] ?? candidates.find(isAlike) ?? candidates.at(0);
    if (best !== undefined) take(role, [best, ...(remark ? [] : candidates.filter((index) => index !== best))]);
  }

  // The third axis of a sensor is no more an elevation than the other two are a position.
  const thirdAxes = rejected.map((index) => termsOf(nameAt(index)).replace(/\b[xy]\b/, 'z'));
  const isHeight = (index: number) => !thirdAxes.includes(termsOf(nameAt(index)));
  const [altimeter, ground] = (['altimeter', 'ground'] as const).map((role) => candidatesByName(table, role, free()));
  // Elevation = ground + altimeter, so neither of those two is the elevation.
  const parts = altimeter.length > 0 && ground.length > 0 ? [...altimeter, ...ground] : [];
  const heights = heightCandidates(
    table,
    free().filter((index) => isHeight(index) && !parts.includes(index)),
    { altimeter: altimeter.at(0), ground: ground.at(0), ...found },
  );
  const readings = readingCandidates(table, free());
  // In x, y, z with z at 50,000, z is the reading.
  const isReading = found.value === undefined && readings.length === 0 && heights.length === 1;
  const isHeightOpen = found.z === undefined && !(isReading && !mayBeHeight(columns[heights[0]]));
  if (isHeightOpen) take('z', heights);
  take(
    'value',
    readings.filter((index) => index !== found.z),
  );

  // Gravity is read on the ground, unless the file says how far above. Terrain is the ground.
  const isGravity = found.value === null || (componentNamed(nameAt(found.value))?.component ?? 'gz') === 'gz';
  if (altimeter.length === 0 && found.altimeter === undefined && isGravity)
    take('z', candidatesByName(table, 'ground', free()));

  for (const role of ['altimeter', 'ground'] as const) take(role, candidatesByName(table, role, free()));
  take('sd', candidatesByName(table, 'sd', free(), nameAt(found.value)));
  if (componentNamed(nameAt(found.value))?.component === 'tmi') take('base', candidatesByName(table, 'base', free()));

  const question = isHeightOpen && heights.length > 0 && found.value !== null && settleHeights(table, heights, found);
  if (question) questions.push(question);

  if (typeof found.x !== 'number' || (typeof found.y !== 'number' && !table.isAlongLine)) return;
  const unknown = unknownColumns(table, found);
  if (found.value === null) {
    if (found.z !== undefined || unknown.length !== 1 || !mayBeHeight(columns[unknown[0]])) return;
    const [index] = unknown;
    const isSounding = namesDepth(nameAt(index)) && profileOf(columns[index]).median > 0;
    // Only a table of soundings alone has their elevations too.
    if (isSounding && !columns.some(({ name }) => name === `minus_${nameAt(index)}`)) return;
    found.z = index;
    if (isSounding) questions.push(depthQuestion(table, index));
    return;
  }
  const lengths = unknown.map(nameAt).filter((name) => lengthUnitIn(name) && !namesDepth(name));
  if (found.z === undefined && found.altimeter === undefined && lengths.length > 0)
    warnings.push(
      `${table.name}: no column is named as an elevation. If ${lengths.join(' or ')} is one, choose it (--z-column).`,
    );
  const inMgal = unknown.filter((index) => gravityUnitIn(nameAt(index)));
  const strong = unknown.filter((index) => isMainField(columns[index]));
  const left =
    [inMgal, strong].find(({ length }) => length > 0) ?? unknown.filter((index) => !lengthUnitIn(nameAt(index)));
  if (found.value === undefined && left.length === 1) {
    found.value = left[0];
    if (inMgal.length === 0) warnings.push(`${table.name}: took ${titleOf(table, left[0])} as the reading.`);
  }
}

/** Each role's column, counted from 0. Those that the format or the user has fixed stay. */
export function detectColumns(table: Table, chosen: ColumnIndices, diagnostics: Diagnostics): ColumnIndices {
  const found = { ...table.roles, ...chosen };
  (hasNoHeader(table) ? byOrder : byNames)(table, found, diagnostics);
  return found;
}
