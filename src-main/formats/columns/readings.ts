// Which column is the reading: the most processed of those whose values are like one.
import { medianOf } from '#engine/base/statistics';
import type { Column } from '../tables/column-builder';
import type { Table } from '../tables/table';
import { termsOf } from '../text/words';
import { gravityUnitIn, TO_MGAL } from '../units';
import { componentNamed } from './component-names';
import { isSparse, isWithin, LEAST_MAIN_FIELD, profileOf, rankedBy, regression, sharedRows } from './profile';
import {
  READING_RANK,
  mayNameCorrection,
  mayNameModel,
  mayNameSlab,
  namesGravity,
  namesMagneticMap,
} from './reading-names';
import { nameRank } from './roles';

/** In nT. */
const EARTHS_FIELD = [20_000, 70_000] as const;

/** Whether a column is as strong and as steady as the Earth's field in nT. */
export function isMainField(column: Column): boolean {
  const { median, spread } = profileOf(column);
  return isWithin(median, ...EARTHS_FIELD) && spread < median;
}

/** Constant, or only 0, 1 and 2. */
function isConstantOrFlag(column: Column): boolean {
  const { count, spread, isWhole, low, high } = profileOf(column);
  return spread === 0 || (count > 5 && isWhole && low >= 0 && high <= 2);
}

/** From row to row an anomaly changes as the total field does, and a correction or the IGRF does not. */
function follows({ values }: Column, total: Column): boolean {
  const stepsOf = (all: Float64Array) => all.subarray(1, 2000).map((value, row) => value - all[row]);
  const [own, theirs] = [values, total.values].map(stepsOf);
  const size = (steps: Float64Array) => medianOf(steps.filter(Number.isFinite).map(Math.abs));
  return size(own.map((step, row) => step - theirs[row])) <= size(theirs) / 2;
}

/** The residual of a model's fit is not a residual anomaly. */
const holdsFit = ({ columns }: Table) =>
  columns.some(({ name }) => /^(predicted|pred|dpred|calc|calculated|modell?ed)\b/.test(termsOf(name)));

const mgalPer = ({ name }: Column) => TO_MGAL[gravityUnitIn(name) ?? 'mGal'];

/** In mGal: the greatest curvature (Bullard B) correction below 4,500 m. */
const GREATEST_CURVATURE = 1.6;

/** A slab or cap correction is a function of the elevation alone, and an anomaly is not. */
function isSlabCorrection({ columns }: Table, column: Column): boolean {
  const { low, high } = profileOf(column);
  const heights = columns.filter(({ name }) => Math.min(nameRank('z', name), nameRank('ground', name)) < Infinity);
  return (
    Math.max(-low, high) * mgalPer(column) < GREATEST_CURVATURE ||
    heights.some((height) => Math.abs(regression(sharedRows([height, column])).correlation) > 0.995)
  );
}

/** A bare "residual" a fiftieth the size of the anomaly beside it is that of a loop or a network adjustment. */
const isMisclosure = (column: Column, alternatives: readonly Column[]) =>
  /^resid\w*$/.test(termsOf(column.name)) &&
  alternatives.some(
    (alternative) =>
      isWithin(nameRank('value', alternative.name), READING_RANK.completeBouguer, READING_RANK.bouguer) &&
      50 * mgalPer(column) * profileOf(column).spread < mgalPer(alternative) * profileOf(alternative).spread,
  );

/** The columns that are named as readings, from the likeliest. */
export function readingCandidates(table: Table, among: readonly number[] = [...table.columns.keys()]): number[] {
  const { columns } = table;
  const isFit = holdsFit(table);
  const named = among.filter((index) => {
    const column = columns[index];
    if (nameRank('value', column.name) === Infinity || (isFit && /^resid/i.test(column.name))) return false;
    return !(mayNameSlab(column.name) && isSlabCorrection(table, column));
  });
  if (named.length < 2) return named;
  const all = named.map((index) => columns[index]);
  const magnetic = all.filter(({ name }) => componentNamed(name)?.component === 'tmi');
  const others = all.filter((column) => !magnetic.includes(column));
  const total = magnetic.find((column) => isMainField(column) && !mayNameModel(column.name));

  return rankedBy(named, (index) => {
    const column = columns[index];
    const { name } = column;
    const isUnspecified = !componentNamed(name) && !namesGravity(name);
    // "Reading" or "anomaly" beside a magnetic channel is magnetic too.
    const isMagnetic = magnetic.includes(column) || (isUnspecified && magnetic.length > 0 && isMainField(column));
    const doubt = isMagnetic && isUnspecified ? READING_RANK.magnetic + 1 : nameRank('value', name);
    const isAnomaly = Math.abs(profileOf(column).median) < LEAST_MAIN_FIELD;
    const isAmbiguous = isMagnetic && (isAnomaly ? mayNameCorrection : mayNameModel)(name);
    const isCorrection = isAmbiguous && total && !follows(column, total);
    // A ship's gravity may be sparser than its magnetics, and is no worse for that.
    const alternatives = isMagnetic ? magnetic : others;
    return [
      isSparse(column, alternatives) ||
        isConstantOrFlag(column) ||
        Boolean(isCorrection) ||
        isMisclosure(column, others),
      isMagnetic ? READING_RANK.magnetic : doubt,
      isMagnetic && namesMagneticMap(name),
      isMagnetic && !isAnomaly,
      doubt,
      // Of several reduction densities, the standard one.
      !/(?<!\d)2[._p]?67(?!\d)/i.test(name),
      // Files list readings from the raw to the finished.
      -index,
    ];
  });
}
