// Rock units: their table, and the geological model of a run that they guided.
import { z } from 'zod';
import type { RockUnit } from '#engine/problem/unit-settings';
import { id, nothing, query } from './call';
import { file } from './schema-parts';

export { MAX_UNITS, unitFault, unitKey } from '#engine/problem/unit-settings';
export type { RockUnit };

/** The names of two cell properties: each cell's unit, as its row of the table from 1, and that unit's probability. */
export const UNIT_NUMBERS = 'units';
export const UNIT_PROBABILITY = 'unit-probability';
export const isOfUnits = (property: string) => property === UNIT_NUMBERS || property === UNIT_PROBABILITY;
/** A cell's unit is firm if it is at least this probable. */
export const FIRM_PROBABILITY = 0.8;

export const SD_KEYS = { density: 'densitySd', susceptibility: 'susceptibilitySd' } as const;

export const PROBABILITY_MEANING =
  'A cell’s probability says how well the recovered values around it match its unit and not another, given this one model, and falls toward deep contacts, which are often misplaced. It does not range over all the models that fit the data, so a unit can be probable and still be wrong.';

/** A row of a run's table, with how much of it the core of the mesh holds. */
export interface ModelledUnit extends RockUnit {
  /** From 1. */
  readonly number: number;
  /** The one unit that is nearest the background. */
  readonly isHost: boolean;
  /** In m³: all of it, and the part whose probability is at least `FIRM_PROBABILITY`. */
  readonly volume: number;
  readonly firmVolume: number;
  /** In tonnes, at the unit's own density. Null if it has none. */
  readonly tonnage: number | null;
  readonly firmTonnage: number | null;
}

/** A measured interval of a hole. Density is absolute, in g/cm³, and susceptibility is in SI, less the host's. */
export interface RockSample {
  readonly density: number | null;
  readonly susceptibility: number | null;
  /** As it was logged. */
  readonly rock: string | null;
}

export interface UnitsRead {
  readonly units: readonly RockUnit[];
  /** What was converted, assumed or left out. */
  readonly warnings: readonly string[];
}

export const UNIT_CALLS = {
  /** Reads a table of units, for the setting `units`. It stores nothing. */
  'units.read': query(file).gives<UnitsRead>(),
  /** One unit for each rock that the next run's holes log. It stores nothing. */
  'units.fromLogs': query(nothing).gives<UnitsRead>(),
  /** The measurements in a run's holes, or in the next run's. An even selection, if there are thousands. */
  'units.samples': query(z.object({ run: id.optional() })).gives<readonly RockSample[]>(),
};
