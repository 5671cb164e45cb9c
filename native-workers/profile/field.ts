// The field of a profile's bodies, each a prism along its strike whose ends are parallel to the profile. By the
// divergence theorem, the derivatives of V = ∫ dV/r are sums over its faces, of outward normal n:
//
//   ∇V = −Σ n·I        ∇∇V = −Σ n ⊗ ∇I        I = ∫ dS/r = Σ h·L − w·Ω        ∇I = n·Ω − Σ m·L
//
// An edge of a face has the outward normal m, the distance h from the station's foot, and L = ∫ dl/r. The face lies w
// from the station, and subtends Ω (Götze and Lahmeyer 1988). Every term belongs to one edge of the polygon, so moving a
// vertex costs only its two edges. With no end along strike this is Talwani's solution, and it holds inside a body.
import { DEGREE } from '#engine/base/angles';
import { groupsBy } from '#engine/base/partition';
import { demagnetizes } from '#engine/forward/demagnetization/choice';
import { GRAVITY_KERNELS, rotatedKernel, type FieldKernel } from '#engine/forward/fields/field-kernel';
import {
  magneticKernel,
  unitVector,
  type Direction,
  type InducingField,
  type Vector,
} from '#engine/forward/fields/magnetic';
import {
  alongLine,
  directionAlong,
  type ProfileBody,
  type ProfileModel,
  type ProfileSurvey,
  type Vertex,
} from './model';
import { outlineOf, signedArea } from './outline';
import { surfaceCharges } from './surface-charges';

/** In metres: the length that stands for no end. */
const ENDLESS = 1e10;
/** In metres. A station on a boundary is moved this far up and along, so that it has the field just above it. */
const [LIFT, SHIFT] = [1e-6, 3e-7];
/** μ₀, in nT for each A/m. */
const PERMEABILITY = 400 * Math.PI;
/** The values of a `FieldKernel`, for each station. */
const TERMS = 9;

type Edge = readonly [Vertex, Vertex];

/** All in the line's frame: to the right, along, and down. */
interface Strike {
  readonly along: Vector;
  readonly left: number;
  readonly right: number;
}

const combined = (a: Vector, times: number, b: Vector): Vector => [
  a[0] + times * b[0],
  a[1] + times * b[1],
  a[2] + times * b[2],
];
const product = (a: Vector, b: Vector) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
const scaled = (a: Vector, times: number) => combined([0, 0, 0], times, a);
const unit = (a: Vector) => scaled(a, 1 / Math.hypot(...a));

/** Adds one edge of one face, times `factor`. It runs from `from` to `to` along `t`, through the point `at`. */
function addFaceEdge(
  sums: Float64Array,
  stations: Float64Array,
  weight: number,
  at: Vector,
  [from, to]: readonly number[],
  t: Vector,
  m: Vector,
  n: Vector,
  factor = n,
): void {
  const [n0, n1, n2] = scaled(factor, -weight);
  for (let i = 0, out = 0; i < stations.length; i += 3, out += TERMS) {
    const x = at[0] - stations[i];
    const y = at[1] - stations[i + 1];
    const z = at[2] - stations[i + 2];
    const s = x * t[0] + y * t[1] + z * t[2];
    const h = x * m[0] + y * m[1] + z * m[2];
    const w = x * n[0] + y * n[1] + z * n[2];
    const across = h * h + w * w;
    const s1 = s + from;
    const s2 = s + to;
    const r1 = Math.sqrt(s1 * s1 + across);
    const r2 = Math.sqrt(s2 * s2 + across);
    // r + s cancels for negative s.
    const line = Math.log(
      s1 >= 0 ? (r2 + s2) / (r1 + s1) : s2 <= 0 ? (r1 - s1) / (r2 - s2) : ((r2 + s2) * (r1 - s1)) / across,
    );
    const d1 = across + Math.abs(w) * r1;
    const d2 = across + Math.abs(w) * r2;
    const angle = Math.sign(w) * Math.atan2(h * (s2 * d1 - s1 * d2), d1 * d2 + h * h * s1 * s2);
    const integral = h * line - w * angle;
    const g0 = n[0] * angle - m[0] * line;
    const g1 = n[1] * angle - m[1] * line;
    const g2 = n[2] * angle - m[2] * line;
    sums[out] += n0 * integral;
    sums[out + 1] += n1 * integral;
    sums[out + 2] += n2 * integral;
    sums[out + 3] += n0 * g0;
    sums[out + 4] += n0 * g1;
    sums[out + 5] += n0 * g2;
    sums[out + 6] += n1 * g1;
    sums[out + 7] += n1 * g2;
    sums[out + 8] += n2 * g2;
  }
}

