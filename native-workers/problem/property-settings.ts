// Settings that have a unit come once for each property or kind of reading. In a run with only one, the plain setting
// serves for it, whichever it is.
import { InputError } from '#engine/base/input-error';
import { COMPONENTS, type PropertyName } from '#engine/forward/fields/quantities';
import type { Survey } from '#engine/survey/survey';
import type { Settings } from './settings';

/** Each plain setting, and its twin for susceptibility. */
export const MAGNETIC_TWINS = {
  bounds: 'susceptibilityBounds',
  rockTypes: 'susceptibilityTypes',
  depthExponent: 'magneticExponent',
} as const;

export const ERROR_KEYS = { mGal: 'error', E: 'gradientError', nT: 'magneticError' } as const;

const TWINS = Object.entries(MAGNETIC_TWINS) as [keyof Settings, keyof Settings][];

/** A run's settings as one of its properties sees them, under the plain names. */
export function settingsFor(property: PropertyName, all: readonly PropertyName[], settings: Settings): Settings {
  if (property === 'density') return { ...settings, field: null, magnetization: null };
  const own = TWINS.map(([plain, twin]) => [plain, (all.length === 1 ? settings[plain] : null) ?? settings[twin]]);
  return { ...settings, ...Object.fromEntries(own) };
}

/** The reverse: one set of settings for the run, from those of its properties. */
export function settingsOfRun<T extends Settings>(parts: Partial<Record<PropertyName, T>>): T {
  const { density, susceptibility } = parts;
  if (!susceptibility) return density!;
  const twins = TWINS.flatMap(([plain, twin]) => [
    [plain, density?.[plain] ?? null],
    [twin, susceptibility[plain]],
  ]);
  const { field, magnetization } = susceptibility;
  return { ...susceptibility, ...density, ...Object.fromEntries(twins), field, magnetization };
}

export function errorFor({ component }: Survey, all: readonly Survey[], settings: Settings): Settings['error'] {
  const units = [...new Set(all.map((survey) => COMPONENTS[survey.component].unit))];
  const own = settings[ERROR_KEYS[COMPONENTS[component].unit]];
  if (units.length === 1) return settings.error ?? own;
  if (settings.error && !units.includes('mGal')) {
    throw new InputError(
      'One standard deviation cannot serve readings in both E and nT. Give each its own (--gradient-error, --magnetic-error).',
    );
  }
  return own;
}
