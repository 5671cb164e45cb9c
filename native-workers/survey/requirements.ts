import { InputError } from '#engine/base/input-error';
import { counted } from '#engine/base/wording';
import type { Labels, SurveyData } from './survey-data';

function complete(column: Float64Array | undefined, what: string, cure: string): Float64Array {
  if (!column) throw new InputError(`The readings have no ${what}. ${cure}`);
  const missing = column.reduce((count, value) => count + (Number.isFinite(value) ? 0 : 1), 0);
  if (missing > 0) {
    throw new InputError(`There is no ${what} for ${missing} of ${counted(column.length, 'reading')}. ${cure}`);
  }
  return column;
}

export function requirePositions({ x, y }: SurveyData): void {
  for (const column of [x, y]) complete(column, 'position', 'Add station positions before this step.');
}

export function requireElevations({ z }: SurveyData): Float64Array {
  return complete(z, 'elevation', 'Choose an elevation column, or add station positions before this step.');
}

export function requireDegrees(data: SurveyData, key: 'latitude' | 'longitude', alternative = ''): Float64Array {
  return complete(data[key], key, `Choose the survey's coordinate system${alternative}.`);
}

export function requireTimes({ time }: SurveyData): Float64Array {
  return complete(time, 'time', 'Import the date and time, and put this step before any that averages readings.');
}

export function requireLabels(data: SurveyData, key: 'line' | 'station'): Labels {
  const labels = data[key];
  if (!labels) throw new InputError(`The readings have no ${key} names. Choose a ${key} column for the survey.`);
  return labels;
}
