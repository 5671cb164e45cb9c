// Gives each role its column, by names and values together.
import { COLUMN_ROLES, type ColumnRole, type Question } from '#main/contract/imports';
import type { Findings } from '../question';
import type { Column } from '../tables/column-builder';
import { titleOf, type Table } from '../tables/table';
import { termsOf } from '../text/words';
import { gravityUnitIn, lengthUnitIn } from '../units';
import { componentNamed, gradientNamed } from './component-names';
import { heightCandidates, mayBeHeight, settleHeights } from './heights';
import { degreesIn, findPositions, positionCandidates } from './positions';
import { isScant, profileOf, rangeText, rankedBy } from './profile';
import { namesError } from './reading-names';
import { isMainField, readingCandidates } from './readings';
import { doubtOf, isGeographic, namesDepth, type Places } from './roles';

/** Hemispheres give their axes a name, even so. */
export const hasNoHeader = ({ columns, roles }: Table) =>
  columns.every(({ name }, place) => /^(|latitude|longitude)$/.test(name) || place === roles?.line) &&
  columns.some(({ name }) => name === '');

const holdsNumbers = ({ values }: Column) => values.some((value) => !Number.isNaN(value));
const countsRows = ({ values }: Column) => values.length > 2 && values.every((value, i) => value === values[0] + i);
const isLabel = ({ name }: Column) =>
  /\b(id|fid|objectid|station|stn|line|flight|fiducial|index|no|number|name|date|time|year|zone|point|unnamed)\b/.test(
    termsOf(name),
  );

const freeColumns = ({ columns }: Table, found: Places) =>
  [...columns.keys()].filter((place) => !columns[place].isQualifier && !Object.values(found).includes(place));

