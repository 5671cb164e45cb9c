import { rangeOf } from '#engine/geometry/points';
import { inMgal, type SurveyData } from '../survey-data';

export function corrected(data: SurveyData, correction: Float64Array, sign: 1 | -1): SurveyData {
  return { ...data, values: data.values.map((value, i) => value + sign * correction[i]) };
}

export function describeRange(correction: Float64Array): string {
  const [low, high] = rangeOf(correction);
  return `${Number(low.toFixed(3))} to ${inMgal(high)}`;
}
