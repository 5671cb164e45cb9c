// The values that a fit may change, and the bodies that a set of them makes.
import { rangeOf, spanOf, type Range } from '#engine/geometry/points';
import {
  alongLine,
  type FittedValue,
  type ProfileBody,
  type ProfileModel,
  type ProfileSurvey,
  type Vertex,
} from './model';
import { groundAt, openEnds } from './outline';

export interface Parameter extends Pick<FittedValue, 'body' | 'what' | 'vertex' | 'start'> {
  readonly limits: Range;
  /** The standard deviation of a weak prior about the start, which keeps what the readings cannot see where it was. */
  readonly spread: number;
  /** An error that is large for it. */
  readonly size: number;
}

/** A free vertex, which any number of bodies share. */
interface Point {
  readonly start: Vertex;
  /** The places of its parameters. */
  readonly distance?: number;
  readonly elevation?: number;
  /** It lies on the surface, and slides along it. */
  readonly slides: boolean;
}

/** As a fraction of a body's height: how near the surface a vertex must be to count as on it. */
const ON_SURFACE = 0.02;
/** A property's least prior spread, and its limits unless others are given. */
const PROPERTIES = {
  density: { spread: 0.5, limits: [-4, 6] },
  susceptibility: { spread: 0.05, limits: [-2, 20] },
  remanence: { spread: 2, limits: [0, 1e4] },
} as const;

const propertyOf = (body: ProfileBody, name: keyof typeof PROPERTIES) =>
  name === 'remanence' ? body.remanence?.intensity : body[name];

/** With no ground, the lowest survey's stations stand for it, since no body is above them. */
function surfaceOf({ ground, line }: ProfileModel, surveys: readonly ProfileSurvey[]): readonly Vertex[] {
  if (ground?.length) return ground;
  const { stations } = surveys.reduce((a, b) => (rangeOf(b.stations.z)[1] < rangeOf(a.stations.z)[1] ? b : a));
  return Array.from(alongLine(line, stations).distances, (distance, i): Vertex => [distance, stations.z[i]]).sort(
    (a, b) => a[0] - b[0],
  );
}

export class Parameters {
  readonly list: Parameter[] = [];
  /** Triples of parameters that are neighbours along a boundary, each with the length of boundary that they span. */
  readonly bends: { readonly places: readonly number[]; readonly length: number }[] = [];
  private readonly points = new Map<string, Point>();
  private readonly surface: readonly Vertex[];

  constructor(
    private readonly model: ProfileModel,
    surveys: readonly ProfileSurvey[],
  ) {
    this.surface = surfaceOf(model, surveys);
    const placesOf = (isHeld: (body: ProfileBody, vertex: Vertex, i: number) => boolean | undefined) =>
      new Set(model.bodies.flatMap((body) => body.vertices.filter((vertex, i) => isHeld(body, vertex, i)).map(String)));
    const pinned = placesOf(({ pinned: indices }, _, i) => indices?.includes(i));
    const atEnds = placesOf((body, [distance]) => body.isLayer && openEnds(body).includes(distance));
    const senses = (name: string) => surveys.some(({ component }) => (component === 'tmi') === (name !== 'density'));

    model.bodies.forEach((body, place) => {
      for (const what of ['density', 'susceptibility', 'remanence'] as const) {
        const start = propertyOf(body, what);
        if (start === undefined || !body.free?.includes(what) || !senses(what)) continue;
        const [spread, limits] = [
          Math.max(PROPERTIES[what].spread, 2 * Math.abs(start)),
          body.limits?.[what] ?? PROPERTIES[what].limits,
        ];
        this.list.push({ body: place, what, start, limits, spread, size: 0 });
      }
      if (!body.free?.includes('vertices')) return;
      const [width, height] = [0, 1].map((axis) => spanOf(body.vertices.map((vertex) => vertex[axis])));
      body.vertices.forEach((start, vertex) => {
        if (pinned.has(String(start)) || this.points.has(String(start))) return;
        const above = start[1] - groundAt(this.surface, start[0]);
        const add = (what: 'distance' | 'elevation', spread: number, size: number) => {
          const [value, move] = [start[what === 'distance' ? 0 : 1], body.limits?.move ?? Infinity];
          return (
            this.list.push({
              body: place,
              what,
              vertex,
              start: value,
              limits: [value - move, value + move],
              spread,
              size,
            }) - 1
          );
        };
        const spread = Math.max(height, width / 5);
        this.points.set(String(start), {
          start,
          slides: Math.abs(above) <= ON_SURFACE * height,
          distance: atEnds.has(String(start)) ? undefined : add('distance', spread, spread),
          elevation: above >= -ON_SURFACE * height ? undefined : add('elevation', spread, height),
        });
      });
      body.vertices.forEach((_, i) => {
        const three = [0, 1, 2].map((step) => body.vertices[(i + step) % body.vertices.length]);
        const length = [0, 2].reduce(
          (sum, end) => sum + Math.hypot(three[end][0] - three[1][0], three[end][1] - three[1][1]),
          0,
        );
        for (const what of ['distance', 'elevation'] as const) {
          const places = three.flatMap((vertex) => this.points.get(String(vertex))?.[what] ?? []);
          if (places.length === 3) this.bends.push({ places, length });
        }
      });
    });
  }

  /** The values brought within their limits, with no buried vertex above the surface. */
  limited(given: Float64Array): Float64Array {
    const values = given.map((value, i) => Math.min(this.list[i].limits[1], Math.max(this.list[i].limits[0], value)));
    for (const { start, distance, elevation } of this.points.values()) {
      if (elevation === undefined) continue;
      const top = groundAt(this.surface, distance === undefined ? start[0] : values[distance]);
      values[elevation] = Math.min(values[elevation], top - (ON_SURFACE * this.list[elevation].size) / 10);
    }
    return values;
  }

  bodiesAt(values: Float64Array): ProfileBody[] {
    const bodies = this.model.bodies.map((body) => ({
      ...body,
      vertices: body.vertices.map((vertex) => this.moved(vertex, values)),
    }));
    this.list.forEach(({ body, what }, i) => {
      if (what === 'density' || what === 'susceptibility') bodies[body][what] = values[i];
      if (what === 'remanence') bodies[body].remanence = { ...bodies[body].remanence!, intensity: values[i] };
    });
    return bodies;
  }

  /** The parameters of the free vertices, nearest to a place first. */
  nearest([x, z]: Vertex, values: Float64Array): number[][] {
    return [...this.points.values()]
      .map(({ start, distance, elevation }) => {
        const at = this.moved(start, values);
        return {
          places: [distance, elevation].filter((place) => place !== undefined),
          apart: Math.hypot(at[0] - x, at[1] - z),
        };
      })
      .sort((a, b) => a.apart - b.apart)
      .map(({ places }) => places);
  }

  private moved(vertex: Vertex, values: Float64Array): Vertex {
    const point = this.points.get(String(vertex));
    if (!point) return vertex;
    const distance = point.distance === undefined ? vertex[0] : values[point.distance];
    const rise = point.slides ? groundAt(this.surface, distance) - groundAt(this.surface, vertex[0]) : 0;
    return [distance, point.elevation === undefined ? vertex[1] + rise : values[point.elevation]];
  }
}
