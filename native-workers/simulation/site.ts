// Where a design's ground and stations are.
import { InputError } from '#engine/base/input-error';
import { counted, integerText } from '#engine/base/wording';
import { pointsFrom, rangeOf, type Points, type Range } from '#engine/geometry/points';
import { surfaceThrough, type Surface } from '#engine/geometry/surface';
import type { Design, SurveyLayout } from './design';
import { axesOf } from './prism-stack';

/** What a design takes from real data. Stations with no elevations have NaN. */
export interface SiteInputs {
  readonly stations?: Points;
  readonly terrain?: Points;
}

export interface SurveySite {
  readonly stations: Points;
  /** Each station's line, counted from 1. */
  readonly lines?: Float64Array;
  readonly ground: Surface;
  /** The points that the ground passes through. */
  readonly terrain: Points;
}

export const MAX_STATIONS = 200_000;

function requireStationLimit(count: number): void {
  if (count > MAX_STATIONS)
    throw new InputError(
      `The survey would have ${counted(count, 'station')}, and the limit is ${integerText(MAX_STATIONS)}. Space them wider, or cover less ground.`,
    );
}

function laidOut({ layout, centre, size, azimuth, spacing, lineSpacing }: SurveyLayout) {
  const steps = [layout === 'lines' ? lineSpacing : spacing, spacing];
  const [lineCount, perLine] = size.map((length, axis) => Math.floor(length / steps[axis] + 1e-9) + 1);
  requireStationLimit(lineCount * perLine);
  const { toMap } = axesOf({ origin: centre, strike: azimuth });
  const [x, y, z, lines] = [0, 0, 0, 0].map(() => new Float64Array(lineCount * perLine));
  for (let i = 0; i < x.length; i++) {
    const [line, place] = [Math.floor(i / perLine), i % perLine];
    const at = toMap(steps[0] * (line - (lineCount - 1) / 2), steps[1] * (place - (perLine - 1) / 2));
    [x[i], y[i], z[i], lines[i]] = [toMillimetres(at[0]), toMillimetres(at[1]), NaN, line + 1];
  }
  return { plan: { x, y, z }, lines: layout === 'lines' ? lines : undefined };
}

const toMillimetres = (metres: number) => Math.round(1000 * metres) / 1000;

/** Level ground that reaches well past the stations, as a mesh's padding will. */
function levelGround({ x, y }: Points, elevation: number): Points {
  const [east, north] = [rangeOf(x), rangeOf(y)];
  const margin = Math.ceil(Math.max(east[1] - east[0], north[1] - north[0], 100));
  const places = ([low, high]: Range) => [low - margin, (low + high) / 2, high + margin];
  return pointsFrom(places(north).flatMap((b) => places(east).map((a) => [a, b, elevation])));
}

export function siteOf({ survey, ground: elevation }: Design, inputs: SiteInputs): SurveySite {
  const isExisting = survey.layout === 'existing';
  if (isExisting && !inputs.stations)
    throw new InputError('The design uses the stations of an existing survey. Choose one (--stations).');
  const { plan, lines } = isExisting ? { plan: inputs.stations!, lines: undefined } : laidOut(survey);
  requireStationLimit(plan.x.length);
  const { x, y } = plan;
  const hasHeights = !Number.isNaN(plan.z[0]);
  const terrain =
    inputs.terrain ?? (hasHeights ? { x, y, z: plan.z.map((z) => z - survey.height) } : levelGround(plan, elevation));
  const ground = inputs.terrain || hasHeights ? surfaceThrough(terrain) : () => elevation;
  const z = hasHeights ? plan.z : x.map((east, i) => toMillimetres(ground(east, y[i]) + survey.height));
  return { stations: { x, y, z }, lines, ground, terrain };
}
