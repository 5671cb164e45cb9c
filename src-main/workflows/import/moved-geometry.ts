// Moves drawn and typed geometry into another working projection. Lengths are kept, and bearings rotate with the grid.
import { InputError } from '#engine/base/input-error';
import type { Mesh } from '#engine/geometry/mesh';
import { layoutOf } from '#engine/geometry/mesh-edit';
import { frameOf, type PlanPoint } from '#engine/geometry/mesh-frame';
import { readSettings } from '#engine/run/settings';
import type { Move } from '#engine/survey/moved-steps';
import type { Estimate, FittedBody } from '#main/contract/depths';
import type { DocumentData } from '#main/contract/documents';
import type { PackedArrays } from '#main/contract/packed-array';
import type { Profile } from '#main/contract/profile';
import type { DocumentItem } from '#main/contract/records';
import type { StoredRegionShape } from '#main/contract/regions';
import { settingText } from '#main/contract/setting-text';
import type { DesignBody, Design } from '#main/contract/simulation';
import { mapEach } from '#main/geodesy/placement';
import { Packer, unpack } from '#main/runtime/packing';
import { isOnAxis } from '#main/workflows/profile/line';

const rounded = (value: number) => Math.round(100 * value) / 100;

/** Any elevation is kept. */
const movedPoint = <T extends readonly number[]>([x, y, ...rest]: T, move: Move) =>
  [...move([x, y]).map(rounded), ...rest] as unknown as T;

const movedPoints = <T extends readonly number[]>(points: readonly T[], move: Move) =>
  points.map((point) => movedPoint(point, move));

/** In degrees clockwise from grid north, from −180 to 180. */
function movedBearing(bearing: number, [x, y]: PlanPoint, move: Move): number {
  const [from, to] = [move([x, y]), move([x, y + 100])];
  const turned = bearing + (Math.atan2(to[0] - from[0], to[1] - from[1]) * 180) / Math.PI;
  return rounded(turned - 360 * Math.round(turned / 360));
}

export function movedMesh(mesh: Mesh, move: Move): Mesh {
  const { centre, rotation: before } = layoutOf(mesh);
  const [[east, north], rotation] = [move(centre), movedBearing(before, centre, move)];
  const [x, y, top] = mesh.origin;
  const { toMap } = frameOf({ origin: [east, north, 0], rotation: rotation - before });
  const corner = toMap(east + x - centre[0], north + y - centre[1]);
  return { ...mesh, origin: [rounded(corner[0]), rounded(corner[1]), top], rotation: rotation || undefined };
}

function withCorners<T extends { readonly corners: readonly (readonly number[])[]; readonly strike?: number }>(
  shape: T,
  move: Move,
): T {
  const { corners, strike } = shape;
  const turned = strike !== undefined && { strike: movedBearing(strike, [corners[0][0], corners[0][1]], move) };
  return { ...shape, corners: movedPoints(corners, move), ...turned };
}

export function movedShape(shape: StoredRegionShape, move: Move): StoredRegionShape {
  if ('corners' in shape) return withCorners(shape, move);
  if (shape.type === 'brush') return { ...shape, strokes: shape.strokes.map((stroke) => movedPoints(stroke, move)) };
  if (shape.type !== 'box') return shape;
  // A box is aligned with the axes, so it becomes a polygon.
  const { east, north, top, base } = shape;
  const corners = [0, 1, 3, 2].map((bits): PlanPoint => [east[bits & 1], north[bits >> 1]]);
  return { type: 'polygon', corners: movedPoints(corners, move), top, base };
}

function movedDesign(design: Design, move: Move): Design {
  const movedBody = (shape: DesignBody['shape']) =>
    'corners' in shape
      ? withCorners(shape, move)
      : {
          ...shape,
          centre: movedPoint(shape.centre, move),
          strike: movedBearing(shape.strike, shape.centre, move),
        };
  const { centre, azimuth } = design.survey;
  return {
    ...design,
    bodies: design.bodies.map((body) => ({ ...body, shape: movedBody(body.shape) })),
    survey: { ...design.survey, centre: movedPoint(centre, move), azimuth: movedBearing(azimuth, centre, move) },
  };
}

function movedProfile(profile: Profile, move: Move): Profile {
  const [from, to] = profile.line;
  const bodies = profile.bodies.map(({ remanence, ...body }) => ({
    ...body,
    remanence: remanence && { ...remanence, declination: movedBearing(remanence.declination, from, move) },
  }));
  // One that was made from a file of distances is on no map.
  return isOnAxis(profile.line)
    ? profile
    : { ...profile, bodies, line: [movedPoint(from, move), movedPoint(to, move)] };
}

/** Its new data, if it has coordinates of its own. What belongs to a run stays in that run's system. */
export function movedDocument({ kind, data }: DocumentItem, move: Move): object | undefined {
  if (kind === 'design') return movedDesign(data as Design, move);
  if (kind === 'profile') return movedProfile(data as Profile, move);
  if (kind === 'section') {
    const section = data as DocumentData<'section'>;
    return { ...section, vertices: movedPoints(section.vertices, move) };
  }
  if (kind !== 'model') return undefined;
  // Its forward model was made at the stations as they were.
  const { fit, surveys, ...model } = data as DocumentData<'model'>;
  return { ...model, mesh: movedMesh(model.mesh, move) };
}

function movedBodyFit({ body, estimates, hole, magnetization, ...rest }: FittedBody, move: Move): FittedBody {
  const centre: PlanPoint = [body.east, body.north];
  const [[east, north], turn] = [move(centre), movedBearing(0, centre, move)];
  const turned = (bearing: number) => (bearing + turn + 360) % 360;
  const shifted = ({ value, low, high }: Estimate, to: number) => ({
    value: to,
    low: low + to - value,
    high: high + to - value,
  });
  const dipDirection = turned(body.dipDirection);
  return {
    ...rest,
    body: { ...body, east, north, dipDirection },
    estimates: {
      ...{ ...estimates, east: shifted(estimates.east, east), north: shifted(estimates.north, north) },
      dipDirection: estimates.dipDirection && shifted(estimates.dipDirection, dipDirection),
    },
    hole: hole && { ...hole, collar: movedPoint(hole.collar, move), azimuth: turned(hole.azimuth) },
    magnetization: magnetization && { ...magnetization, declination: magnetization.declination + turn },
  };
}

/** Depth solutions, or a fitted body with its readings. */
export function movedFinding({ kind, data, files }: DocumentItem, arrays: PackedArrays, move: Move) {
  const [x, y] = [unpack(arrays, files.x), unpack(arrays, files.y)];
  const strike = files.strike
    ? unpack(arrays, files.strike).map((bearing, i) => (movedBearing(bearing, [x[i], y[i]], move) + 360) % 180)
    : undefined;
  const packer = new Packer();
  const moved = { ...files, ...packer.addAll<string>({ ...mapEach({ x, y }, move), strike }) };
  return { data: kind === 'body' ? movedBodyFit(data as FittedBody, move) : data, files: moved, arrays: packer.arrays };
}

/** The setting `faults`: each is the east, north and elevation of its points, and then a dip. */
export function movedFaults(typed: unknown, move: Move): string | undefined {
  const moved = (fault: readonly number[]) =>
    fault.flatMap((dip, i) => (i % 3 ? [] : i === fault.length - 1 ? dip : movedPoint(fault.slice(i, i + 3), move)));
  try {
    return settingText(readSettings({ faults: typed }).faults?.map(moved)) || undefined;
  } catch (error) {
    // The form holds settings as they were typed, and says itself what is wrong with them.
    if (error instanceof InputError) return undefined;
    throw error;
  }
}