/**
 * Adds the face that an edge of an anticlockwise polygon sweeps along strike, and its share of the two ends. With
 * `isCharged`, it adds only the face, and terms 3 to 5 are −∇I, which is the field of a unit charge on it.
 */
function addEdge(
  sums: Float64Array,
  stations: Float64Array,
  weight: number,
  [from, to]: Edge,
  { along, left, right }: Strike,
  isCharged = false,
): void {
  const [a, b]: Vector[] = [from, to].map(([distance, elevation]) => [0, distance, -elevation]);
  const length = Math.hypot(...combined(b, -1, a));
  const t = unit(combined(b, -1, a));
  const outward: Vector = [0, -t[2], t[1]];
  const normal = unit(combined(scaled(outward, along[0]), -outward[1] * along[1], [1, 0, 0]));
  const [toEnd, toVertex] = [
    unit(combined(along, -product(along, t), t)),
    unit(combined(t, -product(along, t), along)),
  ];
  const factor: Vector = isCharged ? [1, 0, 0] : normal;
  for (const side of [-1, 1]) {
    addFaceEdge(
      sums,
      stations,
      weight,
      side < 0 ? a : b,
      [-left, right],
      along,
      scaled(toVertex, side),
      normal,
      factor,
    );
    const corner = combined(a, side < 0 ? -left : right, along);
    addFaceEdge(sums, stations, weight, corner, [0, length], t, scaled(toEnd, side), normal, factor);
    if (!isCharged && (side < 0 ? left : right) < ENDLESS)
      addFaceEdge(sums, stations, weight, corner, [0, length], t, outward, [side, 0, 0]);
  }
}

function strikeOf({ strike, strikeAngle = 90 }: ProfileBody): Strike {
  const angle = (((strikeAngle % 180) + 180) % 180) * DEGREE;
  return { along: [Math.sin(angle), Math.cos(angle), 0], left: strike?.[0] ?? ENDLESS, right: strike?.[1] ?? ENDLESS };
}

/** In the line's frame, which is turned to `bearing`. */
const inFrame = ({ inclination, declination }: Direction, bearing: number) => ({
  inclination,
  declination: declination - bearing,
});

/** In SI, without self-demagnetization. */
function magnetizationOf({ susceptibility, remanence }: ProfileBody, field: InducingField, bearing: number): Vector {
  const induced = scaled(unitVector(inFrame(field, bearing)), susceptibility);
  const share = ((remanence?.intensity ?? 0) * PERMEABILITY) / field.intensity;
  return remanence ? combined(induced, share, unitVector(inFrame(remanence, bearing))) : induced;
}

/** Of the bodies that are strong enough to need them. Those of one strike magnetize each other. */
function chargesFor(model: ProfileModel, { component, field, demagnetization }: ProfileSurvey, bearing: number) {
  const strong = model.bodies.filter(
    (body) => component === 'tmi' && demagnetizes(demagnetization, body.susceptibility),
  );
  const groups = groupsBy(strong.length, (i) => String(strikeOf(strong[i]).along)).map((group) =>
    group.map((i) => strong[i]),
  );
  return new Map(
    groups.flatMap((bodies) => {
      const sections = bodies.map((body) => ({
        outline: outlineOf(body, model),
        length: strikeOf(body).left + strikeOf(body).right,
        susceptibility: body.susceptibility,
        magnetization: magnetizationOf(body, field!, bearing),
      }));
      return surfaceCharges(sections, strikeOf(bodies[0]).along).map((charges, i) => [bodies[i], charges] as const);
    }),
  );
}

function addTerms(anomaly: Float64Array, sums: Float64Array, kernel: FieldKernel, factor: number): void {
  kernel.forEach((weight, term) => {
    for (let row = 0; weight * factor !== 0 && row < anomaly.length; row++)
      anomaly[row] += factor * weight * sums[TERMS * row + term];
  });
}

interface BodySums {
  readonly strike: string;
  readonly edges: ReadonlyMap<string, Edge>;
  /** For each set of stations. */
  readonly sums: readonly Float64Array[];
}

export class ProfileField {
  private frame?: { readonly line: string; readonly stations: readonly Float64Array[] };
  private bodies: readonly BodySums[] = [];
  private panels = new Map<string, Float64Array>();
  /** The components of one file share their stations, and so their sums. */
  private readonly firstAlike: readonly number[];

  constructor(private readonly surveys: readonly ProfileSurvey[]) {
    const isAlike = ({ stations: a }: ProfileSurvey, { stations: b }: ProfileSurvey) =>
      (['x', 'y', 'z'] as const).every(
        (axis) => a[axis].length === b[axis].length && a[axis].every((at, i) => at === b[axis][i]),
      );
    this.firstAlike = surveys.map((survey, i) => surveys.findIndex((other, j) => j === i || isAlike(survey, other)));
  }