/** Whether the usual order of x, y, z, reading and error is belied by the values. */
function orderQuestion(table: Table, { z, value, sd }: Places): Question | undefined {
  if (typeof z !== 'number' || typeof value !== 'number') return undefined;
  const [height, reading] = [z, value].map((place) => profileOf(table.columns[place]));
  if (reading.count < 4) return undefined;
  const as = (columns: Places, label: string) => ({
    label,
    choices: {
      columns: Object.fromEntries(Object.entries(columns).map(([role, at]) => [role, at === null ? null : at + 1])),
    },
  });
  const text = `${table.name} has no header, and its values leave in doubt which column is the reading.`;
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
function byOrderOfWide(table: Table, found: Places, numeric: readonly number[], questions: Question[]): void {
  const isWhole = (place: number) => profileOf(table.columns[place]).isWhole;
  const rest = numeric.slice(Number(numeric[0] === 0 && isWhole(0) && !isWhole(numeric[1])));
  for (const role of ['x', 'y'] as const) if (found[role] === undefined) found[role] = rest.shift();
  const z = found.z === undefined ? rest.shift() : found.z;
  if (found.value !== undefined || z === undefined || rest.length < 2) return;
  const heights = z === null ? '' : `, and the elevation in ${z + 1}`;
  questions.push({
    text: `${table.name} has no header. With the position in columns ${found.x! + 1} and ${found.y! + 1}${heights}, several columns could be the reading.`,
    answers: rest.slice(0, 8).map((place) => ({
      label: `column ${place + 1}, from ${rangeText(profileOf(table.columns[place]))}`,
      choices: { columns: { value: place + 1, z: z === null ? null : z + 1 } },
    })),
  });
}

function byOrder(table: Table, found: Places, { warnings, questions }: Findings): void {
  const { columns } = table;
  const [longitude, latitude] = degreesIn(table) ?? [];
  [found.x, found.y] = [found.x ?? longitude, found.y ?? latitude];
  const numeric = freeColumns(table, found).filter((place) => holdsNumbers(columns[place]));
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
function plainCandidates({ columns }: Table, role: ColumnRole, among: readonly number[], reading = ''): number[] {
  const doubt = (place: number) => doubtOf(role, columns[place].name);
  const named = among.filter((place) => doubt(place) < Infinity);
  if (role === 'line') return named;
  if (role === 'station') {
    // "Name" may be that of the survey or of the operator.
    const isOwn = ({ labels, values }: Column) => 2 * (labels?.names.length ?? 0) > values.length;
    return rankedBy(
      named.filter((place) => doubt(place) === 0 || isOwn(columns[place])),
      (place) => [doubt(place)],
    );
  }
  const rivals = named.map((place) => columns[place]);
  const isOfReading = ({ name }: Column) => reading !== '' && ` ${termsOf(name)} `.includes(` ${termsOf(reading)} `);
  return rankedBy(named, (place) => [
    named.length > 1 && isScant(columns[place], rivals),
    role === 'sd' && !isOfReading(columns[place]),
    /\braw\b/.test(termsOf(columns[place].name)),
    doubt(place),
  ]);
}

/** The columns of numbers whose names say nothing. */
function unknownColumns(table: Table, found: Places): number[] {
  return freeColumns(table, found).filter((place) => {
    const column = table.columns[place];
    const isOther = isLabel(column) || isGeographic(column.name) || namesError(column.name);
    return column.name !== '' && holdsNumbers(column) && !isOther;
  });
}

function depthQuestion(table: Table, place: number): Question {
  const { name } = table.columns[place];
  return {
    text: `${table.name}: ${name} is positive, and there is no column of elevations.`,
    answers: [
      { label: 'a depth below sea level', choices: { columns: { z: `minus_${name}` } } },
      { label: 'an elevation', choices: { columns: { z: name } } },
    ],
  };
}

function byNames(table: Table, found: Places, { warnings, questions }: Findings): void {
  const { columns } = table;
  const free = () => freeColumns(table, found);
  const nameAt = (place?: number | null) => columns[place ?? -1]?.name ?? '';
  /** Takes the first, and names those that were as likely. Any other reading is a runner-up. */
  const take = (role: ColumnRole, [best, ...others]: readonly number[]) => {
    if (found[role] !== undefined || best === undefined) return;
    found[role] = best;
    const [doubt, gradient] = [doubtOf(role, nameAt(best)), gradientNamed(nameAt(best))?.component];
    const rivals = others.filter((place) => {
      // Other components of a tensor are read too, each with its own errors.
      if (gradient && (gradientNamed(nameAt(place))?.component ?? gradient) !== gradient) return false;
      return role === 'value' || doubtOf(role, nameAt(place)) === doubt;
    });
    const titles = rivals.slice(0, 5).map((place) => titleOf(table, place));
    if (rivals.length > 0)
      warnings.push(
        `${table.name}: took ${titleOf(table, best)} as ${role === 'value' ? 'the reading' : role}, and not ${titles.join(' or ')}.`,
      );
  };

  for (const role of ['line', 'station'] as const) take(role, plainCandidates(table, role, free()));

  const isOpen = found.x === undefined && found.y === undefined;
  const { remark, rejected = [], ...positions } = isOpen ? findPositions(table, free()) : {};
  if (remark) warnings.push(`${table.name}: ${remark}`);
  for (const [role, other] of [['x', 'y'] as const, ['y', 'x'] as const]) {
    const candidates = positionCandidates(table, role, free());
    // Degrees go with degrees.
    const isAlike = (place: number) => isGeographic(nameAt(place)) === isGeographic(nameAt(found[other]));
    const best = (positions as Places)[role] ?? candidates.find(isAlike) ?? candidates.at(0);
    if (best !== undefined) take(role, [best, ...(remark ? [] : candidates.filter((place) => place !== best))]);
  }

  // The third axis of a sensor is no more an elevation than the other two are a position.
  const thirdAxes = rejected.map((place) => termsOf(nameAt(place)).replace(/\b[xy]\b/, 'z'));
  const isHeight = (place: number) => !thirdAxes.includes(termsOf(nameAt(place)));
  const [altimeter, ground] = (['altimeter', 'ground'] as const).map((role) => plainCandidates(table, role, free()));
  // An altimeter and the ground make the elevation between them, and neither is it.
  const parts = altimeter.length > 0 && ground.length > 0 ? [...altimeter, ...ground] : [];
  const heights = heightCandidates(
    table,
    free().filter((place) => isHeight(place) && !parts.includes(place)),
    { altimeter: altimeter.at(0), ground: ground.at(0), ...found },
  );
  const readings = readingCandidates(table, free());
  // In x, y, z with z at 50,000, z is the reading.
  const isReading = found.value === undefined && readings.length === 0 && heights.length === 1;
  const isHeightOpen = found.z === undefined && !(isReading && !mayBeHeight(columns[heights[0]]));
  if (isHeightOpen) take('z', heights);
  take(
    'value',
    readings.filter((place) => place !== found.z),
  );

  // Gravity is read on the ground, unless the file says how far above. Terrain is the ground.
  const isGravity = found.value === null || (componentNamed(nameAt(found.value))?.component ?? 'gz') === 'gz';
  if (altimeter.length === 0 && found.altimeter === undefined && isGravity)
    take('z', plainCandidates(table, 'ground', free()));

  for (const role of ['altimeter', 'ground'] as const) take(role, plainCandidates(table, role, free()));
  take('sd', plainCandidates(table, 'sd', free(), nameAt(found.value)));
  if (componentNamed(nameAt(found.value))?.component === 'tmi') take('base', plainCandidates(table, 'base', free()));

  const question = isHeightOpen && heights.length > 0 && found.value !== null && settleHeights(table, heights, found);
  if (question) questions.push(question);

  if (typeof found.x !== 'number' || typeof found.y !== 'number') return;
  const unknown = unknownColumns(table, found);
  if (found.value === null) {
    if (found.z !== undefined || unknown.length !== 1 || !mayBeHeight(columns[unknown[0]])) return;
    const [place] = unknown;
    const isSounding = namesDepth(nameAt(place)) && profileOf(columns[place]).median > 0;
    // Only a table of soundings alone has their elevations too.
    if (isSounding && !columns.some(({ name }) => name === `minus_${nameAt(place)}`)) return;
    found.z = place;
    if (isSounding) questions.push(depthQuestion(table, place));
    return;
  }
  const lengths = unknown.map(nameAt).filter((name) => lengthUnitIn(name) && !namesDepth(name));
  if (found.z === undefined && found.altimeter === undefined && lengths.length > 0)
    warnings.push(
      `${table.name}: no column is named as an elevation. If ${lengths.join(' or ')} is one, choose it (--z-column).`,
    );
  const inMgal = unknown.filter((place) => gravityUnitIn(nameAt(place)));
  const strong = unknown.filter((place) => isMainField(columns[place]));
  const left =
    [inMgal, strong].find(({ length }) => length > 0) ?? unknown.filter((place) => !lengthUnitIn(nameAt(place)));
  if (found.value === undefined && left.length === 1) {
    found.value = left[0];
    if (inMgal.length === 0) warnings.push(`${table.name}: took ${titleOf(table, left[0])} as the reading.`);
  }
}

/** Each role's column, counted from 0. Those that the format or the user has fixed stay. */
export function detectColumns(table: Table, chosen: Places, findings: Findings): Places {
  const found = { ...table.roles, ...chosen };
  (hasNoHeader(table) ? byOrder : byNames)(table, found, findings);
  return found;
}
