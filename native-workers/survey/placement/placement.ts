// Classifies stations as ground, airborne or borehole, and so finds the ground surface.
import { medianOf, quantileOf } from '#engine/base/statistics';
import { inMetres } from '#engine/base/wording';
import type { Placement } from '#engine/forward/fields/quantities';
import { pointsWithin } from '#engine/forward/operators/stack';
import { covers, pickPoints, type Points } from '#engine/geometry/points';
import { surfaceThrough, type Surface } from '#engine/geometry/surface';
import { within, type Span } from '#engine/numerics/linalg/operator';
import type { Survey } from '../survey';
import { collarsAmong, holesAmong } from './boreholes';
import { estimateFlyingHeight, flightLinesOf, LEAST_FLYING_HEIGHT } from './flying-height';
import type { PointReadings } from './patches';

/** In metres. Ellipsoidal and orthometric heights differ by up to this, so ground stations may seem that far up. */
const MAX_GEOID_UNDULATION = 110;
const MAX_COMPARED = 500;

export function spansOf(surveys: readonly Pick<Survey, 'values'>[]): Span[] {
  let end = 0;
  return surveys.map(({ values }) => ({ start: end, end: (end += values.length) }));
}

export const rowsIn = ({ start, end }: Span) => Array.from({ length: end - start }, (_, i) => start + i);

/** Their median, if nine in ten are too high for a sensor on the ground, and else 0. */
function flownAt(heights: Float64Array): number {
  return quantileOf(heights, 0.1) > LEAST_FLYING_HEIGHT ? medianOf(heights) : 0;
}

/** The height of one survey above another where they overlap, or 0 unless it is clearly above. */
function heightAbove(upper: Points, lower: Points): number {
  if (medianOf(upper.z) === medianOf(lower.z)) return 0;
  const isOver = covers(lower);
  const over = Array.from(upper.x.keys()).filter((i) => isOver(upper.x[i], upper.y[i]));
  if (over.length === 0) return 0;
  const level = surfaceThrough(lower);
  const stride = Math.ceil(over.length / MAX_COMPARED);
  const compared = over.filter((_, place) => place % stride === 0);
  return flownAt(Float64Array.from(compared, (i) => upper.z[i] - level(upper.x[i], upper.y[i])));
}

/** The ground, where something other than the stations gives it. */
export interface KnownGround {
  readonly name: string;
  readonly surface: Surface;
}

interface Flight {
  /** In metres: the typical height, and that of each reading if it is known. */
  readonly height: number;
  readonly heights?: Float64Array;
  /** Completes "The survey is airborne: …". */
  readonly reason?: string;
  readonly isEstimated?: boolean;
}

/** The typical height of readings that are `measured` this far above the ground, or 0 unless that shows a flight. */
export function flownHeight(
  { component = 'gz', placement }: Partial<Pick<Survey, 'component' | 'placement'>>,
  sample: PointReadings,
  measured: Float64Array,
): number {
  const height = flownAt(measured.filter(Number.isFinite));
  const mayBeDatum = component === 'gz' && !placement && height < MAX_GEOID_UNDULATION;
  return height > 0 && mayBeDatum && !flightLinesOf(sample, 'gz') ? 0 : height;
}

/** From the ground under the readings, if that is known and they are well above it. */
function measuredFlight(survey: Survey, sample: PointReadings, known?: KnownGround): Flight | undefined {
  const { x, y, z } = sample;
  const ground = known ? x.map((east, i) => known.surface(east, y[i])) : survey.ground!;
  const measured = z.map((value, i) => value - ground[i]);
  const height = flownHeight(survey, sample, measured);
  if (height === 0) return undefined;
  const heights = measured.map((value) => (value > 0 ? value : height));
  const source = known?.name ?? 'the ground that its own columns give';
  return { height, heights, reason: `its readings lie about ${inMetres(height)} above ${source}` };
}

function estimatedFlight({ component, placement }: Survey, sample: PointReadings): Flight | undefined {
  const estimate = estimateFlyingHeight(sample, component, placement === 'airborne');
  if (!estimate) return undefined;
  const { lines, height } = estimate;
  const sampled = lines
    ? `it is sampled every ${inMetres(lines.along)} on lines ${inMetres(lines.across)} apart, and `
    : '';
  const reason = `${sampled}with no terrain or altimeter, its flying height is estimated as ${inMetres(height)}, from the ${lines ? 'line' : 'station'} spacing and the sharpest anomalies`;
  return { height, reason, isEstimated: true };
}

