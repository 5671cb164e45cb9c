// The ground along a profile, from a terrain.
import { InputError } from '#engine/base/input-error';
import { inMetres } from '#engine/base/wording';
import { covers, pickPoints, rangeOf, spanOf, type Points } from '#engine/geometry/points';
import { simplified } from '#engine/geometry/simplify';
import { surfaceThrough } from '#engine/geometry/surface';
import { profileBearing } from '#engine/geometry/survey-shape';
import { alongLine, type ProfileLine, type Vertex } from '#engine/profile/model';
import { terrainAmong, type NamedFile } from '#main/workflows/inputs/stored-inputs';
import { isOnAxis, lengthOf, placeOn } from './line';

/** Every vertex of the ground over a body costs as much as one of its own, so a longer list is thinned. */
const MAX_VERTICES = 250;
const MAX_SAMPLES = 3000;
/** A judgement, in lengths of the line: how far beyond each end the ground is followed, and how far off a traverse of levels may be. */
const [MARGIN, MAX_OFFSET] = [0.5, 0.1];

function thinned(ground: readonly Vertex[]): readonly Vertex[] {
  let kept = ground;
  for (let tolerance = 0.01; kept.length > MAX_VERTICES; tolerance *= 1.5)
    kept = simplified(ground, tolerance).map((i) => ground[i]);
  return kept;
}

/** Triangles between points that are nearly in line would join far ones, so each is projected instead. */
function ofTraverse(line: ProfileLine, points: Points): Vertex[] {
  const { distances, offsets } = alongLine(line, points);
  const length = lengthOf(line);
  const near = Array.from(distances.keys()).filter((i) => Math.abs(offsets[i]) <= MAX_OFFSET * length);
  return near.map((i): Vertex => [distances[i], points.z[i]]).sort((a, b) => a[0] - b[0]);
}

function ofSurface(line: ProfileLine, points: Points): Vertex[] {
  const length = lengthOf(line);
  const spacing = Math.sqrt((spanOf(points.x) * spanOf(points.y)) / points.x.length);
  const { offsets } = alongLine(line, points);
  const near = Array.from(offsets.keys()).filter((i) => Math.abs(offsets[i]) < 20 * spacing);
  if (near.length === 0) return [];
  const [surface, isCovered] = [surfaceThrough(pickPoints(points, near)), covers(points)];
  const count = Math.min(MAX_SAMPLES, Math.max(100, Math.ceil((2 * length) / spacing)));
  const margin = Math.round(MARGIN * count);
  return Array.from({ length: count + 2 * margin + 1 }, (_, i) => ((i - margin) * length) / count).flatMap(
    (distance): Vertex[] => {
      const place = placeOn(line, distance);
      return isCovered(...place) ? [[distance, surface(...place)]] : [];
    },
  );
}

export function groundAlong(line: ProfileLine, terrain: NamedFile, warnings: string[]): readonly Vertex[] {
  const points = terrainAmong([terrain])!;
  const length = lengthOf(line);
  const ground =
    terrain.isAlongLine && !isOnAxis(line)
      ? Array.from(points.x, (distance, i): Vertex => [distance, points.z[i]]).sort((a, b) => a[0] - b[0])
      : (profileBearing(points) === undefined ? ofSurface : ofTraverse)(line, points);
  const [first, last] = rangeOf(ground.map(([distance]) => distance));
  if (!(first < length && last > 0))
    throw new InputError(
      `${terrain.name} does not reach the profile’s line. Check that both use the same coordinates.`,
    );
  if (first > 0.05 * length || last < 0.95 * length)
    warnings.push(
      `${terrain.name} covers the line only from ${inMetres(Math.max(0, first))} to ${inMetres(Math.min(length, last))}. Beyond that, the ground is taken as level.`,
    );
  return thinned(ground);
}
