// The coordinate transformation for surveys, terrain, holes, surfaces, map layers and exports.
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import { datumOf, type Crs } from './crs-catalogue';
import type { Datum } from './datums';
import { isNull, shifted, unshifted } from './helmert';
import { chooseShift, type ShiftChoice, type ShiftStep } from './shift-choice';

/** A point that cannot be converted becomes NaN. */
type Conversion = (point: PlanPoint) => PlanPoint;

export interface Transformation {
  readonly forward: Conversion;
  readonly inverse: Conversion;
  /** It moves no point. */
  readonly isIdentity?: boolean;
  /** The datum shift and its accuracy. Absent if both systems are on one datum. */
  readonly shift?: string;
  /** Why positions may be farther off than a shift's accuracy. */
  readonly warning?: string;
}

const KM_PER_DEGREE = 111;
const GRS80_AXIS = 6_378_137;
const NOWHERE: PlanPoint = [NaN, NaN];
const IDENTITY: Transformation = { forward: (point) => point, inverse: (point) => point, isIdentity: true };

/** Between a system and degrees from Greenwich on its own datum. */
async function projectionOf({ definition }: Crs): Promise<Transformation> {
  if (definition.includes('+proj=longlat') && !definition.includes('+pm=')) return IDENTITY;
  const { default: proj4 } = await import('proj4');
  const attempt = <T>(work: () => T) => {
    try {
      return work();
    } catch {
      // proj4 throws for a projection that it lacks, and for some points that are off the map.
      return undefined;
    }
  };
  const converter = attempt(() => proj4('+proj=longlat', definition));
  const along =
    (way: 'forward' | 'inverse'): Conversion =>
    ([x, y]) =>
      attempt(() => converter?.[way]<[number, number]>([x, y], true)) ?? NOWHERE;
  return { forward: along('forward'), inverse: along('inverse') };
}

function remarksOn(from: Datum, to: Datum, choice?: ShiftChoice): Pick<Transformation, 'shift' | 'warning'> {
  const between = `from ${from.name} to ${to.name}`;
  if (!choice) {
    // Nearly all datums on this ellipsoid are geocentric.
    const error = [from, to].every(({ a }) => a === GRS80_AXIS) ? 'a few metres or more' : 'hundreds of metres';
    const shift = `None is known ${between}, so positions may be off by ${error}`;
    return {
      shift,
      warning: `no datum shift ${between} is known, so none was made. Positions may be off by ${error}.`,
    };
  }
  const { steps, accuracy, outside } = choice;
  const names = steps.map(({ shift, isReversed }) => `${shift.name}${isReversed ? ', reversed' : ''}`).join('; then ');
  const stated =
    accuracy < Infinity ? `accurate to ${Number(Math.max(accuracy, 0.01).toPrecision(2))} m` : 'of no stated accuracy';
  if (outside === 0) return { shift: `${names}; ${stated}` };
  const distance = `${Math.ceil(outside * KM_PER_DEGREE).toLocaleString('en')} km outside`;
  return {
    shift: `${names}; ${stated} in its area of use, and used ${distance} it`,
    warning: `it lies ${distance} the area of any datum shift ${between}, so the nearest was used. Check its coordinate system.`,
  };
}

/**
 * Both ends are in metres or degrees. The datum shift is the one for `near`, a point in `from`, and serves for every
 * point, so that a survey has no step where the areas of two shifts meet.
 */
export async function transformation(from: Crs, to: Crs, near: PlanPoint): Promise<Transformation> {
  if (from.label === to.label && from.definition === to.definition) return IDENTITY;
  const [source, target] = [await projectionOf(from), await projectionOf(to)];
  const [own, other] = [datumOf(from), datumOf(to)];
  const place = source.inverse(near);
  const choice = Number.isFinite(place[0] + place[1]) ? chooseShift(own, other, place) : undefined;
  const steps = choice?.steps.filter(({ shift }) => !isNull(shift)) ?? [];
  const undoing = steps.map(({ shift, isReversed }) => ({ shift, isReversed: !isReversed })).reverse();
  const through = (some: readonly ShiftStep[], start: PlanPoint) =>
    some.reduce((point, { shift, isReversed }) => (isReversed ? unshifted : shifted)(point, shift), start);
  return {
    forward: (point) => target.forward(through(steps, source.inverse(point))),
    inverse: (point) => source.forward(through(undoing, target.inverse(point))),
    isIdentity: source.isIdentity && target.isIdentity && steps.length === 0,
    ...(own !== other && remarksOn(own, other, choice)),
  };
}
