// Survey design: model bodies and a survey layout, as they are stored, and the synthetic data that they give.
import { z } from 'zod';
import type { Position } from '#engine/geometry/desurvey';
import type { Mesh } from '#engine/geometry/mesh';
import type { Points } from '#engine/geometry/points';
import type { Finding } from '#engine/simulation/findings';
import type { Simulation } from '#engine/simulation/simulate';
import { action, id, nothing, query } from './call';
import type { PackedArray } from './packed-array';
import { COMPONENT_NAMES, COMPONENTS, type Component, type PropertyName } from './quantities';
import { coordinate, hasStrikeIfUneven, name, numberWithin, polygonOf, sectionStrike } from './schema-parts';

export const MAX_BODIES = 20;

const length = numberWithin('A length', 0.1, 1e6, ' m');
const depth = numberWithin('A depth', 0, 1e5, ' m');
const bearing = numberWithin('A bearing', -360, 360, '°');
const inclination = numberWithin('An inclination', -90, 90, '°');
const inPlan = z.tuple([coordinate, coordinate]).readonly();
const MAX_CORNERS = 200;

const shape = z
  .discriminatedUnion('type', [
    z.strictObject({
      type: z.enum(['block', 'ellipsoid']),
      centre: inPlan,
      depth,
      length,
      width: length,
      height: length,
      strike: bearing.default(0),
      dip: numberWithin('A dip', 1, 90, '°. For a dip to the other side, add 180 to the strike').default(90),
    }),
    z.strictObject({ type: z.literal('polygon'), corners: polygonOf(inPlan, MAX_CORNERS), depth, height: length }),
    z.strictObject({
      type: z.literal('section'),
      corners: polygonOf(z.tuple([coordinate, coordinate, coordinate]).readonly(), MAX_CORNERS),
      length,
      ...sectionStrike,
    }),
  ])
  .refine(...hasStrikeIfUneven);

const body = z.strictObject({
  name,
  shape,
  density: numberWithin('A density contrast', -10, 25, ' g/cm³').default(0),
  susceptibility: numberWithin('A susceptibility', -20, 20, ' SI').default(0),
  remanence: z
    .strictObject({ strength: numberWithin('A remanence', 0, 10_000, ' A/m'), inclination, declination: bearing })
    .nullish(),
});

/** A ground survey's default sensor height, in metres. */
const GROUND_HEIGHT = 1;

const survey = z
  .strictObject({
    layout: z.enum(['grid', 'lines', 'existing']),
    centre: inPlan.optional(),
    size: z.tuple([length, length]).readonly().optional(),
    azimuth: bearing.default(0),
    spacing: length.optional(),
    lineSpacing: length.optional(),
    airborne: z.boolean().default(false),
    height: numberWithin('The survey height', 0, 1e5, ' m').optional(),
    /** In a project: the survey whose stations an `existing` layout uses. Any layout takes its coordinate system. */
    stations: id.nullish(),
  })
  .refine(
    ({ layout, centre, size, spacing, lineSpacing }) =>
      layout === 'existing' || (centre && size && spacing && (layout === 'grid' || lineSpacing)),
    'A grid needs a centre, a size and a spacing, and lines need a line spacing too.',
  )
  .refine(({ airborne, height }) => !airborne || height !== undefined, 'An airborne survey needs a height.')
  .transform(
    ({
      centre = [0, 0] as const,
      size = [1000, 1000] as const,
      spacing = 50,
      lineSpacing = 4 * spacing,
      height = GROUND_HEIGHT,
      ...rest
    }) => ({
      ...rest,
      centre,
      size,
      spacing,
      lineSpacing,
      height,
    }),
  );

const instrument = z.strictObject({
  component: z.enum(COMPONENT_NAMES),
  floor: numberWithin('The noise floor', 1e-6, 1e6, ', in the component’s unit'),
  percent: numberWithin('The relative noise', 0, 100, '%').default(0),
});

const isEachOnce = (keys: readonly string[]) => new Set(keys).size === keys.length;

export const DESIGN = z.strictObject({
  bodies: z
    .array(body)
    .max(MAX_BODIES, `A design can have at most ${MAX_BODIES} bodies.`)
    .refine((bodies) => isEachOnce(bodies.map((one) => one.name)), 'Two bodies cannot have the same name.'),
  survey,
  readings: z
    .array(instrument)
    .min(1, 'A survey must measure something.')
    .refine((readings) => isEachOnce(readings.map(({ component }) => component)), 'A component is listed twice.'),
  field: z
    .tuple([numberWithin('The inducing field', 1000, 200_000, ' nT'), inclination, bearing])
    .readonly()
    .optional(),
  demagnetization: z.enum(['auto', 'on', 'off']).optional(),
  ground: coordinate.default(0),
  /** In a project: the terrain that is used in place of level ground. */
  terrain: id.nullish(),
  seed: numberWithin('The seed', 0, 1e8).int('The seed must be a whole number.').default(1),
});

/** A default standard deviation, in the component's unit: a round figure for each instrument, for the user to edit. */
export const defaultNoise = (component: Component, airborne: boolean) =>
  ({ mGal: airborne ? 0.5 : 0.02, E: 5, nT: 2 })[COMPONENTS[component].unit];

export type Design = z.infer<typeof DESIGN>;
export type DesignBody = Design['bodies'][number];
export type { Finding };

export interface SimulationView extends Pick<Simulation, 'stations' | 'readings' | 'findings' | 'warnings'> {
  /** Terrain points, for display. */
  readonly terrain: Points;
  /** Each body's wireframe. */
  readonly edges: readonly (readonly (readonly Position[])[])[];
  readonly mesh: Mesh;
  readonly models: Readonly<Record<PropertyName, PackedArray>>;
}

export const SIMULATION_CALLS = {
  /** Makes a design that suits the project's next run, or else open ground. */
  'design.create': action(nothing).gives<number>(),
  /** `label` is for the undo history. */
  'design.save': action(z.object({ id, design: DESIGN, label: name })),
  'design.simulate': query(z.object({ id })).gives<SimulationView>(),
  /** Adds its readings to the project, as the surveys of the next run, and its bodies as models to compare with. */
  'design.adopt': action(z.object({ id })),
};
