// A profile, as a project holds it: bodies drawn under a line, and the surveys that they are compared with.
import { z } from 'zod';
import {
  FREE_NAMES,
  type ProfileBody,
  type ProfileFit,
  type ProfileLine,
  type ProfileSurvey,
  type Vertex,
} from '#engine/profile/model';
import { action, id, nothing, query } from './call';
import type { Download } from './export-formats';
import { COMPONENT_NAMES, PROPERTY_NAMES } from './quantities';
import { coordinate, file, name, numberWithin, typedValues } from './schema-parts';

export const MAX_PROFILE_BODIES = 200;
export const MAX_VERTICES = 2000;

const pair = z.tuple([coordinate, coordinate]).readonly();
const bearing = numberWithin('A declination', -360, 360, '°');
const strikeLength = numberWithin('A length along strike', 0, 1e8, ' m').nullable();
const limit = z
  .tuple([z.number('A limit must be a number.'), z.number('A limit must be a number.')])
  .refine(([low, high]) => low <= high, 'The lower limit is above the upper.')
  .readonly();

export const profileLine = z
  .tuple([pair, pair], 'A line is two points, each an easting and a northing.')
  .refine(([from, to]) => from[0] !== to[0] || from[1] !== to[1], 'The two ends of the line are at one place.')
  .readonly();

export const corridor = numberWithin('The corridor’s half-width', 0.01, 1e7, ' m');

