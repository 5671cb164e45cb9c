// Which column is the elevation of the readings. It agrees with the table's other heights.
import { medianOf } from '#engine/base/statistics';
import type { LengthUnit, Question } from '#main/contract/imports';
import type { Column } from '../tables/column-builder';
import { keyOf, titleOf, type Table } from '../tables/table';
import { termsOf } from '../text/words';
import { lengthUnitIn, TO_METRES } from '../units';
import { isSparse, profileOf, rankedBy, sharedRows } from './profile';
import { nameRank, type ColumnIndices } from './roles';

/** In metres: above any aircraft that surveys, and below the deepest sea. */
const GREATEST_HEIGHT = 12_000;
/** In metres: the allowed |GPS − altimeter − DEM|. A judgement, wide enough for most geoid undulations. */
const MISCLOSURE = 60;
/** In metres. A judgement: closer heights change the model too little to be worth a question. */
const NOTABLE_DIFFERENCE = 15;
/** In metres. The geoid is nowhere further from the ellipsoid. */
const GREATEST_UNDULATION = 110;

const unitOf = ({ name }: Column) => lengthUnitIn(name) ?? 'm';

/** Whether a column's values could be heights, in its own unit or else in feet. */
export const mayBeHeight = (column: Column) =>
  Math.abs(profileOf(column).median) * TO_METRES[lengthUnitIn(column.name) ?? 'ft'] < GREATEST_HEIGHT / 2 ||
  Math.abs(profileOf(column).median) * TO_METRES[unitOf(column)] < GREATEST_HEIGHT;

/** Of the first column less the others, row by row, in metres. */
function differences(columns: readonly Column[], units = columns.map(unitOf)): number[] {
  return sharedRows(columns).map((cells) =>
    cells.reduce((sum, cell, i) => sum + (i === 0 ? 1 : -1) * TO_METRES[units[i]] * cell, 0),
  );
}

const misclosureOf = (columns: readonly Column[], units?: LengthUnit[]) =>
  medianOf(differences(columns, units).map(Math.abs));

/**
 * The units of the elevation, the ground and the altimeter. One that is not `stated` is the `usual` one, unless it
 * takes another for the elevation to be the ground plus the altimeter. That needs all three columns.
 */
export function closingUnits(columns: readonly Column[], stated: (LengthUnit | undefined)[], usual: LengthUnit) {
  const presumed = stated.map((unit) => unit ?? usual);
  if (!columns.every(Boolean) || !(misclosureOf(columns, presumed) > MISCLOSURE)) return presumed;
  const [zs, grounds, altimeters] = stated.map((unit): LengthUnit[] => (unit ? [unit] : ['m', 'ft']));
  const trials = zs.flatMap((z) => grounds.flatMap((ground) => altimeters.map((above) => [z, ground, above])));
  const [best] = rankedBy(trials, (units) => [misclosureOf(columns, units)]);
  return misclosureOf(columns, best) < MISCLOSURE / 4 ? best : presumed;
}

const isSecondary = ({ name }: Column) => /\b(baro\w*|balt|raw|ell|ellip\w*|grs)\b/.test(termsOf(name));
const isAboveGround = ({ name }: Column) => nameRank('altimeter', name) < Infinity;

/** The columns that are named as elevations, from the likeliest. */
export function heightCandidates(
  { columns }: Table,
  among: readonly number[],
  { ground, altimeter }: ColumnIndices,
): number[] {
  const rank = (index: number) => nameRank('z', columns[index].name);
  // A column named exactly z or elevation is kept even if it holds text, so that the error gives its line.
  const named = among.filter(
    (index) => rank(index) === 0 || (rank(index) < Infinity && profileOf(columns[index]).count > 0),
  );
  if (named.length < 2) return named;
  const alternatives = named.map((index) => columns[index]);
  const [below, above] = [ground, altimeter].map((index) => columns[index ?? -1] as Column | undefined);
  const disagrees = (column: Column) => {
    if (!below) return false;
    if (above) return misclosureOf([column, below, above]) > MISCLOSURE;
    return medianOf(differences([column, below])) < -MISCLOSURE;
  };
  return rankedBy(named, (index) => {
    const column = columns[index];
    const { low, high } = profileOf(column);
    return [
      isSparse(column, alternatives) || !mayBeHeight(column) || (low === 0 && high === 0),
      // A height above the ground is an elevation only in a file that has no other.
      isAboveGround(column),
      disagrees(column),
      // So is the height of an instrument on its tripod.
      low >= 0 && high < 3 && rank(index) > 0,
      isSecondary(column),
      rank(index),
    ];
  });
}

