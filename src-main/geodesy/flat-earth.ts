// Models are made on a plane. This says when a survey is too wide for one, or too far from its projection's centre.
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import { rangeOf, type Plan } from '#engine/geometry/points';
import { datumOf, inDegrees, type Crs } from './crs-catalogue';
import { geocentric } from './helmert';
import { transformation } from './transformation';

/** In metres. */
const EARTH_RADIUS = 6_371_000;
/** In metres. Over this width the ground curves 5 km away from a plane, which is the depth of many a model. */
const MAX_WIDTH = 500_000;
/** A UTM zone reaches this about 900 km from its central meridian. */
const MAX_SCALE_ERROR = 0.01;
/** In metres. */
const STEP = 100;

/** The greatest fraction by which lengths on the map differ from those on the ellipsoid, at any of the points. */
async function scaleError(points: readonly PlanPoint[], crs: Crs): Promise<number> {
  const { forward } = await transformation(crs, inDegrees(crs), points[0]);
  const onEllipsoid = (point: PlanPoint) => geocentric(forward(point), datumOf(crs));
  const errors = points.flatMap(([x, y]) => {
    const start = onEllipsoid([x, y]);
    const ends = [onEllipsoid([x + STEP, y]), onEllipsoid([x, y + STEP])];
    return ends.map((end) => Math.abs(STEP / Math.hypot(...end.map((value, axis) => value - start[axis])) - 1));
  });
  return Math.max(0, ...errors.filter(Number.isFinite));
}

/** For stations in the working system, if there is one. */
export async function flatEarthWarnings(name: string, { x, y }: Plan, crs?: Crs): Promise<string[]> {
  const [easts, norths] = [rangeOf(x), rangeOf(y)];
  const width = Math.max(easts[1] - easts[0], norths[1] - norths[0]);
  const outermost = [...easts.map((east) => x.indexOf(east)), ...norths.map((north) => y.indexOf(north))];
  const points = outermost.map((i): PlanPoint => [x[i], y[i]]);
  const error = crs ? await scaleError(points, crs) : 0;
  const distortion = `${crs?.label} distorts its lengths by up to ${Number((100 * error).toPrecision(2))}%`;
  const km = (metres: number) => `${Math.round(metres / 1000).toLocaleString('en')} km`;
  if (width > MAX_WIDTH) {
    const drop = EARTH_RADIUS * (1 - Math.cos(Math.min(width / 2 / EARTH_RADIUS, Math.PI)));
    return [
      `${name} is ${km(width)} across, which is too wide for a flat model: its edges lie ${km(drop)} below a plane through its middle${crs ? `, and ${distortion}` : ''}. Crop it to ${km(MAX_WIDTH)} or less, or invert it in parts.`,
    ];
  }
  return error > MAX_SCALE_ERROR
    ? [`${name}: ${distortion}. Check its coordinate system, or work in one made for the area (--to-crs).`]
    : [];
}
