// Whether stations are on the ground, above it or down a hole, and so where the ground is.
import { metres } from '../geometry/mesh-design';
import { medianOf, pickPoints, rangeOf, type Points } from '../geometry/points';
import { surfaceThrough } from '../geometry/surface';
import { pointsWithin, within, type Span } from '../operators/stack';
import type { Placement } from '../physics/quantities';
import type { Survey } from './inputs';

/** A hole has at least this many stations in a row, each more below or above the last than beside it. */
const LEAST_IN_HOLE = 4;
/** A survey that lies this many metres above another, at nine stations in ten, was flown. */
const LEAST_FLYING_HEIGHT = 10;
const MOST_COMPARED = 500;

export function spansOf(surveys: readonly Pick<Survey, 'values'>[]): Span[] {
  let end = 0;
  return surveys.map(({ values }) => ({ start: end, end: (end += values.length) }));
}

function markHoles({ x, y, z }: Points, inHole: Float64Array): void {
  const steepWay = (i: number) =>
    Math.abs(z[i] - z[i - 1]) > Math.hypot(x[i] - x[i - 1], y[i] - y[i - 1]) ? Math.sign(z[i] - z[i - 1]) : 0;
  for (let first = 0, i = 1; i <= z.length; i++) {
    if (i < z.length && steepWay(i) !== 0 && steepWay(i) === steepWay(first + 1)) continue;
    if (i - first >= LEAST_IN_HOLE) inHole.fill(1, first, i);
    first = i < z.length && steepWay(i) !== 0 ? i - 1 : i;
  }
}

function covers(points: Points) {
  const [east, north] = [rangeOf(points.x), rangeOf(points.y)];
  return (x: number, y: number) => x >= east[0] && x <= east[1] && y >= north[0] && y <= north[1];
}

/** The median height of one survey above another where they overlap, or 0 unless it is clearly above. */
function heightAbove(upper: Points, lower: Points): number {
  if (medianOf(upper.z) === medianOf(lower.z)) return 0;
  const isOver = covers(lower);
  const over = Array.from(upper.x.keys()).filter((i) => isOver(upper.x[i], upper.y[i]));
  if (over.length === 0) return 0;
  const level = surfaceThrough(lower);
  const stride = Math.ceil(over.length / MOST_COMPARED);
  const heights = Float64Array.from(
    over.filter((_, place) => place % stride === 0),
    (i) => upper.z[i] - level(upper.x[i], upper.y[i]),
  ).sort();
  return heights[Math.floor(heights.length / 10)] > LEAST_FLYING_HEIGHT ? medianOf(heights) : 0;
}

/** The highest station of each hole. */
const holeTops = ({ x, y, z }: Points) =>
  Array.from(z.keys()).filter((i) =>
    [i - 1, i + 1].every((other) => !(z[other] - z[i] > Math.hypot(x[other] - x[i], y[other] - y[i]))),
  );

/** The run's clearance is that of the surveys that lie above others, or of all if none does. */
export function placeSurveys(surveys: readonly Survey[], stations: Points, clearance: number | null) {
  const spans = spansOf(surveys);
  const points = spans.map((span) => pointsWithin(stations, span));
  const inHole = new Float64Array(stations.x.length);
  surveys.forEach(({ placement }, i) => {
    if (placement === 'borehole') within(inHole, spans[i]).fill(1);
    else if (!placement) markHoles(points[i], within(inHole, spans[i]));
  });
  const hasHoles = spans.map((span) => within(inHole, span).includes(1));
  const isAnotherFile = (i: number, j: number) => i !== j && (surveys[i].file?.index ?? -1) !== surveys[j].file?.index;
  const above = surveys.map(({ placement }, i) =>
    hasHoles[i] || placement === 'ground'
      ? 0
      : Math.max(
          0,
          ...points.map((lower, j) => (isAnotherFile(i, j) && !hasHoles[j] ? heightAbove(points[i], lower) : 0)),
        ),
  );
  const isMixed = above.some((height) => height > 0);
  const heights = surveys.map(({ placement, clearance: own }, i) => {
    if (hasHoles[i] || placement === 'ground') return 0;
    return own ?? (isMixed && above[i] === 0 && !placement ? 0 : (clearance ?? above[i]));
  });
  const placements = surveys.map(
    ({ placement }, i): Placement => placement ?? (hasHoles[i] ? 'borehole' : heights[i] > 0 ? 'airborne' : 'ground'),
  );

  const clearances = new Float64Array(inHole.length);
  spans.forEach((span, i) => within(clearances, span).fill(heights[i]));
  const all = Array.from(inHole.keys());
  const onGround = all.filter((i) => !inHole[i] && clearances[i] === 0);
  const isWalked = covers(pickPoints(stations, onGround));
  const telling = all.filter((i) => !inHole[i] && (clearances[i] === 0 || !isWalked(stations.x[i], stations.y[i])));
  const lowered = { ...stations, z: stations.z.map((z, i) => z - clearances[i]) };

  const notes = surveys.flatMap(({ name, file, placement }, i) => {
    if (placement || placements[i] === 'ground' || (placements[i] === 'airborne' && !isMixed)) return [];
    const taken = hasHoles[i] ? 'has stations down holes' : `is taken as flown ${metres(heights[i])} above the ground`;
    return [`${file?.name ?? name} ${taken}.`];
  });
  return {
    placements,
    /** For each station: 1 if it is down a hole, and its survey's flying height. */
    inHole,
    clearances,
    groundPoints: pickPoints(lowered, telling.length > 0 ? telling : holeTops(stations)),
    groundNote:
      telling.length === 0
        ? 'The ground is taken from the top station of each hole.'
        : onGround.length === 0
          ? `The ground is taken as ${[...new Set(heights.filter(Boolean))].join(' and ')} m below the stations.`
          : 'The ground is taken from the stations.',
    notes: [...new Set(notes)],
  };
}
