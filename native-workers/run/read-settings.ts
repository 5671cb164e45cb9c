import { InputError } from '#engine/base/input-error';
import { choiceFrom, isBlank, numberFrom, shown, textOf } from '#engine/base/typed-values';
import type { SettingField, Settings } from '#engine/problem/settings';
import { SETTING_FIELDS } from './setting-fields';

function rangeFrom(value: unknown, field: SettingField): Settings['bounds'] {
  const ends: unknown = typeof value === 'string' ? value.split(',') : value;
  if (!Array.isArray(ends) || ends.length !== 2)
    throw new InputError(`${shown(value)} is not two numbers, low then high, such as -0.6,0.3.`);
  const isOpen = (end: unknown, side: number) => isBlank(end) || (side ? /^\s*\+?inf/i : /^\s*-inf/i).test(textOf(end));
  const [low, high] = ends.map((end, side) => (isOpen(end, side) ? null : numberFrom(end, field)));
  if (low !== null && high !== null && low >= high) {
    throw new InputError(`the lower bound, ${low}, is not below the upper bound, ${high}. Give the lower one first.`);
  }
  return low === null && high === null ? null : [low, high];
}

function errorFrom(value: unknown): Settings['error'] {
  const parts = typeof value === 'object' ? undefined : /^(?:([^%]*)%\s*\+?)?([^%]*)$/.exec(textOf(value));
  if (parts === null) throw new InputError(`${shown(value)} is not a percentage plus a floor, such as 2%+0.05.`);
  const given = (parts ? { percent: parts[1], floor: parts[2] } : value) as { percent?: unknown; floor?: unknown };
  const part = (amount: unknown, max: number) =>
    isBlank(amount) ? 0 : numberFrom(amount, { type: 'number', min: 0, max });
  const error = { percent: part(given.percent, 100), floor: part(given.floor, 1e6) };
  if (error.percent === 0 && error.floor === 0)
    throw new InputError('a standard deviation cannot be zero. Give one such as 2%+0.05.');
  return error;
}

function listFrom(value: unknown, field: SettingField): number[] {
  const parts: unknown[] = Array.isArray(value)
    ? value
    : typeof value === 'string'
      ? value.trim().split(/\s*[,/]\s*|\s+/)
      : [value];
  const [fewest, most] = field.count!;
  if (parts.length < fewest || parts.length > most)
    throw new InputError(
      `${shown(value)} is not ${fewest === most ? fewest : `${fewest} to ${most}`} numbers, as in ${field.form}.`,
    );
  return parts.map((part) => numberFrom(part, field));
}

function orientationFrom(value: unknown, field: SettingField): number[] {
  const angles = listFrom(value, field);
  const [, dip, plunge = 0] = angles;
  if (dip < 0 || dip > 90)
    throw new InputError(`the dip, ${dip}, is outside 0 to 90. For a dip to the other side, add 180 to the strike.`);
  if (Math.abs(plunge) > dip) throw new InputError(`no line in a plane that dips ${dip}° plunges ${plunge}°.`);
  return angles;
}

function faultsFrom(value: unknown, field: SettingField): number[][] {
  const several = Array.isArray(value) && value.every(Array.isArray);
  const faults: unknown[] =
    typeof value === 'string' ? value.split(';').filter((part) => part.trim()) : several ? value : [value];
  return faults.map((given) => {
    const fault = listFrom(given, field);
    const [lastX, lastY, , dip] = fault.slice(-4);
    if (fault.length % 3 !== 1)
      throw new InputError(`${shown(given)} is not an easting, northing and elevation for each point, and then a dip.`);
    if (dip < 1 || dip > 90)
      throw new InputError(`the dip, ${dip}, is outside 1 to 90. For a dip to the other side, reverse the trace.`);
    if (lastX === fault[0] && lastY === fault[1]) throw new InputError('a trace cannot end where it starts.');
    return fault;
  });
}

function directionFrom([inclination, declination]: readonly number[]): number[] {
  if (Math.abs(inclination) > 90) throw new InputError(`the inclination, ${inclination}, is outside -90 to 90.`);
  if (Math.abs(declination) > 360) throw new InputError(`the declination, ${declination}, is outside -360 to 360.`);
  return [inclination, declination];
}

function fieldFrom(value: unknown, field: SettingField): number[] {
  const [intensity, ...angles] = listFrom(value, field);
  if (intensity < 1000 || intensity > 200_000)
    throw new InputError(
      `${intensity} nT is no strength of the Earth's field. Give the strength first, as in 50000,65,25.`,
    );
  return [intensity, ...directionFrom(angles)];
}

function magnetizationFrom(value: unknown, field: SettingField): Settings['magnetization'] {
  const word = textOf(value).trim().toLowerCase();
  return word === 'vector' ? word : word === 'induced' ? null : directionFrom(listFrom(value, field));
}

function valueFrom(value: unknown, field: SettingField): unknown {
  const isChoice = field.choices?.some((choice) => choice.value === textOf(value).trim().toLowerCase());
  if ((isBlank(value) && !isChoice) || (field.count && Array.isArray(value) && value.length === 0)) return null;
  if (field.type === 'list') return listFrom(value, field);
  if (field.type === 'orientation') return orientationFrom(value, field);
  if (field.type === 'faults') return faultsFrom(value, field);
  if (field.type === 'field') return fieldFrom(value, field);
  if (field.type === 'magnetization') return magnetizationFrom(value, field);
  if (field.type === 'range') return rangeFrom(value, field);
  if (field.type === 'error') return errorFrom(value);
  return field.type === 'choice' ? choiceFrom(value, field) : numberFrom(value, field);
}

/**
 * Checks settings as they were typed or saved, and leaves automatic what they omit.
 * `placeOf` says where the user gave one, for the message.
 */
export function readSettings(
  given: Readonly<Record<string, unknown>>,
  placeOf: (key: string, label: string) => string = (_, label) => label,
): Settings {
  const stray = Object.keys(given).find((key) => !SETTING_FIELDS.some((field) => field.key === key));
  if (stray !== undefined) {
    throw new InputError(
      `${placeOf(stray, stray)}: there is no such setting. They are ${SETTING_FIELDS.map(({ key }) => key).join(', ')}.`,
    );
  }
  const entries = SETTING_FIELDS.map((field) => {
    try {
      return [field.key, valueFrom(given[field.key], field)];
    } catch (error) {
      throw error instanceof InputError
        ? new InputError(`${placeOf(field.key, field.label)}: ${error.message}`)
        : error;
    }
  });
  return Object.fromEntries(entries) as Settings;
}
