import { InputError } from '#engine/base/input-error';
import { groupsBy } from '#engine/base/partition';
import { medianOf } from '#engine/base/statistics';
import type { BaseReadings } from '#engine/survey/step';
import { componentNamed } from '#main/formats/columns/component-names';
import { isMainField } from '#main/formats/columns/readings';
import { nameRank } from '#main/formats/columns/roles';
import { openFile } from '#main/formats/open-file';
import { errorAt, quoted, type SourceFile } from '#main/formats/source';
import { listTitles, titleOf, type Table } from '#main/formats/tables/table';
import { isDummy } from '#main/formats/text/numbers';
import { magneticUnitIn } from '#main/formats/units';

/** A step keeps its record as text, so a longer one is averaged. */
const MOST_READINGS = 10_000;
/** The one column that is named as a magnetic field, or else that is as strong as the Earth's. */
function fieldColumn(table: Table): number {
  const indices = [...table.columns.keys()].filter((index) => table.columns[index].values.some(Number.isFinite));
  const named = indices.filter((index) => {
    const { name } = table.columns[index];
    return nameRank('base', name) < Infinity || componentNamed(name)?.component === 'tmi' || /^(f|field)$/i.test(name);
  });
  const strong = (named.length > 0 ? named : indices).filter((index) => isMainField(table.columns[index]));
  const found = named.length === 1 ? named : strong;
  if (found.length !== 1)
    throw new InputError(`${table.name}: it is not clear which of ${listTitles(table)} is the field. Name it base.`);
  const { name, firstText } = table.columns[found[0]];
  if (firstText)
    throw errorAt(
      table.name,
      firstText.line,
      `${quoted(firstText.text)} in ${titleOf(table, found[0])} is not a number.`,
    );
  if ((magneticUnitIn(name) ?? 'nT') !== 'nT') throw new InputError(`${table.name}: ${name} must be in nT.`);
  return found[0];
}

/** A table of dates, times and fields, for the diurnal correction. */
export async function readBase(file: SourceFile): Promise<BaseReadings> {
  const opened = await openFile(file);
  if (opened.holds !== 'table') throw new InputError(`${file.name} is not a table of a base station's readings.`);
  const { table } = opened;
  const time = table.meter?.time;
  if (!time) {
    const cause = table.warnings.find((warning) => warning.includes('no times were read'));
    throw new InputError(cause ?? `${file.name} has no times. It needs columns named date and time, or datetime.`);
  }
  const { values } = table.columns[fieldColumn(table)];
  // Observatories write 88888 and 99999 for a gap.
  const isRead = (value: number) => Number.isFinite(value) && !isDummy(value) && Math.abs(value) < 88_888;
  const rows = [...time.keys()]
    .filter((i) => !Number.isNaN(time[i]) && isRead(values[i]))
    .sort((a, b) => time[a] - time[b]);
  if (rows.length < 2) throw new InputError(`${file.name} has fewer than two readings with a time.`);
  for (let interval = 1; ; interval = Math.max(2000, 2 * interval)) {
    const groups = groupsBy(rows.length, (i) => Math.floor(time[rows[i]] / interval));
    if (groups.length > MOST_READINGS) continue;
    const middle = (column: Float64Array, group: number[]) =>
      medianOf(Float64Array.from(group, (i) => column[rows[i]]));
    return groups.map((group) => [middle(time, group), middle(values, group)]);
  }
}
