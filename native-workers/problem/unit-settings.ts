// A table of rock units, as it is typed or saved.
import * as z from 'zod/mini';
import { checked, converted, isBlank, numberSchema, type Limits } from '#engine/base/typed-values';
import { setting } from './setting';

/** Density is absolute, in g/cm³, and susceptibility is in SI. `Sd` is the standard deviation within the unit. */
export interface RockUnit {
  readonly name: string;
  readonly density: number | null;
  readonly densitySd: number | null;
  readonly susceptibility: number | null;
  readonly susceptibilitySd: number | null;
}

export const MAX_UNITS = 32;
/** From ice to the densest ores. */
const DENSITIES = [0.8, 23];
const MAX_SUSCEPTIBILITY = 20;
const MAX_DENSITY_SD = 2;

/** What is wrong with one row, in a sentence. */
export function unitFault({ name, density, densitySd, susceptibility }: RockUnit): string | undefined {
  if (name === '') return 'a unit has no name.';
  if (density === null && susceptibility === null) return `${name} has neither a density nor a susceptibility.`;
  if (density !== null && density > DENSITIES[1])
    return `the density of ${name}, ${density}, looks like kg/m³. Give g/cm³: ${density / 1000}.`;
  if (density !== null && density < DENSITIES[0])
    return `the density of ${name}, ${density}, looks like a contrast. Give the rock's own density in g/cm³, such as 2.67.`;
  if (densitySd !== null && densitySd > MAX_DENSITY_SD)
    return `the standard deviation of the density of ${name}, ${densitySd}, looks like kg/m³. Give g/cm³: ${densitySd / 1000}.`;
  if (susceptibility !== null && Math.abs(susceptibility) > MAX_SUSCEPTIBILITY)
    return `the susceptibility of ${name}, ${susceptibility}, is beyond any rock's. Give SI, not thousandths or millionths of it.`;
}

/** Names match whatever their case and spacing. */
export const unitKey = (name: string) => name.trim().replace(/\s+/g, ' ').toLowerCase();

const HOST_NAME = /^(host|background|country)( rocks?)?$/;

/** The usual density of the crust, and how far from it a host may be that is not named as one. */
const [CRUST, HOST_REACH] = [2.67, 0.15];

/** The host unit's density, which contrasts are then relative to. A uniform contrast would be a slab the size of the mesh. */
export function hostDensityOf(units?: readonly RockUnit[] | null): number | null {
  const offset = ({ density }: RockUnit) => Math.abs((density ?? Infinity) - CRUST);
  const [nearest] = units?.filter((unit) => offset(unit) <= HOST_REACH).sort((a, b) => offset(a) - offset(b)) ?? [];
  return (units?.find(({ name }) => HOST_NAME.test(unitKey(name))) ?? nearest)?.density ?? null;
}

function tableFault(units: readonly RockUnit[]): string | undefined {
  if (units.length > MAX_UNITS) return `there are ${units.length} units, and the limit is ${MAX_UNITS}.`;
  const keys = units.map(({ name }) => unitKey(name));
  const repeat = units.find((_, row) => keys.indexOf(keys[row]) < row);
  return repeat && `two units are named ${repeat.name}.`;
}

const optional = (limits: Limits = {}) =>
  converted((value) => (isBlank(value) ? null : value), z.nullable(numberSchema(limits)));

const UNIT = z.strictObject(
  {
    name: converted((value) => String(value ?? '').trim(), z.string()),
    density: optional(),
    densitySd: optional({ min: 0 }),
    susceptibility: optional(),
    susceptibilitySd: optional({ min: 0 }),
  },
  { error: 'a unit has a name, and any of density, densitySd, susceptibility and susceptibilitySd.' },
);

export const UNIT_SETTINGS = {
  units: setting<readonly RockUnit[]>(
    {
      label: 'Rock units',
      help: 'The rocks that you expect, each with its density and susceptibility and their standard deviations. Each cell is drawn toward a unit, and gets a unit and its probability.',
      automatic: 'None',
      group: 'Model',
      type: 'units',
      form: 'FILE.csv',
      count: [1, MAX_UNITS],
    },
    checked<readonly RockUnit[]>(
      z.array(checked<RockUnit>(UNIT, unitFault), { error: 'give a list of units.' }),
      tableFault,
    ),
  ),
};
