// The units of a table's columns: as stated, else as their values show, else by a question.
import { spanOf } from '#engine/geometry/points';
import type {
  GravityUnit,
  LengthUnit,
  MagneticUnit,
  PositionUnit,
  Question,
  TableChoices,
} from '#main/contract/imports';
import type { Diagnostics } from '../question';
import { quoted } from '../source';
import type { Column } from '../tables/column-builder';
import { isFreeForm, keyOf, titleOf, type Table } from '../tables/table';
import { termsOf } from '../text/words';
import { gravityUnitIn, lengthUnitIn, TO_METRES, TO_MGAL, unknownUnitIn } from '../units';
import { closingUnits } from './heights';
import { agreementWithDegrees, degreesIn, METRES_PER_DEGREE } from './positions';
import { holdsForMost, isWithin, positionProfileOf, profileOf, rangeText, sharedRows } from './profile';
import { READING_RANK, mayNameSlab } from './reading-names';
import { nameRank, isGeographic, type ColumnIndices } from './roles';
import { unitsInTitle } from './title';

const UNIT_LABELS = {
  ...{ m: 'metres', km: 'kilometres', ft: 'feet', deg: 'degrees' },
  ...{ mGal: 'mGal', uGal: 'µGal', 'um/s2': 'µm/s²', 'm/s2': 'm/s²' },
  ...{ nT: 'nT', uT: 'µT' },
} as const;

/** In mGal: gravity on and near the Earth's surface. */
const ABSOLUTE_GRAVITY = [974_000, 986_000] as const;
/** In mGal/m: 2πGρ for densities of 1.9 to 3 g/cm³. */
const SLAB_GRADIENT = [0.08, 0.126] as const;
/** In mGal/m. */
const FREE_AIR_GRADIENT = 0.3086;
/** In mGal. No anomaly on Earth is greater. */
const GREATEST_ANOMALY = 1000;
/** In mGal/m. A slab as thick as a survey is wide, with a contrast of 5 g/cm³, would change gravity by no more. */
const STEEPEST_ANOMALY = 0.2;
/** The range of fewer rows is no evidence of a unit. */
const FEWEST_ROWS = 4;

const columnAt = ({ columns }: Table, index?: number | null): Column | undefined => columns[index ?? -1];
const unitAnswers = <Key extends 'lengthUnit' | 'heightUnit' | 'gravityUnit' | 'magneticUnit'>(
  key: Key,
  units: readonly (TableChoices[Key] & keyof typeof UNIT_LABELS)[],
): Question['answers'] => units.map((unit) => ({ label: UNIT_LABELS[unit], choices: { [key]: unit } }));

export function askUnknownUnit(
  table: Table,
  { name }: Column,
  answers: Question['answers'],
  questions: Question[],
): void {
  const unit = unknownUnitIn(name);
  if (unit)
    questions.push({ text: `${table.name}: ${name} is in ${quoted(unit)}, which is not a known unit.`, answers });
}

/** Positions with no unit that may be degrees, or northings before eastings. */
function positionQuestion(table: Table, x: number, y: number, hasCrs: boolean): Question | undefined {
  const [east, north] = [x, y].map((index) => positionProfileOf(table.columns[index]));
  const names = `${titleOf(table, x)} and ${titleOf(table, y)}`;
  const ranges = `${rangeText(east)} and ${rangeText(north)}`;
  const swapped = { x: keyOf(table, y), y: keyOf(table, x) };
  const isBare = /^x?$/.test(termsOf(table.columns[x].name));
  if (east.count < 3) return undefined;

  // Gauss–Krüger names the northing X, and puts the zone's number in the millions of the easting.
  const isEasting = north.spread < 7e5 && [north.low, north.high].every((end) => isWithin(end % 1e6, 1.6e5, 8.4e5));
  const isNorthing = east.low > (north.low > 1e7 ? 1e6 : 3.5e6) && east.high < 1e7;
  if (isBare && !hasCrs && isEasting && isNorthing) {
    return {
      text: `${table.name}: ${names} run from ${ranges}, as northings and eastings would.`,
      answers: [
        { label: 'north, then east', choices: { columns: swapped } },
        { label: 'east, then north', choices: { columns: { x: swapped.y, y: swapped.x } } },
      ],
    };
  }
  // A receiver's 0, 0 says nothing of the rest.
  const rows = sharedRows([table.columns[x], table.columns[y]], positionProfileOf).filter(([u, v]) => u || v);
  const [us, vs] = [0, 1].map((axis) => rows.map((row) => row[axis]));
  const sizes = [us, vs].map((all) => Math.max(...all.map(Math.abs)));
  const span = Math.max(spanOf(us), spanOf(vs));
  // A small local grid starts near its origin, and is laid out in round numbers.
  const isRound = [...us, ...vs].every((value) => Math.abs(4 * value - Math.round(4 * value)) < 1e-6);
  const mayBeDegrees = span > 1e-4 && Math.max(...sizes) > 2 * span && (span < 1 || (span < 30 && !isRound));
  const inOrder = sizes[0] <= 360 && sizes[1] <= 90;
  const reversed = isBare && sizes[0] <= 90 && sizes[1] <= 360;
  if (rows.length < 3 || !mayBeDegrees || !(inOrder || reversed)) return undefined;
  return {
    text: `${table.name}: ${names} run from ${ranges}, and state no unit.`,
    answers: [
      ...(inOrder ? [{ label: 'longitude and latitude', choices: { lengthUnit: 'deg' } } as const] : []),
      ...(reversed
        ? [{ label: 'latitude and longitude', choices: { lengthUnit: 'deg', columns: swapped } } as const]
        : []),
      ...unitAnswers('lengthUnit', ['km', 'm']),
    ],
  };
}

