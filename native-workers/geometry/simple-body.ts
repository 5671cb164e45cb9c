// The bodies that are fitted to one anomaly: a box, a dipping plate, an ellipsoid and a plunging pipe.
import { DEGREE } from '#engine/base/angles';
import { cross, lofted, moved, scaled, type Solid, type Vector3 } from './convex-solid';

export const BODY_SHAPES = {
  box: { label: 'Box', help: 'An upright block.' },
  plate: { label: 'Plate', help: 'A dipping sheet with a level top, such as a dike, a vein or an ironstone.' },
  ellipsoid: { label: 'Ellipsoid', help: 'A pod or a lens, in any attitude.' },
  pipe: { label: 'Pipe', help: 'A round, plunging pipe with a level top, such as a kimberlite or an ore shoot.' },
} as const;

export type BodyShape = keyof typeof BODY_SHAPES;
export const BODY_SHAPE_NAMES = Object.keys(BODY_SHAPES) as BodyShape[];

/** In metres and degrees. A box is an upright plate. */
export interface SimpleBody {
  readonly shape: BodyShape;
  /** The middle of its top in plan, or an ellipsoid's centre. */
  readonly east: number;
  readonly north: number;
  /** The elevation of its highest point. */
  readonly top: number;
  /** Below the horizontal, toward `dipDirection`, which is clockwise from grid north. A pipe's plunge and trend. */
  readonly dip: number;
  readonly dipDirection: number;
  /** Across its plane, along its strike and down its dip. A pipe's thickness and length are both its diameter. */
  readonly thickness: number;
  readonly length: number;
  readonly extent: number;
  /** Of an ellipsoid's `length` in its plane, below the strike that is 90° to the left of the dip direction. */
  readonly pitch: number;
}

const PIPE_SIDES = 12;
const [ELLIPSOID_RINGS, ELLIPSOID_SIDES] = [10, 16];

/** Unit vectors along its length, its extent and its thickness. The last points out of the hanging wall. */
export function axesOf({ dip, dipDirection, pitch }: SimpleBody): [Vector3, Vector3, Vector3] {
  const [east, north] = [Math.sin(dipDirection * DEGREE), Math.cos(dipDirection * DEGREE)];
  const [cos, sin] = [Math.cos(dip * DEGREE), Math.sin(dip * DEGREE)];
  const [strike, down]: Vector3[] = [
    [-north, east, 0],
    [cos * east, cos * north, -sin],
  ];
  const pitched = (angle: number) => moved(scaled(Math.cos(angle * DEGREE), strike), Math.sin(angle * DEGREE), down);
  return [pitched(pitch), pitched(pitch + 90), cross(down, strike)];
}

export const radiiOf = ({ length, extent, thickness }: SimpleBody) => [length / 2, extent / 2, thickness / 2];

export function centreOf(body: SimpleBody): Vector3 {
  const [axes, { shape, east, north, top, extent }] = [axesOf(body), body];
  if (shape !== 'ellipsoid') return moved([east, north, top], extent / 2, axes[1]);
  return [east, north, top - Math.hypot(...radiiOf(body).map((radius, i) => radius * axes[i][2]))];
}

export const volumeOf = ({ shape, length, extent, thickness }: SimpleBody) =>
  length * extent * thickness * { box: 1, plate: 1, pipe: Math.PI / 4, ellipsoid: Math.PI / 6 }[shape];

const circleOf = (sides: number, radius: number) =>
  Array.from({ length: sides }, (_, i) =>
    [Math.cos, Math.sin].map((part) => radius * part((2 * Math.PI * (i + 0.5)) / sides)),
  );

/** A pipe is a prism with the area of its circle. An ellipsoid's is only for drawing and for regions. */
export function solidOf(body: SimpleBody): Solid {
  const { shape, east, north, top, dip, dipDirection, thickness, length, extent } = body;
  const [[along, down, across], centre] = [axesOf(body), centreOf(body)];
  if (shape === 'ellipsoid') {
    const angles = Array.from({ length: ELLIPSOID_RINGS }, (_, ring) => (Math.PI * (ring + 0.5)) / ELLIPSOID_RINGS);
    return lofted(
      angles.map((angle) =>
        circleOf(ELLIPSOID_SIDES, Math.sin(angle) / 2).map(([u, v]) =>
          moved(moved(moved(centre, (thickness * Math.cos(angle)) / 2, across), u * extent, down), v * length, along),
        ),
      ),
    );
  }
  const toward: Vector3 = [Math.sin(dipDirection * DEGREE), Math.cos(dipDirection * DEGREE), 0];
  const outline =
    shape === 'pipe'
      ? circleOf(PIPE_SIDES, Math.sqrt(Math.PI / (2 * PIPE_SIDES * Math.sin((2 * Math.PI) / PIPE_SIDES))))
      : circleOf(4, Math.SQRT1_2);
  const width = thickness / Math.sin(dip * DEGREE);
  const upper = outline.map(([u, v]) => moved(moved([east, north, top], u * width, toward), v * length, along));
  return lofted([upper, upper.map((corner) => moved(corner, extent, down))]);
}

const TERMS = {
  east: 'Top, east',
  north: 'Top, north',
  depth: 'Depth to top',
  centreDepth: 'Depth to centre',
  dip: 'Dip',
  dipDirection: 'Dip direction',
  thickness: 'Thickness',
  length: 'Strike length',
  extent: 'Dip extent',
  contrast: 'Contrast',
  mass: 'Excess mass',
};
const CENTRE = { east: 'Centre, east', north: 'Centre, north' };

/** What each shape's measures are called, in the order in which they are listed. */
export const BODY_TERMS: Readonly<Record<BodyShape, typeof TERMS>> = {
  plate: TERMS,
  pipe: { ...TERMS, dip: 'Plunge', dipDirection: 'Trend', thickness: 'Diameter', extent: 'Length' },
  ellipsoid: { ...TERMS, ...CENTRE, length: 'Length', extent: 'Width' },
  box: { ...TERMS, ...CENTRE, thickness: 'Width', length: 'Length', extent: 'Height' },
};

export type Measure = keyof typeof TERMS;

/** That of the contrast depends on the property. */
export const unitOfMeasure = (measure: Measure, ofContrast: string) =>
  ({ dip: '°', dipDirection: '°', contrast: ofContrast, mass: 'Mt' })[measure as string] ?? 'm';
