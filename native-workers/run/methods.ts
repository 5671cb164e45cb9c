import { InputError } from '#engine/base/input-error';
import { SOLVER_METHODS } from '#engine/lab/solvers/solver-methods';
import { compact } from '#engine/methods/compact';
import { generalizedLp } from '#engine/methods/generalized-lp';
import { geostatistical } from '#engine/methods/geostatistical/geostatistical';
import type { Method } from '#engine/methods/method';
import { blocky, smooth } from '#engine/methods/norm-methods';
import { MAGNETIC_TWINS } from '#engine/problem/property-settings';
import type { MethodName, SettingKey, Settings } from '#engine/problem/settings';

/** The first is the default. */
export const METHODS: Readonly<Record<MethodName, Method>> = {
  compact,
  blocky,
  smooth,
  ...SOLVER_METHODS,
  'generalized-lp': generalizedLp,
  geostatistical,
};

const NAMES = Object.keys(METHODS) as MethodName[];

/** The methods that have a setting, or undefined if it is common to all. */
export function methodsWith(key: SettingKey): MethodName[] | undefined {
  const plain = (Object.entries(MAGNETIC_TWINS).find(([, twin]) => twin === key)?.[0] ?? key) as SettingKey;
  const names = NAMES.filter((name) => METHODS[name].ownSettings.includes(plain));
  return names.length > 0 ? names : undefined;
}

/** The method named, or else the first that has every setting given. */
export function methodFor(settings: Settings): MethodName {
  const given = (Object.keys(settings) as SettingKey[]).filter((key) => settings[key] !== null);
  const strays = (name: MethodName) => given.filter((key) => methodsWith(key)?.includes(name) === false);
  const name = settings.method ?? NAMES.find((candidate) => strays(candidate).length === 0) ?? NAMES[0];
  const [stray] = strays(name);
  if (stray)
    throw new InputError(
      `The ${name} method has no ${stray}. Leave that out, or choose the method ${methodsWith(stray)!.join(' or ')}.`,
    );
  return name;
}
