// A message names a setting by its flag, in parentheses. The command line shows it as it is. The window and the report
// show the setting's label, and drop the flag of a choice that has a field beside the message.
import { flagOf } from '#engine/base/typed-values';
import { SETTING_FIELDS } from '#engine/run/settings';
import { BASEMENT_FIELDS } from '#main/workflows/basement/settings';

const LABELS = new Map([...SETTING_FIELDS, ...BASEMENT_FIELDS].map(({ key, label }) => [flagOf(key), label]));

export const withoutFlags = (message: string) =>
  message.replace(/ \(--[a-z][^()]*\)/g, (aside) => {
    const labels = aside.match(/--[a-z-]+/g)!.flatMap((flag) => LABELS.get(flag) ?? []);
    const unsaid = labels.filter((label) => !message.includes(label));
    return unsaid.length > 0 ? ` (${unsaid.join(', ')})` : '';
  });

/** The keys that hold Plumbline's messages. */
const MESSAGE_KEYS = new Set([
  'warnings',
  'notes',
  'fault',
  'failure',
  'message',
  'reason',
  'text',
  'details',
  'lines',
]);

/** The keys that hold what a user wrote, which the window may send back. */
const USER_KEYS = new Set(['documents', 'draft', 'steps', 'interpretation']);

/** A copy of plain data with its messages so worded. */
export function forWindow<Value>(value: Value, isMessage = false): Value {
  if (typeof value === 'string') return isMessage ? (withoutFlags(value) as Value) : value;
  if (Array.isArray(value)) return value.map((item) => forWindow(item, isMessage)) as Value;
  if (!value || Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [
      key,
      USER_KEYS.has(key) ? item : forWindow(item, MESSAGE_KEYS.has(key)),
    ]),
  ) as Value;
}
