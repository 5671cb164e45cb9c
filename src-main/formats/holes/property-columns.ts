// A drill table's densities and susceptibilities, in the project's units.
import { InputError } from '#engine/base/input-error';
import { medianOf } from '#engine/base/statistics';
import { PHYSICAL_RANGE, physicalRangeText, SUSCEPTIBILITY_UNITS } from '#main/contract/holes';
import { PROPERTY_NAMES, type PropertyName } from '#main/contract/quantities';
import { TO_SI } from './susceptibility-units';
import { numbersIn, type DrillTable } from './table-reading';

/** In SI. Only magnetite ore is mostly above it. */
const ORE_SUSCEPTIBILITY = 0.5;

export const isPossible = (property: PropertyName, value: number) =>
  value >= PHYSICAL_RANGE[property][0] && value <= PHYSICAL_RANGE[property][1];

/** The values cannot distinguish 10⁻³ SI from SI, so a unit that is not stated is asked for. */
function susceptibilityFactor(reading: DrillTable, hasOtherUse: boolean, warnings: string[]): number {
  const { name, columns, titles, susceptibilityUnit } = reading;
  if (!columns.susceptibility) return NaN;
  const title = titles[columns.susceptibility - 1];
  const values = numbersIn(reading.table, columns.susceptibility);
  if (values.length === 0) return NaN;
  if (!susceptibilityUnit) {
    const question = `Say which of ${SUSCEPTIBILITY_UNITS.join(', ')} it is (--susceptibility-unit).`;
    if (!hasOtherUse) throw new InputError(`${name}: the unit of ${title} is not stated. ${question}`);
    warnings.push(`${name}: the unit of ${title} is not stated, so it is left out. ${question}`);
    return NaN;
  }
  const median = TO_SI[susceptibilityUnit] * medianOf(values);
  if (median > ORE_SUSCEPTIBILITY)
    warnings.push(
      `${name}: half of ${title} is ${Number(median.toPrecision(2))} SI or more, as only magnetite ore is. Check its unit.`,
    );
  return TO_SI[susceptibilityUnit];
}

/** What each property's columns are multiplied by. NaN leaves them out. */
export function factorsOf(reading: DrillTable, warnings: string[]): Record<PropertyName, number> {
  const { name, role, columns, titles } = reading;
  const hasOtherUse = Boolean(columns.density ?? (role === 'intervals' && columns.rock));
  const factors = {
    density: reading.densityUnit === 'kg/m3' ? 1e-3 : 1,
    susceptibility: susceptibilityFactor(reading, hasOtherUse, warnings),
  };
  for (const property of PROPERTY_NAMES) {
    const stated = columns[property] && factors[property] ? numbersIn(reading.table, columns[property]) : [];
    if (stated.length === 0 || stated.some((value) => isPossible(property, factors[property] * value))) continue;
    throw new InputError(
      `${name}: no value in ${titles[columns[property]! - 1]} is a possible ${property}, from ${physicalRangeText(property)}. Check the column and its unit.${property === 'density' ? ' If they are contrasts, add the background density.' : ''}`,
    );
  }
  return factors;
}