/** `isInferred` says that only the table's degrees show it. */
export function positionUnitOf(
  table: Table,
  choices: TableChoices,
  { x, y }: ColumnIndices,
  { warnings, questions }: Diagnostics,
  unitOfCrs?: PositionUnit,
): { unit: PositionUnit; isInferred?: boolean } {
  const [east, north] = [x, y].map((index) => columnAt(table, index)?.name ?? '');
  const stated = choices.lengthUnit ?? (isGeographic(east) ? 'deg' : (lengthUnitIn(east) ?? lengthUnitIn(north)));
  if (stated) return { unit: stated };
  const given = unitsInTitle(table).position ?? unitOfCrs;
  if (typeof x !== 'number' || typeof y !== 'number' || !isFreeForm(table) || choices.mineGrid)
    return { unit: given ?? 'm' };
  const shown = agreementWithDegrees(table, x, y)?.unit;
  if (shown === 'deg' || (shown && shown !== 'm' && !given)) {
    warnings.push(
      `${table.name}: took ${east} and ${north} to be in ${UNIT_LABELS[shown as 'ft']}, as its longitudes and latitudes show.`,
    );
    return { unit: shown, isInferred: true };
  }
  const question = !shown && given !== 'deg' && given !== 'km' && positionQuestion(table, x, y, given !== undefined);
  if (question) questions.push(question);
  return { unit: given ?? 'm' };
}

/** The unit in which a column is absolute gravity, if it is. */
function absoluteUnitOf(column: Column): GravityUnit | undefined {
  const { low, high } = profileOf(column);
  return (Object.keys(TO_MGAL) as GravityUnit[]).find((unit) =>
    [low, high].every((end) => isWithin(end * TO_MGAL[unit], ...ABSOLUTE_GRAVITY)),
  );
}

const rankOf = ({ name }: Column) => nameRank('value', name);
const holdsAbsolute = (column: Column) =>
  isWithin(rankOf(column), READING_RANK.unspecified, READING_RANK.gravity) && absoluteUnitOf(column) !== undefined;

/** The free-air anomaly less the Bouguer anomaly is the slab, whose gradient shows the units of both gravity and height. */
function unitsOfSlab({ columns }: Table, z?: Column): { gravity: GravityUnit; height: LengthUnit } | undefined {
  const freeAir = columns.find(
    (one) => rankOf(one) === READING_RANK.freeAir && /\b(free|[ge]?faa?|f a)\b/.test(termsOf(one.name)),
  );
  const bouguer = [READING_RANK.bouguer, READING_RANK.completeBouguer]
    .flatMap((rank) => columns.filter((one) => rankOf(one) === rank))
    .sort((a, b) => Number(mayNameSlab(a.name)) - Number(mayNameSlab(b.name)))
    .find(({ name }) => gravityUnitIn(name) === gravityUnitIn(freeAir?.name ?? ''));
  if (!z || !freeAir || !bouguer) return undefined;
  const rows = sharedRows([freeAir, bouguer, z]).filter(([, , height]) => height > 20);
  const stated = gravityUnitIn(bouguer.name);
  return (stated ? [stated] : (['mGal', 'um/s2', 'uGal'] as const))
    .flatMap((gravity) => (['m', 'ft'] as const).map((height) => ({ gravity, height })))
    .find(({ gravity, height }) =>
      holdsForMost(rows, ([a, b, level]) =>
        isWithin((TO_MGAL[gravity] * (a - b)) / (TO_METRES[height] * level), ...SLAB_GRADIENT),
      ),
    );
}