/** A `ProfileBody`. Whether its polygon is sound is for `polygonFault` to say, so that a faulty one can be saved. */
export const PROFILE_BODY = z.strictObject({
  name,
  vertices: z
    .array(pair)
    .min(3, 'A body needs three vertices.')
    .max(MAX_VERTICES, 'A body can have at most 2,000 vertices.')
    .readonly(),
  density: numberWithin('A density contrast', -10, 25, ' g/cm³').default(0),
  susceptibility: numberWithin('A susceptibility', -20, 20, ' SI').default(0),
  remanence: z
    .strictObject({
      intensity: numberWithin('A remanence', 0, 10_000, ' A/m'),
      inclination: numberWithin('An inclination', -90, 90, '°'),
      declination: bearing,
    })
    .optional(),
  strike: z
    .tuple([strikeLength, strikeLength], 'The strike is two lengths: to the left and to the right of the line.')
    .refine(([left, right]) => left !== 0 || right !== 0, 'A body needs some length along strike.')
    .readonly()
    .optional(),
  strikeAngle: numberWithin('The angle from the line to the strike', 5, 175, '°').optional(),
  isLayer: z.boolean().optional(),
  free: z
    .array(z.enum(FREE_NAMES, `What can be free is: ${FREE_NAMES.join(', ')}.`))
    .readonly()
    .optional(),
  pinned: z.array(z.number().int().nonnegative()).readonly().optional(),
  limits: z
    .strictObject({
      density: limit.optional(),
      susceptibility: limit.optional(),
      remanence: limit.optional(),
      move: numberWithin('The distance that a vertex may move', 0, 1e7, ' m').optional(),
    })
    .optional(),
  /** On screen and in figures. Left out, it follows the body's place in the list: see `bodyColour`. */
  colour: z
    .string()
    .regex(/^#[0-9a-f]{6}$/i, 'A colour is written as #RRGGBB.')
    .optional(),
});

export const profileBodies = z
  .array(PROFILE_BODY)
  .max(MAX_PROFILE_BODIES, `A profile can have at most ${MAX_PROFILE_BODIES} bodies.`)
  .readonly();

/** One component of one of the project's surveys. */
const shownSurvey = z.strictObject({
  input: id,
  component: z.enum(COMPONENT_NAMES),
  /** Only the readings of this flight line, as the survey's `labels.line` names it. */
  flightLine: z.string().max(200).optional(),
  /** Added to the bodies' field: level + slope × distance. A fit sets it, and the user may too. */
  regional: z.strictObject({ level: z.number(), slope: z.number() }).optional(),
});

/** What a fit found, without its arrays. The indices in `values` are those of `bodies` here. */
const fitRecord = z.object({
  /** As it left them. Once the profile's differ, the record is out of date: see `currentFit`. */
  bodies: profileBodies,
  surveys: z.array(z.object({ name: z.string(), rms: z.number() })).readonly(),
  values: z
    .array(
      z.object({
        body: z.number(),
        what: z.enum(['distance', 'elevation', 'density', 'susceptibility', 'remanence']),
        vertex: z.number().optional(),
        start: z.number(),
        value: z.number(),
        /** Null, if the readings set it no limit. */
        deviation: z.number().nullable(),
        determined: z.enum(['well', 'poorly', 'not', 'at a limit']),
      }),
    )
    .readonly(),
  iterations: z.number(),
  chiSquared: z.number(),
  target: z.number(),
  converged: z.boolean(),
  notes: z.array(z.string()).readonly(),
  warnings: z.array(z.string()).readonly(),
});

export const REGIONAL_CHOICES = ['none', 'level', 'slope'] as const;

export const PROFILE = z.strictObject({
  line: profileLine,
  bodies: profileBodies,
  surveys: z.array(shownSurvey).max(50, 'A profile can show at most 50 sets of readings.').readonly(),
  /** Stations within this many metres of the line, and between its ends, are used. Null uses every station. */
  corridor: corridor.nullable(),
  /** The terrain that cuts the bodies. With null, nothing does. */
  terrain: id.nullable(),
  /** What a fit solves for besides the bodies. Null chooses from the readings. */
  regional: z.enum(REGIONAL_CHOICES).nullable(),
  /** The field, errors and heights that a command gave it. Left out, they are those of the next run. */
  settings: typedValues.optional(),
  fit: fitRecord.optional(),
  backdrop: z.strictObject({
    /** A section of this run, along the line. `property` is a name among its result's. */
    run: z.strictObject({ id, property: z.string().max(200).optional() }).optional(),
    holes: z.boolean(),
    /** The document's file `picture`, a PNG or JPEG, with its edges as distances and elevations. */
    picture: z
      .strictObject({
        left: coordinate,
        right: coordinate,
        top: coordinate,
        bottom: coordinate,
        opacity: numberWithin('The opacity', 0, 1),
      })
      .optional(),
  }),
  /** Of the section, on screen and in figures. Left out, the section fills its frame. */
  exaggeration: numberWithin('The vertical exaggeration', 0.01, 1000).optional(),
  /** Left out, it is in the report. */
  isReported: z.boolean().optional(),
});

export type Profile = z.infer<typeof PROFILE>;
export type DrawnBody = Profile['bodies'][number];
export type ShownSurvey = Profile['surveys'][number];
export type FitRecord = z.infer<typeof fitRecord>;
export type { ProfileBody, ProfileFit, ProfileLine, ProfileSurvey, Vertex };

const COLOURS = ['#e69f00', '#56b4e9', '#009e73', '#cc79a7', '#d55e00', '#0072b2', '#c9bd2e', '#8c6d5a'];
export const bodyColour = ({ colour }: Pick<DrawnBody, 'colour'>, index: number) =>
  colour ?? COLOURS[index % COLOURS.length];

/** The last fit, unless a body's shape or properties have changed since. */
export function currentFit({ bodies, fit }: Pick<Profile, 'bodies' | 'fit'>): FitRecord | undefined {
  const physics = (all: Profile['bodies']) =>
    JSON.stringify(
      all.map((one) => [one.vertices, one.density, one.susceptibility, one.remanence, one.strike, one.strikeAngle]),
    );
  return fit && physics(fit.bodies) === physics(bodies) ? fit : undefined;
}

/** A drill hole or a well to basement, projected at right angles onto the profile's plane. */
export interface ProjectedHole {
  readonly name: string;
  /** Of its nearest point, in metres to the right of the line. */
  readonly offset: number;
  /** From the collar down. */
  readonly trace: readonly Vertex[];
  /** Its logs. Densities are absolute, in g/cm³. */
  readonly logs: readonly {
    readonly property: (typeof PROPERTY_NAMES)[number];
    readonly intervals: readonly { readonly from: Vertex; readonly to: Vertex; readonly value: number }[];
  }[];
  /** Of a well: where it met the basement, or where it stopped short of it. */
  readonly basement?: { readonly at: Vertex; readonly isReached: boolean };
}

/** What a profile's line, surveys, corridor and terrain give. It does not depend on the bodies. */
export interface ProfileData {
  /** Prepared, with the stations in order of distance. `shown` is its index in the profile's `surveys`. */
  readonly surveys: readonly (ProfileSurvey & { readonly shown: number })[];
  /** For `ProfileModel.ground`. There is none without a terrain. */
  readonly ground?: readonly Vertex[];
  readonly holes: readonly ProjectedHole[];
  readonly notes: readonly string[];
  /** Among them is why a survey of the profile is missing from `surveys`. */
  readonly warnings: readonly string[];
}

export const PROFILE_FORMATS = {
  dxf: 'AutoCAD DXF, in map coordinates',
  svg: 'SVG drawing',
  csv: 'CSV of the curves and the bodies',
} as const;

export type ProfileFormat = keyof typeof PROFILE_FORMATS;

/** How a 3-D run takes a profile's bodies: as its reference model, or as fixed cells. */
export const SENT_AS = ['reference', 'fixed'] as const;

export const PROFILE_CALLS = {
  /**
   * Makes a profile with no bodies, and the next run's terrain. With `line`, it shows the stations near that line, or
   * samples a grid along it. Without, the line runs from the first station of `survey`, or of its `flightLine`, to the
   * last, and a survey that is not one line is refused. `survey` is by default the next run's first. Other surveys of
   * the next run are shown too, if they have stations along the line.
   */
  'profile.create': action(
    z.object({ survey: id.optional(), flightLine: z.string().max(200).optional(), line: profileLine.optional() }),
  ).gives<number>(),
  /** Ask again when the line, the list of surveys, the corridor, the terrain or the project's inputs change. */
  'profile.data': query(z.object({ id })).gives<ProfileData>(),
  /** One edit, which `label` names in the undo history. A polygon that crosses itself is saved like any other. */
  'profile.save': action(z.object({ id, profile: PROFILE, label: name })),
  /** Stores a PNG or JPEG as the file `picture`, across the whole line, or with null removes it. */
  'profile.setPicture': action(z.object({ id, file: file.nullable() })),
  /** Fits the saved profile, and saves its bodies, regionals and `fit` as one edit. Gives null if it is stopped. */
  'profile.fit': action(z.object({ id })).gives<FitRecord | null>(),
  'profile.stop': query(nothing),
  /**
   * Adds polygons, as one edit: a 3-D run's bodies at its cut-offs, or the fill and layers of a run for basement. With
   * `replaces`, the bodies that were there go. Otherwise a traced one that would overlap them is left out, with a note.
   */
  'profile.trace': action(z.object({ id, run: id, replaces: z.boolean().optional() })).gives<{
    readonly added: number;
    readonly notes: readonly string[];
  }>(),
  /** Gives the next 3-D run a region for each body, in place of those that this profile sent before. Gives their ids. */
  'profile.send': action(z.object({ id, as: z.enum(SENT_AS) })).gives<number[]>(),
  /** Two CSV files come as one zip. */
  'profile.export': query(z.object({ id, format: z.enum(['dxf', 'svg', 'csv']) })).gives<Download>(),
};
