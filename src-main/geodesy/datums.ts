// The EPSG dataset's datums, and its shifts between them that need no grid. scripts/epsg-datums.py makes the table.
import { readFileSync } from 'node:fs';
import { builtFile } from '#main/runtime/installation';

export interface Ellipsoid {
  /** The semi-major axis, in metres. */
  readonly a: number;
  readonly flattening: number;
}

export interface Datum extends Ellipsoid {
  readonly name: string;
  /** EPSG codes of the coordinate systems on it. Of those with one definition, the current one comes first. */
  readonly systems: readonly number[];
  /** To it and from it. */
  readonly shifts: Shift[];
}

export interface Shift {
  readonly name: string;
  readonly from: Datum;
  readonly to: Datum;
  /** In metres. Infinite if it is not stated. */
  readonly accuracy: number;
  /** In degrees. West is greater than east where it crosses 180°. */
  readonly area: readonly [west: number, south: number, east: number, north: number];
  /**
   * Two are offsets of longitude and latitude in arc-seconds. Three are a geocentric translation in metres. Seven add
   * rotations in arc-seconds, in the position vector convention, and a change of scale in parts per million.
   */
  readonly parameters: readonly number[];
}

interface Stored {
  readonly datums: [code: number, name: string, a: number, flattening: number, names: string[], systems: number[]][];
  readonly shifts: [name: string, from: number, to: number, number, Shift['area'], Shift['parameters']][];
}

function readTable() {
  const stored = JSON.parse(readFileSync(builtFile('node', 'epsg-datums.json'), 'utf8')) as Stored;
  const [byCode, bySystem, byName] = [new Map<number, Datum>(), new Map<number, Datum>(), new Map<string, Datum>()];
  for (const [code, name, a, flattening, names, systems] of stored.datums) {
    const datum = { name, a, flattening, systems, shifts: [] };
    byCode.set(code, datum);
    for (const system of systems) bySystem.set(system, datum);
    for (const alias of names) byName.set(alias, datum);
  }
  for (const [name, source, target, accuracy, area, parameters] of stored.shifts) {
    const shift = { name, from: byCode.get(source)!, to: byCode.get(target)!, accuracy, area, parameters };
    shift.from.shifts.push(shift);
    shift.to.shifts.push(shift);
  }
  return { bySystem, byName };
}

let table: ReturnType<typeof readTable> | undefined;

export const datumOfSystem = (code: number) => (table ??= readTable()).bySystem.get(code);

/** Esri starts a datum's name with D_, and that of its geographic system with GCS_. */
const normalizedName = (name: string) => name.toLowerCase().replace(/^(d|gcs)_|[^a-z\d+]/g, '');

/** By any of its names, or as "EPSG:4267" by a system that is on it. */
export function datumNamed(name: string): Datum | undefined {
  const code = /^EPSG:(\d+)$/i.exec(name)?.[1];
  return code ? datumOfSystem(Number(code)) : (table ??= readTable()).byName.get(normalizedName(name));
}