/** Absolute gravity falls with height. Feet taken for metres leave a free-air anomaly that no mountain has. */
function fallsAsInFeet(table: Table, z: Column): boolean {
  const [absolute, latitude] = [table.columns.find(holdsAbsolute), columnAt(table, degreesIn(table)?.[1])];
  if (!absolute || !latitude) return false;
  const rows = sharedRows([absolute, latitude, z]);
  const freeAir = ([gravity, degrees, height]: number[], unit: LengthUnit) =>
    gravity * TO_MGAL[absoluteUnitOf(absolute)!] -
    // Normal gravity, γ ≈ γₑ(1 + β sin²φ), to 6 mGal.
    978_032.7 * (1 + 0.0053024 * Math.sin((degrees * Math.PI) / 180) ** 2) +
    FREE_AIR_GRADIENT * TO_METRES[unit] * height;
  return holdsForMost(rows, (row) => freeAir(row, 'm') > 300 && Math.abs(freeAir(row, 'ft')) < 100);
}

export function heightUnitOf(
  table: Table,
  choices: TableChoices,
  indices: ColumnIndices,
  position: { unit: PositionUnit; isInferred?: boolean },
  { warnings, questions }: Diagnostics,
): LengthUnit {
  const [z, ground, altimeter] = [indices.z, indices.ground, indices.altimeter].map((index) => columnAt(table, index));
  const stated = choices.heightUnit ?? lengthUnitIn(z?.name ?? '') ?? unitsInTitle(table).height;
  if (stated) return stated;
  const presumed = position.unit === 'ft' || position.unit === 'us-ft' ? position.unit : 'm';
  if (!z || !isFreeForm(table)) return presumed;
  const shown = (unit: LengthUnit, evidence: string) => {
    if ((unit === 'm') === (presumed === 'm')) return presumed;
    warnings.push(`${table.name}: took ${z.name} to be in ${UNIT_LABELS[unit as 'ft']}, as ${evidence}.`);
    return unit;
  };

  const slab = unitsOfSlab(table, z);
  if (slab) return shown(slab.height, 'its free-air and Bouguer anomalies show');
  if (fallsAsInFeet(table, z)) return shown('ft', 'its absolute gravity shows');
  if (ground && altimeter) {
    const units = [z, ground, altimeter].map(({ name }) => lengthUnitIn(name));
    const [unit] = closingUnits([z, ground, altimeter], units, presumed);
    if (unit !== presumed) return shown(unit, `${ground.name} and ${altimeter.name} show`);
  }
  const profile = profileOf(z);
  const isTooHigh = presumed === 'm' && profile.count >= FEWEST_ROWS && profile.median > 6000;
  if ((isTooHigh && profile.low > 1000 && profile.high < 30_000) || (position.isInferred && presumed !== 'm')) {
    questions.push({
      text: `${table.name}: ${titleOf(table, indices.z!)} runs from ${rangeText(profile)}, and states no unit.`,
      answers: unitAnswers('heightUnit', ['ft', 'm']),
    });
  }
  return presumed;
}

/** The units that readings could be in, if their values are unlike an anomaly in mGal. */
function unlikeMgal(
  table: Table,
  reading: Column,
  indices: ColumnIndices,
  across: PositionUnit,
): GravityUnit[] | undefined {
  const { count, low, high, spread } = profileOf(reading);
  const size = Math.max(-low, high);
  if (count < FEWEST_ROWS || spread === 0) return undefined;
  // No meter resolves less than 1 µGal.
  if (size < 1e-3 && holdsForMost(sharedRows([reading]), ([value]) => Math.abs(value) > 1e-8)) return ['m/s2', 'mGal'];
  // Plumbline's own name is in mGal. A meter's reading has any level, and follows the height.
  if (termsOf(reading.name) === 'gz') return undefined;
  const isAnomaly = rankOf(reading) <= READING_RANK.freeAir;
  const [east, north] = [indices.x, indices.y].map((index) => columnAt(table, index));
  const metres = across === 'deg' ? METRES_PER_DEGREE : TO_METRES[across];
  const extent = east && north ? metres * Math.hypot(...[east, north].map((one) => positionProfileOf(one).spread)) : 0;
  const isSteep = rankOf(reading) !== READING_RANK.gravity && extent > 10 && spread > STEEPEST_ANOMALY * extent;
  const isTooLarge = spread > 3 * GREATEST_ANOMALY || (isAnomaly ? size : 0) > GREATEST_ANOMALY;
  return spread > 30 && (isSteep || isTooLarge) ? ['uGal', 'um/s2', 'mGal'] : undefined;
}