/** Whether two columns are the same height, in two units or on two datums. */
function isSameHeight(a: Column, b: Column): boolean {
  const gaps = differences([a, b]);
  const gap = medianOf(gaps);
  const wander = medianOf(gaps.map((one) => Math.abs(one - gap)));
  const namesDatum = /\b(ell|ellip\w*|grs|gps|dgps|gnss|wgs|msl|ortho\w*|ahd|navd|ngvd|geoid)\b/.test(
    termsOf(`${a.name} ${b.name}`),
  );
  const inFeet = misclosureOf([a, b], ['m', 'ft']) < 1 || misclosureOf([a, b], ['ft', 'm']) < 1;
  return (
    !(Math.abs(gap) > NOTABLE_DIFFERENCE) || inFeet || (namesDatum && Math.abs(gap) < GREATEST_UNDULATION && wander < 1)
  );
}

/**
 * A file with no column named as the ground may hold it as "elevation", and the aircraft's as "altitude". The altimeter
 * tells them apart, or else the user does.
 */
export function settleHeights(table: Table, candidates: readonly number[], found: ColumnIndices): Question | undefined {
  const { columns } = table;
  const [z, ...others] = candidates;
  const [title, key] = [(index: number) => titleOf(table, index), (index: number) => keyOf(table, index)];
  if (typeof found.ground === 'number') {
    // A station on the ground may have its height above both the sea and the ellipsoid.
    const isEllipsoidal = /\b(ell|ellip\w*|grs)\b/.test(termsOf(columns[z].name));
    const isSurveyed = /^(ground|gnd)\b/.test(termsOf(columns[found.ground].name));
    if (isEllipsoidal && isSurveyed && !found.altimeter && isSameHeight(columns[z], columns[found.ground])) {
      Object.assign(found, { z: found.ground, ground: null });
      return undefined;
    }
    const isBelow = medianOf(differences([columns[z], columns[found.ground]])) < -MISCLOSURE;
    const mayBeClearance =
      /\b(alt\w*|height|hgt|ht)\b/.test(termsOf(columns[z].name)) && profileOf(columns[z]).low >= 0;
    if (!isBelow || !mayBeClearance || typeof found.altimeter === 'number') return undefined;
    return {
      text: `${table.name}: ${title(z)} lies below the ground in ${title(found.ground)}.`,
      answers: [
        { label: 'a height above the ground', choices: { columns: { z: null, altimeter: key(z) } } },
        { label: 'an elevation', choices: { columns: { z: key(z) } } },
      ],
    };
  }
  const alternative = others.find((index) => {
    const column = columns[index];
    const isWeak = isSecondary(column) || isAboveGround(column) || isSparse(column, [columns[z]]);
    return !isWeak && mayBeHeight(column) && profileOf(column).high > 5 && !isSameHeight(columns[z], column);
  });
  if (alternative === undefined || found.ground === null) return undefined;
  const [upper, lower] =
    medianOf(differences([columns[z], columns[alternative]])) > 0 ? [z, alternative] : [alternative, z];
  if (typeof found.altimeter === 'number') {
    if (misclosureOf([upper, lower, found.altimeter].map((index) => columns[index])) < NOTABLE_DIFFERENCE)
      Object.assign(found, { z: upper, ground: lower });
    if (found.ground !== undefined) return undefined;
  }
  return {
    text: `${table.name}: ${title(z)} and ${title(alternative)} differ, and either could be the elevation of the readings.`,
    answers: [
      { label: title(upper), choices: { columns: { z: key(upper) } } },
      { label: title(lower), choices: { columns: { z: key(lower) } } },
      {
        label: `${title(upper)}, over the ground in ${title(lower)}`,
        choices: { columns: { z: key(upper), ground: key(lower) } },
      },
      {
        label: `${title(lower)} above the ground in ${title(upper)}`,
        choices: { columns: { z: null, ground: key(upper), altimeter: key(lower) } },
      },
    ],
  };
}
