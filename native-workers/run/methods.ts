import { projectedL1 } from '#engine/lab/solvers/projected-l1';
import { compact } from '#engine/methods/compact';
import { generalizedLp } from '#engine/methods/generalized-lp';
import { geostatistical } from '#engine/methods/geostatistical/geostatistical';
import type { Method } from '#engine/methods/method';
import { blocky, smooth } from '#engine/methods/norm-methods';

/** The first is the default. */
const REGISTRY = {
  compact,
  blocky,
  smooth,
  'projected-l1': projectedL1,
  'generalized-lp': generalizedLp,
  geostatistical,
};

export type MethodName = keyof typeof REGISTRY;

export const METHODS: Readonly<Record<MethodName, Method>> = REGISTRY;
export const METHOD_NAMES = Object.keys(METHODS) as MethodName[];

export type Intersection<Union> = (Union extends unknown ? (one: Union) => void : never) extends (
  all: infer All,
) => void
  ? All
  : never;

/** Those that any method declares. */
export const OWN_SETTINGS = Object.assign(
  {},
  ...Object.values(METHODS).map(({ settings }) => settings),
) as Intersection<(typeof REGISTRY)[MethodName]['settings']>;

/** The methods that have a setting, by its name in its group, or undefined if it is common to all. */
export function methodsWith(name: string): MethodName[] | undefined {
  const names = METHOD_NAMES.filter((one) => name in METHODS[one].settings || METHODS[one].takes.includes(name));
  return names.length > 0 ? names : undefined;
}
