import { peakOf } from '#engine/numerics/linalg/vectors';
import { requireDegrees, requireTimes } from '../requirements';
import type { StepDefinition } from '../step';
import { corrected, describeRange, inMgal } from '../survey-data';
import { GRAVIMETRIC_FACTOR, tideCorrection } from './longman';

/** In mGal. Tide formulas agree more closely than this, so a larger difference means a wrong place or time. */
const AGREEMENT = 0.02;

const COORDINATE = { type: 'number', automatic: "Each station's, or the meter's" } as const;

export const tide: StepDefinition<{ latitude: number | null; longitude: number | null }> = {
  label: 'Earth tide correction',
  only: 'gz',
  help:
    `Corrects for the tidal acceleration of the Moon and Sun, up to 0.2 mGal (Longman 1959, gravimetric factor ${GRAVIMETRIC_FACTOR}). ` +
    "The meter's own tide correction is taken out first. Times must be UTC.",
  fields: [
    { key: 'latitude', label: 'Latitude', unit: '° north', min: -90, max: 90, ...COORDINATE },
    { key: 'longitude', label: 'Longitude', unit: '° east', min: -180, max: 360, ...COORDINATE },
  ],
  apply(data, place) {
    const times = requireTimes(data);
    const [latitudes, longitudes] = (['latitude', 'longitude'] as const).map((key) => {
      const typed = place[key];
      if (typed !== null) return times.map(() => typed);
      const known = data[key] ?? (key === 'latitude' ? data.meterLatitude : data.meterLongitude);
      return requireDegrees({ ...data, [key]: known }, key, `, or type a ${key} in this step`);
    });
    const tides = times.map((time, i) => tideCorrection(time, latitudes[i], longitudes[i], data.z[i] || 0));
    const change = tides.map((value, i) => value - (data.tide?.[i] || 0));
    const result = { ...corrected(data, change, 1), tide: tides };
    const isAtMeter = place.latitude === null && !data.latitude;
    const added = `Added a tide correction of ${describeRange(tides)}${isAtMeter ? " at the meter's own place" : ''}`;
    if (!data.tide?.some(Boolean)) return { data: result, note: `${added}.` };

    const largest = peakOf(change);
    const disagreement =
      `The meter's tide differs from this one by up to ${inMgal(largest)}. ` +
      'Check the date, the time zone and the signs of latitude and longitude, both here and in the meter.';
    return {
      data: result,
      note: `${added}, and took out the meter's, which changed readings by up to ${inMgal(largest)}.`,
      warnings: largest > AGREEMENT ? [disagreement] : [],
    };
  },
};
