// A run's rock units as a table of text, for the terminal and the report alike.
import type { PropertyName } from '#main/contract/quantities';
import { FIRM_PROBABILITY, SD_KEYS, type ModelledUnit } from '#main/contract/rock-units';
import { inUnit, massUnit, signedText, volumeUnit } from './body-text';

export const AMOUNTS_MEANING = `Volumes and tonnages are of the mesh’s core, and tonnages are at each unit’s own density. The firm volume is the part whose probability is at least ${FIRM_PROBABILITY}. These are not resource estimates: other models fit the same data.`;

export interface UnitColumn {
  readonly title: string;
  readonly unit: string;
  readonly cells: readonly string[];
}

/** Those that follow the units' numbers and names. A property that no unit has is left out. */
export function unitColumns(units: readonly ModelledUnit[]): UnitColumn[] {
  const valuesOf = (title: string, unit: string, property: PropertyName) => {
    const cells = units.map(({ [property]: value, [SD_KEYS[property]]: sd }) =>
      value === null ? '' : `${signedText(value, 4)}${sd ? ` ± ${signedText(sd, 2)}` : ''}`,
    );
    return { title, unit, cells };
  };
  // The host would take all the digits.
  const largest = (key: 'volume' | 'tonnage') => Math.max(0, ...units.map((one) => (one.isHost ? 0 : (one[key] ?? 0))));
  const [volume, mass] = [volumeUnit(largest('volume') || units[0].volume), massUnit(largest('tonnage') || 1e6)];
  const amountsOf = (title: string, unit: typeof mass, key: 'volume' | 'firmVolume' | 'tonnage') => ({
    title,
    unit: unit.name,
    cells: units.map(({ [key]: amount }) => (amount === null ? '' : inUnit(amount, unit))),
  });
  return [
    valuesOf('Density', 'g/cm³', 'density'),
    valuesOf('Susceptibility', 'SI', 'susceptibility'),
    amountsOf('Volume', volume, 'volume'),
    amountsOf('Firm volume', volume, 'firmVolume'),
    amountsOf('Tonnage', mass, 'tonnage'),
  ].filter(({ cells }) => cells.some(Boolean));
}
