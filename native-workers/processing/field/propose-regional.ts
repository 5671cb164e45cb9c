import { medianOf, spanOf } from '../../geometry/points';
import type { Step } from '../step';
import { keepReadings, pickReadings, unitOf, type SurveyData } from '../survey-data';
import { sampleIndices } from './coverage';
import { rimPlane, valuesAbout } from './trend';
import { describeSlope, figure } from './wording';

const MIN_READINGS = 10;
const MAX_SAMPLE = 2000;
/** The anomaly's size is read just below the largest departure, so that a few spikes do not set it. */
const ANOMALY_QUANTILE = 0.995;
/** In anomalies. The flank of a body at the survey's edge can tilt the plane by about one. */
const DOMINANT_RISE = 1.5;

/** A step that removes the background, if its slope or its level is larger than the anomalies that stand on it. */
export function proposeRegional(data: SurveyData): { step: Step; reason: string } | undefined {
  const drawn = pickReadings(data, sampleIndices(data.values.length, MAX_SAMPLE));
  const sample = keepReadings(drawn, (i) => Number.isFinite(drawn.x[i] + drawn.y[i] + drawn.values[i]));
  if (sample.values.length < MIN_READINGS) return undefined;

  const plane = rimPlane(sample);
  const departures = valuesAbout(sample, plane).map(Math.abs).sort();
  const anomaly = departures[Math.floor(ANOMALY_QUANTILE * departures.length)];
  const background = sample.x.map((east, i) => plane.at(east, sample.y[i]));
  const [rise, level] = [spanOf(background), medianOf(background)];
  const unit = unitOf(data);
  const against = `while the anomalies on it reach only ${figure(anomaly, 2)} ${unit}`;
  if (rise > DOMINANT_RISE * anomaly) {
    return {
      step: { type: 'polynomial', order: 1 },
      reason: `The background rises ${figure(rise)} ${unit} across the survey, at ${describeSlope(plane.slope, unit)}, ${against}.`,
    };
  }
  if (Math.abs(level) > anomaly) {
    return {
      step: { type: 'constant' },
      reason: `The background lies at about ${figure(level, 4)} ${unit}, ${against}.`,
    };
  }
  const usual = departures[Math.floor(0.9 * departures.length)];
  if (Math.abs(level) > Math.max(anomaly / 2, 2 * usual)) {
    return {
      step: { type: 'constant' },
      reason: `The background lies at about ${figure(level, 4)} ${unit}, while nine readings in ten are within ${figure(usual, 2)} ${unit} of it.`,
    };
  }
  return undefined;
}
