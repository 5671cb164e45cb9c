import { medianOf } from '#engine/base/statistics';
import { roundSize } from '#engine/geometry/mesh-design';
import { rangeOf } from '#engine/geometry/points';
import type { SurveyData } from '#engine/survey/survey-data';
import { DESIGN, defaultNoise, type Design } from '#main/contract/simulation';

const DEFAULT_SURVEY = { layout: 'grid', centre: [0, 0], size: [1600, 1600], spacing: 50 } as const;
/** Intensity in nT, inclination and declination. */
const MID_LATITUDE_FIELD = [50_000, 60, 0];
/** In metres above the ground. */
const FLYING_HEIGHT = 80;

function targetUnder(centre: readonly number[], surveyWidth: number) {
  const [depth, length, width, height] = [0.06, 0.25, 0.08, 0.2].map((share) => roundSize(share * surveyWidth));
  const shape = { type: 'block', centre, depth, length, width, height, strike: 0, dip: 60 };
  return { name: 'Target', shape, density: 0.5, susceptibility: 0.03 };
}

export interface RealSurvey {
  readonly id: number;
  /** One for each component. */
  readonly parts: readonly SurveyData[];
  readonly clearance?: number;
}

/** A design to start from: a block under a real survey's stations, with that survey's noise, or else under a grid. */
export function defaultDesign(real?: RealSurvey, terrain?: number): Design {
  if (!real || Number.isNaN(real.parts[0].x[0])) {
    return DESIGN.parse({
      bodies: [targetUnder(DEFAULT_SURVEY.centre, DEFAULT_SURVEY.size[0])],
      survey: DEFAULT_SURVEY,
      readings: (['gz', 'tmi'] as const).map((component) => ({ component, floor: defaultNoise(component, false) })),
      field: MID_LATITUDE_FIELD,
    });
  }
  const [{ x, y, placement, field, convergence = 0 }] = real.parts;
  const ranges = [rangeOf(x), rangeOf(y)];
  const centre = ranges.map(([low, high]) => Math.round((low + high) / 2));
  const size = ranges.map(([low, high]) => Math.max(100, Math.round(high - low)));
  const [surveyWidth, airborne] = [Math.max(...size), placement === 'airborne'];
  const tenths = (value: number) => Number(value.toFixed(1));
  return DESIGN.parse({
    bodies: [targetUnder(centre, surveyWidth)],
    survey: {
      layout: 'existing',
      stations: real.id,
      centre,
      size,
      spacing: roundSize(surveyWidth / 32),
      airborne,
      height: airborne ? (real.clearance ?? FLYING_HEIGHT) : undefined,
    },
    readings: real.parts.map(({ component = 'gz', deviations }) => ({
      component,
      floor: deviations ? Number(medianOf(deviations).toPrecision(2)) : defaultNoise(component, airborne),
    })),
    field: field
      ? [field.intensity, field.inclination, field.declination - convergence].map(tenths)
      : MID_LATITUDE_FIELD,
    terrain,
  });
}