/** `mayBeMagnetic` says that nothing has shown the readings to be gravity. */
export function gravityUnitOf(
  table: Table,
  choices: TableChoices,
  index: number | undefined,
  { indices, across, mayBeMagnetic }: { indices: ColumnIndices; across: PositionUnit; mayBeMagnetic: boolean },
  { warnings, questions }: Diagnostics,
): GravityUnit {
  const reading = columnAt(table, index);
  const stated = choices.gravityUnit ?? gravityUnitIn(reading?.name ?? '');
  if (stated || !reading || !isFreeForm(table)) return stated ?? 'mGal';
  const title = titleOf(table, index!);
  const shown = (unit: GravityUnit, evidence: string) => {
    const label = UNIT_LABELS[unit as 'uGal'] ?? unit;
    if (unit !== 'mGal') warnings.push(`${table.name}: took the readings to be in ${label}, as ${evidence}.`);
    return unit;
  };

  const own = absoluteUnitOf(reading);
  if (!own) askUnknownUnit(table, reading, unitAnswers('gravityUnit', ['mGal', 'um/s2', 'uGal']), questions);
  // An anomaly may be about 9.8 or 980 by chance, but not under such a name.
  if (own && (TO_MGAL[own] <= 1 || rankOf(reading) === READING_RANK.gravity)) return shown(own, 'their size shows');
  const inTitle = unitsInTitle(table).gravity;
  if (inTitle) return inTitle;
  const absolute = table.columns.find(holdsAbsolute);
  const slab = unitsOfSlab(table, columnAt(table, indices.z));
  const beside = absolute && absoluteUnitOf(absolute);
  if (slab)
    return shown(slab.gravity, beside === slab.gravity ? `${absolute!.name} is` : 'its anomalies and heights show');

  const others = table.columns.flatMap((one) => (rankOf(one) <= READING_RANK.gravity && gravityUnitIn(one.name)) || []);
  const alternative = [beside, ...others].find((unit) => unit === 'um/s2' || unit === 'uGal');
  const possible = alternative ? ([alternative, 'mGal'] as const) : unlikeMgal(table, reading, indices, across);
  if (possible) {
    const magnetic = { label: 'the total field in nT', choices: { component: 'tmi' } } as const;
    const cause = alternative ? `other gravity is in ${UNIT_LABELS[alternative]}` : 'that is unlike gravity in mGal';
    questions.push({
      text: `${table.name}: ${title} states no unit. It runs from ${rangeText(profileOf(reading))}, and ${cause}.`,
      answers: [
        ...unitAnswers('gravityUnit', possible as 'mGal'[]),
        ...(mayBeMagnetic && !alternative ? [magnetic] : []),
      ],
    });
  }
  return 'mGal';
}

/** For a total field that states no unit. The Earth's own is from 20 to 70 µT. */
export function magneticUnitOf(table: Table, index: number, { warnings, questions }: Diagnostics): MagneticUnit {
  const profile = profileOf(table.columns[index]);
  const isEarths = (microtesla: number) =>
    isWithin(profile.low / microtesla, 20, 70) && profile.spread < microtesla * 5;
  if (!isFreeForm(table) || profile.count < FEWEST_ROWS || profile.spread === 0) return 'nT';
  const unit = isEarths(1e6) ? 'pT' : isEarths(1e-6) ? 'T' : 'nT';
  if (unit === 'nT') askUnknownUnit(table, table.columns[index], unitAnswers('magneticUnit', ['nT', 'uT']), questions);
  if (unit !== 'nT') warnings.push(`${table.name}: took the readings to be in ${unit}, as their size shows.`);
  else if (isEarths(1) && profile.spread < 1)
    questions.push({
      text: `${table.name}: ${titleOf(table, index)} states no unit, and runs from ${rangeText(profile)}, as the Earth's field does in µT.`,
      answers: unitAnswers('magneticUnit', ['uT', 'nT']),
    });
  return unit;
}