/** The run's clearance is that of the surveys that lie above others, or of all if none does. */
export function placeSurveys(
  surveys: readonly Survey[],
  stations: Points,
  clearance: number | null,
  known?: KnownGround,
) {
  const spans = spansOf(surveys);
  const points = spans.map((span) => pointsWithin(stations, span));
  const isAnotherFile = (i: number, j: number) => i !== j && (surveys[i].file?.index ?? -1) !== surveys[j].file?.index;
  /** The components of a file share its stations. */
  const isRepeat = (i: number) => i > 0 && !isAnotherFile(i, i - 1);
  const inHole = new Float64Array(stations.x.length);
  surveys.forEach(({ placement }, i) => {
    if (placement === 'borehole') within(inHole, spans[i]).fill(1);
    else if (!placement) for (const row of holesAmong(points[i]).flat()) inHole[spans[i].start + row] = 1;
  });
  const hasHoles = spans.map((span) => within(inHole, span).includes(1));
  const above = surveys.map(({ placement }, i) =>
    hasHoles[i] || placement === 'ground'
      ? 0
      : Math.max(
          0,
          ...points.map((lower, j) => (isAnotherFile(i, j) && !hasHoles[j] ? heightAbove(points[i], lower) : 0)),
        ),
  );
  const isMixed = above.some((height) => height > 0);
  const flights: (Flight | undefined)[] = [];
  surveys.forEach((survey, i) => {
    const { placement, clearance: own, values, ground } = survey;
    const sample = { ...points[i], values };
    const set = own ?? (isMixed && above[i] === 0 && !placement ? null : clearance);
    if (hasHoles[i] || placement === 'ground') flights.push(undefined);
    else if (set !== null) flights.push(set > 0 ? { height: set } : undefined);
    else if (isRepeat(i)) flights.push(flights[i - 1]);
    else {
      const measured = (known ?? ground) && measuredFlight(survey, sample, known);
      const overOther = { height: above[i], reason: `it lies about ${inMetres(above[i])} above another survey` };
      flights.push(
        measured ?? (above[i] > 0 ? overOther : (known ?? ground) ? undefined : estimatedFlight(survey, sample)),
      );
    }
  });
  const placements = surveys.map(
    ({ placement }, i): Placement => placement ?? (hasHoles[i] ? 'borehole' : flights[i] ? 'airborne' : 'ground'),
  );

  const clearances = new Float64Array(inHole.length);
  flights.forEach((flight, i) => {
    if (flight?.heights) clearances.set(flight.heights, spans[i].start);
    else within(clearances, spans[i]).fill(flight?.height ?? 0);
  });
  const all = Array.from(inHole.keys());
  const onGround = all.filter((i) => !inHole[i] && clearances[i] === 0);
  const hasGroundStations = covers(pickPoints(stations, onGround));
  const groundDefining = all.filter(
    (i) => !inHole[i] && (clearances[i] === 0 || !hasGroundStations(stations.x[i], stations.y[i])),
  );
  const heights = [...new Set(flights.flatMap((flight) => (flight ? inMetres(flight.height) : [])))];

  const notes = surveys.flatMap(({ name, file, placement }, i) => {
    const finding =
      hasHoles[i] && !placement ? 'has stations down holes' : flights[i]?.reason && `is airborne: ${flights[i].reason}`;
    return finding ? `${file?.name ?? name} ${finding}.` : [];
  });
  return {
    placements,
    /** For each station: 1 if it is down a hole, and its height above the ground if it was flown. */
    inHole,
    clearances,
    /** Of the lowest survey, if all were flown. */
    flyingHeight: Math.min(...flights.map((flight) => flight?.height ?? 0)),
    estimatedHeight: flights.find((flight) => flight?.isEstimated)?.height,
    /** The stations that define the ground surface, and its elevation under every station. */
    groundRows: groundDefining.length > 0 ? groundDefining : collarsAmong(stations),
    groundLevels: stations.z.map((z, i) => z - clearances[i]),
    groundNote:
      groundDefining.length === 0
        ? 'The ground is taken from the top station of each hole.'
        : onGround.length > 0
          ? 'The ground is taken from the stations.'
          : flights.every((flight) => flight?.heights)
            ? 'The ground is taken from the survey’s own columns.'
            : `The ground is taken as ${heights.join(' and ')} below the stations.`,
    notes: [...new Set(notes)],
  };
}
