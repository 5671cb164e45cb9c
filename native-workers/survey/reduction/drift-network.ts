import { groupsBy } from '#engine/base/partition';
import { cg } from '#engine/numerics/iterative/cg';
import { solve } from '#engine/numerics/iterative/iteration';
import { symmetricOperator } from '#engine/numerics/linalg/operator-algebra';

/** One occupation of a station, with its mean time and reading. Stations and loops are numbered from 0. */
export interface Occupation {
  readonly station: number;
  readonly loop: number;
  readonly time: number;
  readonly value: number;
}

/** An offset, then a drift that is zero at the start of the loop, u = 0. Only the linear term is left at u = 1. */
const DRIFT_BASIS: readonly ((u: number) => number)[] = [
  () => 1,
  (u) => u,
  (u) => 4 * u * (1 - u),
  (u) => 10 * u * (1 - u) * (1 - 2 * u),
];
/** Damps the curvature, which a loop that retraces its route cannot separate from the stations' values. */
const CURVATURE_DAMPING = 1e-3;

/** Walks from loop to loop by shared stations. Each repeat, or known station after the first, fixes one drift term. */
function planLoops(occupations: readonly Occupation[], loops: number[][], stations: number[][], degree: number) {
  const stationsOf = loops.map((loop) => [...new Set(loop.map((i) => occupations[i].station))]);
  const repeats = loops.map((loop, l) => loop.length - stationsOf[l].length);
  const [reached, known] = [new Set<number>(), new Set<number>()];
  const roots = new Set<number>();
  const degrees = loops.map(() => 0);
  for (const root of [...loops.keys()].sort((a, b) => Math.min(degree, repeats[b]) - Math.min(degree, repeats[a]))) {
    if (reached.has(root)) continue;
    roots.add(root);
    const network = new Set([root]);
    for (const loop of network) {
      reached.add(loop);
      const fresh = stationsOf[loop].filter((station) => !known.has(station));
      degrees[loop] = Math.min(degree, repeats[loop] + Math.max(0, stationsOf[loop].length - fresh.length - 1));
      for (const station of fresh) {
        known.add(station);
        for (const i of stations[station]) network.add(occupations[i].loop);
      }
    }
  }
  return { roots, degrees };
}

/**
 * Least squares for reading = station's value + loop's offset + loop's drift, over all loops at once.
 * Occupations come in order of time, and stations are numbered as they first appear.
 * One loop of each network has no offset, so values are on the meter's scale at the start of that loop.
 */
export function adjustNetwork(occupations: readonly Occupation[], degree: number) {
  const loops = groupsBy(occupations.length, (i) => occupations[i].loop);
  const stations = groupsBy(occupations.length, (i) => occupations[i].station);
  const { roots, degrees } = planLoops(occupations, loops, stations, degree);
  const terms = loops.flatMap((members, loop) => {
    const start = occupations[members[0]].time;
    const duration = occupations[members[members.length - 1]].time - start || 1;
    return DRIFT_BASIS.slice(0, degrees[loop] + 1)
      .map((basis, order) => {
        const column = members.map((i) => basis((occupations[i].time - start) / duration));
        return { loop, order, members, column };
      })
      .filter(({ order }) => order > 0 || !roots.has(loop));
  });

  const driftOf = (coefficients: Float64Array) => {
    const drift = new Float64Array(occupations.length);
    terms.forEach(({ members, column }, t) => members.forEach((i, k) => (drift[i] += coefficients[t] * column[k])));
    return drift;
  };
  const stationMeans = (values: Float64Array) =>
    Float64Array.from(stations, (visits) => visits.reduce((sum, i) => sum + values[i], 0) / visits.length);
  // Taking out each station's mean eliminates its value, which leaves only the loops' few unknowns.
  const aboutMeans = (values: Float64Array) => {
    const means = stationMeans(values);
    return values.map((value, i) => value - means[occupations[i].station]);
  };
  const ontoTerms = (values: Float64Array) =>
    Float64Array.from(terms, ({ members, column }) => members.reduce((sum, i, k) => sum + values[i] * column[k], 0));
  const normalProduct = (coefficients: Float64Array) =>
    ontoTerms(aboutMeans(driftOf(coefficients))).map(
      (value, t) => value + (terms[t].order > 1 ? CURVATURE_DAMPING : 1e-9) * coefficients[t],
    );

  const readings = Float64Array.from(occupations, ({ value }) => value);
  const normal = symmetricOperator(terms.length, (x, out) => out.set(normalProduct(x)));
  const limits = { tolerance: 1e-11, maxSteps: 20 * terms.length };
  const coefficients = solve(cg, normal, ontoTerms(aboutMeans(readings)), limits).x;
  const driftless = driftOf(coefficients).map((drift, i) => readings[i] - drift);
  const drifts = loops.map(() => 0);
  terms.forEach(({ loop, order }, t) => (drifts[loop] += order === 1 ? coefficients[t] : 0));
  return {
    stationValues: stationMeans(driftless),
    /** What each occupation leaves unexplained, in mGal. */
    residuals: aboutMeans(driftless),
    /** Degrees of freedom: occupations less unknowns. */
    redundancy: occupations.length - stations.length - terms.length,
    /** For each loop, the degree that its repeats could fix, and its drift from start to end in mGal. */
    degrees,
    drifts,
    /** Sets of loops that share no station with each other. */
    networkCount: roots.size,
  };
}

export type Adjustment = ReturnType<typeof adjustNetwork>;
