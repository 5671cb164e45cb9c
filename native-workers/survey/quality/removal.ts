import { InputError } from '#engine/base/input-error';
import { counted, listed } from '#engine/base/wording';
import type { StepResult } from '../step';
import { keepReadings, type SurveyData } from '../survey-data';
import { plainName } from './names';
import { requireLabels } from './requirements';

/** `which` ends the sentence "Removed 3 of 10 readings …". */
export function removeReadings(data: SurveyData, goes: (index: number) => boolean, which: string): StepResult {
  const kept = keepReadings(data, (i) => !goes(i));
  const [before, after] = [data.values.length, kept.values.length];
  if (after === 0) throw new InputError('This would remove every reading. Change the step or switch it off.');
  const removed = (before - after).toLocaleString('en-US');
  return { data: kept, note: `Removed ${removed} of ${counted(before, 'reading')} ${which}.` };
}

export function removeNamed(data: SurveyData, key: 'line' | 'station', names: readonly string[]): StepResult {
  const labels = requireLabels(data, key);
  const known = labels.names.map(plainName);
  const [present, unwanted] = [new Set(known), new Set(names.map(plainName))];
  const unknown = [...unwanted].filter((name) => !present.has(name));
  const which = `from ${counted(unwanted.size - unknown.length, key)}`;
  return {
    ...removeReadings(data, (i) => unwanted.has(known[labels.indices[i]]), which),
    warnings: unknown.length > 0 ? [`The survey has no ${key} named ${listed(unknown)}.`] : [],
  };
}
