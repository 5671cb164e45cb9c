// A run's geological model as it is kept: two cell properties, and the table with each unit's volume and tonnage.
import { minIndex } from 'd3-array';
import { coreOf, type Mesh } from '#engine/geometry/mesh';
import type { UnitModel } from '#engine/run/unit-model';
import type { PropertyName } from '#main/contract/quantities';
import type { CellProperty } from '#main/contract/records';
import { FIRM_PROBABILITY, UNIT_NUMBERS, UNIT_PROBABILITY, type ModelledUnit } from '#main/contract/rock-units';
import { writeColumnsCsv } from '#main/formats/export/csv';

export const unitProperties = ({ table, numbers, probabilities }: UnitModel): CellProperty<Float32Array>[] => [
  { name: UNIT_NUMBERS, title: 'Rock unit', unit: '', categories: table.map(({ name }) => name), values: numbers },
  { name: UNIT_PROBABILITY, title: 'Probability of the unit', unit: '', values: probabilities },
];

/** `contrasts` has those of each property that guided the run, by row. */
export function modelledUnits(
  { table, numbers, probabilities }: UnitModel,
  { dx, dy, dz }: Mesh,
  contrasts: Partial<Record<PropertyName, { readonly means: readonly number[] }>>,
): ModelledUnit[] {
  const [volumes, firmVolumes] = [0, 1].map(() => new Float64Array(table.length));
  const [columns, rows] = [coreOf(dx), coreOf(dy)];
  const firm = Math.fround(FIRM_PROBABILITY);
  for (let j = rows[0]; j < rows[1]; j++) {
    for (let i = columns[0]; i < columns[1]; i++) {
      for (let k = 0, cell = (j * dx.length + i) * dz.length; k < dz.length; k++, cell++) {
        if (Number.isNaN(numbers[cell])) continue;
        volumes[numbers[cell] - 1] += dx[i] * dy[j] * dz[k];
        if (probabilities[cell] >= firm) firmVolumes[numbers[cell] - 1] += dx[i] * dy[j] * dz[k];
      }
    }
  }
  const shares = Object.values(contrasts).map(({ means }) =>
    means.map((one) => one / Math.max(...means.map(Math.abs))),
  );
  const host = minIndex(table.keys(), (row) => Math.hypot(...shares.map((own) => own[row])));
  return table.map((unit, row) => ({
    number: row + 1,
    ...unit,
    isHost: row === host,
    volume: Math.round(volumes[row]),
    firmVolume: Math.round(firmVolumes[row]),
    tonnage: unit.density && Math.round(unit.density * volumes[row]),
    firmTonnage: unit.density && Math.round(unit.density * firmVolumes[row]),
  }));
}

const CSV_COLUMNS = {
  density: 'density',
  density_sd: 'densitySd',
  susceptibility: 'susceptibility',
  susceptibility_sd: 'susceptibilitySd',
  volume_m3: 'volume',
  firm_volume_m3: 'firmVolume',
  tonnage_t: 'tonnage',
  firm_tonnage_t: 'firmTonnage',
} as const;

/** It reads back as a table of units. */
export function unitsCsv(units: readonly ModelledUnit[]): Uint8Array {
  const numbers = (field: (typeof CSV_COLUMNS)[keyof typeof CSV_COLUMNS] | 'number') =>
    Float64Array.from(units, (unit) => unit[field] ?? NaN);
  return writeColumnsCsv([
    { key: 'number', values: numbers('number') },
    { key: 'name', values: units.map(({ name }) => name) },
    ...Object.entries(CSV_COLUMNS).map(([key, field]) => ({ key, values: numbers(field) })),
  ]);
}
