// On the command line and in a settings file, rock units may be the path of their table.
import { resolve } from 'node:path';
import type { Sweep } from '#main/contract/records';
import { readSource } from '#main/runtime/source-files';

interface Given {
  readonly settings: Readonly<Record<string, unknown>>;
  readonly sweep?: Sweep;
}

const isPath = (value: unknown): value is string => typeof value === 'string' && value.trim() !== '';

export function withUnitPathsFrom<Spec extends Given>(folder: string, spec: Spec): Spec {
  const full = (value: unknown) => (isPath(value) ? resolve(folder, value) : value);
  const { settings, sweep } = spec;
  return {
    ...spec,
    settings: 'units' in settings ? { ...settings, units: full(settings.units) } : settings,
    sweep: sweep?.units ? { ...sweep, units: sweep.units.map(full) } : sweep,
  };
}

/** With each table in place of its path, so that a run keeps the units themselves. */
export async function withUnitTables<Spec extends Given>(
  spec: Spec,
  warn: (warnings: readonly string[]) => void,
): Promise<Spec> {
  async function read(value: unknown) {
    if (!isPath(value)) return value;
    const { readRockUnits } = await import('#main/formats/holes/rock-units');
    const { units, warnings } = await readRockUnits(readSource(value));
    warn(warnings);
    return units;
  }
  const { settings, sweep } = spec;
  return {
    ...spec,
    settings: 'units' in settings ? { ...settings, units: await read(settings.units) } : settings,
    sweep: sweep?.units ? { ...sweep, units: await Promise.all(sweep.units.map(read)) } : sweep,
  };
}
