// A table of rock units as the text in its fields. The project keeps faulty rows too, and refuses to run on them.
import { parseTypedNumber } from '#engine/base/typed-values';
import type { PropertyName } from '#main/contract/quantities';
import { unitFault, unitKey, type RockUnit } from '#main/contract/rock-units';
import { faultIn, refusalText } from '#window/ui/typed-number';

export const COLUMNS = [
  { key: 'density', property: 'density', title: 'Density', label: 'Density', unit: 'g/cm³' },
  { key: 'densitySd', property: 'density', title: 'Std. dev.', label: 'Density’s standard deviation', unit: 'g/cm³' },
  { key: 'susceptibility', property: 'susceptibility', title: 'Susceptibility', label: 'Susceptibility', unit: 'SI' },
  {
    key: 'susceptibilitySd',
    property: 'susceptibility',
    title: 'Std. dev.',
    label: 'Susceptibility’s standard deviation',
    unit: 'SI',
  },
] as const;

type NumberKey = (typeof COLUMNS)[number]['key'];
export type TypedUnit = Record<keyof RockUnit, string>;

const byColumn = <T>(valueOf: (key: NumberKey) => T) =>
  Object.fromEntries(COLUMNS.map(({ key }) => [key, valueOf(key)])) as Record<NumberKey, T>;

export const typedUnit = (unit: Partial<Record<keyof RockUnit, string | number | null>> = {}): TypedUnit => ({
  name: String(unit.name ?? ''),
  ...byColumn((key) => String(unit[key] ?? '')),
});

export const isEmpty = (row: TypedUnit) => Object.values(row).every((text) => !text.trim());

function numberIn(text: string): number | null {
  const number = parseTypedNumber(text);
  return Number.isFinite(number) ? number : null;
}

/** What is no number is left blank. */
export const unitOf = (row: TypedUnit): RockUnit => ({
  name: row.name.trim(),
  ...byColumn((key) => numberIn(row[key])),
});

/** The value of the setting. What is no number stays as its text. */
export function settingOf(rows: readonly TypedUnit[]) {
  const filled = rows
    .filter((row) => !isEmpty(row))
    .map((row) => ({ name: row.name.trim(), ...byColumn((key) => numberIn(row[key]) ?? (row[key].trim() || null)) }));
  return filled.length > 0 ? filled : null;
}

const capitalized = (text: string) => text.replace(/^(the|a) /, (word) => word[0].toUpperCase() + word.slice(1));

/** What is wrong with the row's own values. */
export function valueFault(row: TypedUnit): string | undefined {
  const unit = unitOf(row);
  for (const { key, property, label } of COLUMNS) {
    const fault = faultIn(row[key]) ?? (key !== property && unit[key]! < 0 ? 'It cannot be negative.' : undefined);
    if (fault) return refusalText(label, row[key].trim(), fault);
  }
  if (!unit.name) return 'Give this unit a name.';
  const fault = unitFault(unit);
  return fault && capitalized(fault);
}

/** By row. `needed` are the properties that the next run is for. */
export function faultsOf(rows: readonly TypedUnit[], needed: readonly PropertyName[]): (string | undefined)[] {
  const keys = rows.map(({ name }) => unitKey(name));
  const given = needed.filter((property) => rows.some((row) => row[property].trim()));
  return rows.map((row, place) => {
    if (isEmpty(row)) return undefined;
    const first = keys.indexOf(keys[place]);
    if (keys[place] && first < place) return `Unit ${first + 1} has this name too. Give each unit its own.`;
    const missing = (given.length > 0 ? given : needed.slice(0, 1)).find((property) => !row[property].trim());
    const lack = missing && `Give the ${missing} of ${row.name.trim() || 'this unit'}.`;
    return isEmpty({ ...row, name: '' }) ? lack : (valueFault(row) ?? lack);
  });
}
