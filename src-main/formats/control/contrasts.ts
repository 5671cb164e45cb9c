// A table of the fill's contrast with depth.
import { InputError } from '#engine/base/input-error';
import { listed } from '#engine/base/wording';
import type { LengthUnit } from '#main/contract/imports';
import type { TextTable } from '../holes/text-table';
import { errorAt } from '../source';
import { wordsOf } from '../text/words';
import { lengthUnitIn, TO_METRES } from '../units';
import { asDepths, bestColumn, dataRows, numberIn } from './columns';

const MAX_ROWS = 1000;
/** In g/cm³. A greater contrast is in kg/m³, or a mistake. */
const MAX_CONTRAST = 4;

const rankAmong = (patterns: readonly RegExp[]) => (title: string) => {
  const rank = patterns.findIndex((pattern) => pattern.test(wordsOf(title)));
  return rank >= 0 && rank;
};
const depthRank = rankAmong([/\b(top|from)\b/, /^(?!.*\b(to|base|bottom)\b).*\b(depth|z|tiefe|profondeur)\b/]);
const contrastRank = rankAmong([/contrast|^(d|delta|δ) ?(rho|ρ|dens\w*)/, /\b(dens\w*|rho|ρ)\b/]);

export const isContrastTable = ({ titles }: TextTable) =>
  titles.length <= 4 &&
  titles.some((title) => depthRank(title) !== false) &&
  titles.some((title) => contrastRank(title) === 0);

function columnsOf(table: TextTable): [depth: number, contrast: number] {
  const { name, titles } = table;
  if (titles.length === 2 && !titles.some(Boolean)) return [0, 1];
  const contrast = bestColumn(table, [], contrastRank);
  const depth = bestColumn(table, [contrast], depthRank);
  if (depth !== undefined && contrast !== undefined) return [depth, contrast];
  throw new InputError(
    `${name} needs the columns depth and contrast, and has ${listed(titles.filter(Boolean), 30) || 'no header'}.`,
  );
}

/** In metres and g/cm³, in order of depth. */
export function readContrasts(table: TextTable, unit: LengthUnit | undefined, warnings: string[]) {
  const { name, titles } = table;
  const [depthColumn, contrastColumn] = columnsOf(table);
  const rows = dataRows(table);
  if (rows.length === 0 || rows.length > MAX_ROWS) throw new InputError(`${name} must have from 1 to 1,000 rows.`);
  const [given, values] = [depthColumn, contrastColumn].map((index) => rows.map((row) => numberIn(table, row, index)));
  const blank = rows.find((_, i) => Number.isNaN(given[i] + values[i]));
  if (blank) throw errorAt(name, blank.number, 'the depth or the contrast is missing.');
  const depths = asDepths(table, rows, given, titles[depthColumn], warnings);
  const twice = depths.findIndex((depth, i) => depths.indexOf(depth) < i);
  if (twice >= 0) throw errorAt(name, rows[twice].number, `the depth ${depths[twice]} has a contrast already.`);

  const isStated = /kg/i.test(titles[contrastColumn]);
  const isLarge = values.some((value) => Math.abs(value) > MAX_CONTRAST);
  const small = values.findIndex((value) => value !== 0 && Math.abs(value) <= MAX_CONTRAST);
  if (isLarge && !isStated && (small >= 0 || /g.?(\/ ?)?c[mc]/i.test(titles[contrastColumn])))
    throw new InputError(`${name}: some contrasts are too large for g/cm³. Give them all in g/cm³, or all in kg/m³.`);
  if (isLarge && !isStated) warnings.push(`${name}: took its contrasts to be in kg/m³, from their size.`);
  const contrasts = values.map((value) => (isLarge || isStated ? value / 1000 : value));
  if (contrasts.every((value) => value >= 0.9) || contrasts.some((value) => Math.abs(value) > MAX_CONTRAST))
    throw new InputError(
      `${name}: its values look like densities. Give contrasts: the fill’s density less the basement’s, such as -0.4.`,
    );
  const metres = TO_METRES[unit ?? lengthUnitIn(titles[depthColumn]) ?? 'm'];
  return depths.map((depth, i) => [metres * depth, contrasts[i]] as const).sort(([a], [b]) => a - b);
}