  /** Each body's field in each survey. Only the edges that changed since the last call are computed. */
  of(model: ProfileModel): Float64Array[][] {
    const { line } = model;
    if (this.frame?.line !== String(line)) {
      const stations = this.surveys.map(({ stations: points }, i) => {
        const { distances, offsets } = alongLine(line, points);
        const framed = (row: number) => [offsets[row] + SHIFT / 2, distances[row] + SHIFT, -points.z[row] - LIFT];
        return Float64Array.from(this.firstAlike[i] === i ? Array.from(distances.keys()).flatMap(framed) : []);
      });
      [this.frame, this.bodies, this.panels] = [{ line: String(line), stations }, [], new Map()];
    }
    this.bodies = model.bodies.map((body, i) => this.updated(body, model, this.bodies[i]));
    const bearing = Math.atan2(...directionAlong(line)) / DEGREE;
    const [known, charges] = [this.panels, this.surveys.map((survey) => chargesFor(model, survey, bearing))];
    this.panels = new Map();
    return model.bodies.map((body, i) =>
      this.surveys.map(({ component, field }, j) => {
        const [sums, sign] = [this.bodies[i].sums[this.firstAlike[j]], Math.sign(signedArea(body.vertices))];
        const anomaly = new Float64Array(sums.length / TERMS);
        if (component !== 'tmi') {
          addTerms(anomaly, sums, rotatedKernel(GRAVITY_KERNELS[component], bearing), sign * body.density);
          return anomaly;
        }
        const [inducing, own] = [{ ...field!, ...inFrame(field!, bearing) }, charges[j].get(body)];
        addTerms(anomaly, sums, magneticKernel(inducing, own?.mean ?? magnetizationOf(body, field!, bearing)), sign);
        const ofCharge = [0, 0, 0, ...scaled(unitVector(inducing), inducing.intensity / (4 * Math.PI))];
        for (const { edge, excess } of own?.panels ?? [])
          addTerms(anomaly, this.panelSums(edge, strikeOf(body), this.firstAlike[j], known), ofCharge, excess);
        return anomaly;
      }),
    );
  }

  private panelSums(edge: Edge, strike: Strike, set: number, known: ReadonlyMap<string, Float64Array>): Float64Array {
    const [stations, key] = [this.frame!.stations[set], JSON.stringify([edge, strike, set])];
    let sums = known.get(key);
    if (!sums) addEdge((sums = new Float64Array((stations.length / 3) * TERMS)), stations, 1, edge, strike, true);
    this.panels.set(key, sums);
    return sums;
  }

  private updated(body: ProfileBody, model: ProfileModel, before?: BodySums): BodySums {
    const { stations } = this.frame!;
    const [outline, strike] = [outlineOf(body, model), strikeOf(body)];
    const edges = new Map<string, Edge>();
    outline.forEach((from, i) => {
      const to = outline[(i + 1) % outline.length];
      let key = `${from[0]} ${from[1]} ${to[0]} ${to[1]}`;
      // An outline may run twice along one piece of the ground.
      while (edges.has(key)) key += '+';
      if (Math.hypot(to[0] - from[0], to[1] - from[1]) > 1e-9) edges.set(key, [from, to]);
    });
    const lacking = (these: BodySums['edges'], others?: BodySums['edges']) =>
      [...these].filter(([key]) => !others?.has(key));
    let kept = before?.strike === JSON.stringify(strike) ? before : undefined;
    if (kept && lacking(kept.edges, edges).length + lacking(edges, kept.edges).length >= edges.size) kept = undefined;
    const sums = kept?.sums ?? stations.map(({ length }) => new Float64Array((length / 3) * TERMS));
    for (const [weight, changed] of [
      [-1, kept ? lacking(kept.edges, edges) : []],
      [1, lacking(edges, kept?.edges)],
    ] as const)
      for (const [, edge] of changed) stations.forEach((some, j) => addEdge(sums[j], some, weight, edge, strike));
    return { strike: JSON.stringify(strike), edges, sums };
  }
}

/** The field of all the bodies together, in each survey. */
export const totalsOf = (
  responses: readonly (readonly Float64Array[])[],
  surveys: readonly ProfileSurvey[],
): Float64Array[] =>
  surveys.map(({ stations }, j) => {
    const total = new Float64Array(stations.x.length);
    for (const fields of responses) for (let row = 0; row < total.length; row++) total[row] += fields[j][row];
    return total;
  });
