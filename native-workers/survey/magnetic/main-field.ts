import { InputError } from '#engine/base/input-error';
import { medianOf, quantileOf } from '#engine/base/statistics';
import { figure } from '#engine/base/wording';
import { IGRF_NAME, igrfAt, mainFieldIn, yearFrom } from '#engine/forward/geomagnetism/igrf';
import { rangeOf } from '#engine/geometry/points';
import { requireDegrees } from '../requirements';
import type { StepDefinition } from '../step';
import { corrected, type SurveyData } from '../survey-data';

/** In nT. The Earth's field is stronger everywhere, and no survey's median anomaly is. */
const MIN_MAIN_FIELD = 15_000;
/** In nT. A survey that is this far off the IGRF on the whole is probably not where it was said to be. */
const SUSPECT_LEVEL = 2000;

export const holdsMainField = ({ component, values }: SurveyData) =>
  component === 'tmi' && medianOf(values) > MIN_MAIN_FIELD;

export const mainField: StepDefinition<{ date: string | null }> = {
  label: 'Remove the main field (IGRF)',
  only: 'tmi',
  help: `IGRF correction: subtracts the total intensity of the ${IGRF_NAME} at each station's position and height, on one date for the whole survey, to leave the total-field anomaly.`,
  fields: [{ key: 'date', label: 'Date, such as 1990-06-15', type: 'text', automatic: "The survey's" }],
  apply(data, { date }) {
    if (!holdsMainField(data)) {
      throw new InputError(
        `The readings lie about ${figure(medianOf(data.values))} nT, so they are an anomaly already. Remove this step.`,
      );
    }
    const [latitudes, longitudes] = [requireDegrees(data, 'latitude'), requireDegrees(data, 'longitude')];
    const year = date ? yearFrom(date) : data.year;
    if (year === undefined)
      throw new InputError("The survey has no date. Give it as this step's date, or on import (--date).");
    const fieldAt = mainFieldIn(year);
    const strengths = latitudes.map((latitude, i) =>
      Math.hypot(...fieldAt({ latitude, longitude: longitudes[i], height: data.z[i] || 0 })),
    );
    const anomaly = corrected(data, strengths, -1);

    // A date that is given here serves the inducing field too, unless that came from the user or the file.
    const source = `the ${IGRF_NAME} for ${year.toFixed(1)}`;
    const middle = {
      latitude: medianOf(latitudes),
      longitude: quantileOf(longitudes, 0.5),
      height: medianOf(data.z) || 0,
    };
    const isModelled = date && data.field?.source.includes(IGRF_NAME);
    const [low, high] = rangeOf(strengths);
    const level = medianOf(anomaly.values);
    return {
      data: isModelled ? { ...anomaly, year, field: { ...igrfAt(middle, year), source } } : anomaly,
      note: `Removed ${source}, ${figure(low, 6)} to ${figure(high, 6)} nT, which leaves a median of ${figure(level)} nT.`,
      warnings: [
        ...(Number.isNaN(data.z[0]) ? ['The readings have no elevations, so the field was taken at sea level.'] : []),
        ...(Math.abs(level) > SUSPECT_LEVEL
          ? ['That is far from zero. Check the coordinate system and the date.']
          : []),
      ],
    };
  },
};
