// Puts a file's positions into the metres that the project works in.
import { medianOf, rangeOf } from '../../native-workers/geometry/points';
import { InputError } from '../../native-workers/input-error';
import type { ResolvedChoices } from '../api/imports';
import { findCrs, utmZoneAt, type Crs } from './crs-catalogue';

interface Plan {
  readonly x: Float64Array;
  readonly y: Float64Array;
}
type Transform = (point: [number, number]) => number[];

const LATTICE = 256;

function mapEach({ x, y }: Plan, transform: Transform): Plan {
  const result = { x: new Float64Array(x.length), y: new Float64Array(x.length) };
  for (let i = 0; i < x.length; i++) [result.x[i], result.y[i]] = transform([x[i], y[i]]);
  return result;
}

/** For very many points, interpolates the transform from a lattice, if that is within `tolerance` of it. */
function mapAll(plan: Plan, transform: Transform, tolerance: number): Plan {
  if (plan.x.length < 4 * LATTICE ** 2) return mapEach(plan, transform);
  const [[west, east], [south, north]] = [rangeOf(plan.x), rangeOf(plan.y)];
  const [dx, dy] = [(east - west || 1) / (LATTICE - 1), (north - south || 1) / (LATTICE - 1)];
  const places = new Float64Array(LATTICE ** 2);
  const nodes = mapEach(
    {
      x: places.map((_, at) => west + dx * (at % LATTICE)),
      y: places.map((_, at) => south + dy * Math.floor(at / LATTICE)),
    },
    transform,
  );
  const between = (values: Float64Array) =>
    plan.x.map((x, point) => {
      const [u, v] = [(x - west) / dx, (plan.y[point] - south) / dy];
      const [i, j] = [Math.min(LATTICE - 2, Math.floor(u)), Math.min(LATTICE - 2, Math.floor(v))];
      const at = j * LATTICE + i;
      const below = values[at] + (u - i) * (values[at + 1] - values[at]);
      return (
        below + (v - j) * (values[at + LATTICE] + (u - i) * (values[at + LATTICE + 1] - values[at + LATTICE]) - below)
      );
    });
  const result = { x: between(nodes.x), y: between(nodes.y) };
  for (let point = 0; point < plan.x.length; point += 499) {
    const [x, y] = transform([plan.x[point], plan.y[point]]);
    if (!(Math.hypot(x - result.x[point], y - result.y[point]) < tolerance)) return mapEach(plan, transform);
  }
  return result;
}

/** The turn, scale and shift that carry two points of a mine grid onto their map positions. */
function tieMineGrid(
  name: string,
  plan: Plan,
  [first, second]: readonly (readonly number[])[],
  toMetres: number,
  warnings: string[],
): Plan {
  const [u, v, east, north] = second.map((value, i) => (value - first[i]) * (i < 2 ? toMetres : 1));
  const [cos, sin] = [(u * east + v * north) / (u * u + v * v), (u * north - v * east) / (u * u + v * v)];
  const scale = Math.hypot(cos, sin);
  if (!(scale > 0 && scale < Infinity))
    throw new InputError(`${name}: the two points that tie the mine grid are the same point.`);
  if (Math.abs(scale - 1) > 0.01)
    warnings.push(
      `${name}: the tie points stretch the mine grid by ${scale.toPrecision(4)}. Check them, and the unit of its positions.`,
    );
  return mapEach(plan, ([x, y]) => {
    const [along, up] = [x - first[0] * toMetres, y - first[1] * toMetres];
    return [first[2] + cos * along - sin * up, first[3] + sin * along + cos * up];
  });
}

/** Grids of datum shifts are not shipped. */
export const withoutGrids = ({ definition }: Crs) => definition.replace(/ \+nadgrids=[^@]\S*/, '');

export interface PlacementRequest {
  readonly name: string;
  readonly choices: ResolvedChoices;
  /** Metres in the file's unit of length. */
  readonly toMetres: number;
  /** The system that the other layers are in. */
  readonly workingCrs?: string;
  readonly wantsDegrees: boolean;
}

export async function place(
  given: Plan,
  request: PlacementRequest,
  warnings: string[],
): Promise<Plan & { latitude?: Float64Array; longitude?: Float64Array; crs?: string }> {
  const { name, choices } = request;
  if (Number.isNaN(given.x[0])) return given;
  const inDegrees = choices.lengthUnit === 'deg';
  if (inDegrees && choices.mineGrid) throw new InputError(`${name} is in degrees, so it has no mine grid to tie.`);
  const plan = choices.mineGrid ? tieMineGrid(name, given, choices.mineGrid, request.toMetres, warnings) : given;
  if (!choices.crs && !inDegrees) {
    if (choices.toCrs)
      throw new InputError(
        `${name} cannot be put in ${choices.toCrs} until its own coordinate system is given (--crs).`,
      );
    return plan;
  }

  const stated = findCrs(choices.crs ?? 'EPSG:4326');
  if (!choices.crs) warnings.push(`${name} gives longitude and latitude with no datum. Took WGS 84.`);
  if (stated.unit === 'deg' && !inDegrees)
    throw new InputError(
      `${name}: ${stated.label} is in degrees, and the positions are in ${choices.lengthUnit}. Correct one of the two.`,
    );
  // Degrees in a file that names a projection are on that projection's datum.
  const isOnDatum = inDegrees && stated.unit !== 'deg';
  const source = isOnDatum
    ? `+proj=longlat ${withoutGrids(stated)
        .match(/\+(datum|ellps|towgs84|a|b|rf|pm)=\S+/g)
        ?.join(' ')}`
    : withoutGrids(stated);
  const wanted = choices.toCrs ?? request.workingCrs;
  const target = wanted
    ? findCrs(wanted)
    : stated.unit === 'deg'
      ? utmZoneAt(medianOf(plan.x.filter((_, i) => i % 16 === 0)), medianOf(plan.y.filter((_, i) => i % 16 === 0)))
      : stated;
  if (target.unit === 'deg' || /\+axis=|\+proj=merc .*\+a=6378137 \+b=6378137/.test(target.definition)) {
    throw new InputError(
      `${name}: ${target.label} does not give true metres east and north. Work in another system, such as a UTM zone (--to-crs).`,
    );
  }
  const moves = inDegrees || target.label !== stated.label;
  if (target.label !== stated.label && [stated, target].some((crs) => withoutGrids(crs) !== crs.definition)) {
    warnings.push(
      `${name}: the datum shift from ${stated.label} to ${target.label} needs a grid that Plumbline lacks, so positions may be off by 100 m or more.`,
    );
  }

  const { default: proj4 } = await import('proj4');
  const convert = (to: string, tolerance: number) => {
    try {
      const converter = proj4(source, to);
      const result = mapAll(plan, (point) => converter.forward(point, true), tolerance);
      if (result.x.every(Number.isFinite) && result.y.every(Number.isFinite)) return result;
    } catch {
      // The message below serves for a projection that proj4 lacks too.
    }
    throw new InputError(
      `${name}: its positions cannot be converted from ${stated.label}. Check that this is the file's coordinate system.`,
    );
  };
  const degrees = !request.wantsDegrees ? undefined : inDegrees ? plan : convert('WGS84', 1e-7);
  return {
    ...(moves ? convert(withoutGrids(target), 0.02) : plan),
    longitude: degrees?.x,
    latitude: degrees?.y,
    crs: target.label,
  };
}
