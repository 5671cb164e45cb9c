// Gauss–Newton steps on the depths d, for
//
//   ‖g − s·F(d) − r‖²_W + dᵀQd + ‖A·d − drilled‖²_T + ‖min(d − least, 0)‖²_B
//
// with the regional r eliminated, for a factor s on the contrast. Between steps, the noise and the prior's weights
// move toward those of greatest evidence (MacKay 1992, doi:10.1162/neco.1992.4.3.415).
import { meanOf, medianOf, robustDeviation } from '#engine/base/statistics';
import { rangeOf } from '#engine/geometry/points';
import type { Operator } from '#engine/numerics/linalg/operator';
import { addScaled, dot, peakOf } from '#engine/numerics/linalg/vectors';
import { polynomialBasis } from '#engine/survey/regional';
import { Equations } from './equations';
import { contrastAt } from './fill';
import { LocalSpectrum, sheetResponse, type LocalData } from './local-spectrum';
import { atNodes, blurred, Sampler } from './nodes';
import type { BasementPlan } from './plan';
import { preconditionerOf } from './preconditioner';
import { Regional, SmoothField, type SmoothPrior } from './regional';
import { differencesOf, Roughness, squaresOf, type FloorPrior } from './roughness';
import type { SurfaceForward } from './surface-forward';
import { planOf } from './ties';

export interface FitState {
  /** They may pass a bound by a little. */
  readonly depths: Float64Array;
  /** The fill's field at the contrast as it was given, and what multiplies that contrast. */
  readonly field: Float64Array;
  readonly factor: number;
  readonly prior: FloorPrior;
  /**
   * A shallower floor fits the readings with less relief, so the prior alone would lift it. This downward force on each
   * node, per metre, cancels that, as integrating over all floors would.
   */
  readonly occam?: Float64Array;
  /** What multiplies the readings' standard deviations: all of them, and each spike's. */
  readonly noise: number;
  readonly spikes: Float64Array;
  readonly leastNoise: number;
  /** Of the polynomial in the regional field: −1 for none. */
  readonly degree: number;
  readonly smooth?: SmoothPrior;
  /** The standard deviation of a tie, as a fraction of the greatest depth. */
  readonly slack: number;
  /** 1 for each tie that is left out. */
  readonly omitted?: Uint8Array;
}

/** In standard deviations. A reading that is farther out has its own raised to match. */
const SPIKE = 4;
/**
 * Basement at the top is commoner than basement just under it. So all the thin cover together is drawn up, by one unit
 * of log probability for each such fraction of the greatest depth.
 */
const THIN_COVER = 0.015;
/** The most that one update changes a weight by. */
const MAX_UPDATE = 4;
/** The precision of a bound, over that which one reading gives a slab. */
const FIRMNESS = 12;
/** Of the usual density of stations. */
const SPARSE = 0.5;
/** In standard deviations of a reading. */
const SIGNIFICANT = 1;

const limited = (ratio: number) => Math.min(MAX_UPDATE, Math.max(1 / MAX_UPDATE, ratio || 1));
const sum = (values: Float64Array) => meanOf(values) * values.length;

export class SurfaceFit {
  readonly atTies: Sampler;
  private readonly differences: ReturnType<typeof differencesOf>;
  private readonly radius: number;
  private readonly isSparse: Uint8Array;
  private readonly trends: Float64Array[];
  private readonly density: Pick<LocalData, 'stations' | 'wells'>;
  private readonly cache: { smooth?: [SmoothPrior, SmoothField]; polynomials: Float64Array[][] } = { polynomials: [] };

  /** `readings` are less the field of any known layers. */
  constructor(
    readonly plan: BasementPlan,
    readonly forward: SurfaceForward,
    readonly readings: Float64Array,
  ) {
    const { padded, sampler, ties, isUsed } = plan;
    this.atTies = new Sampler(padded, planOf(ties));
    this.differences = differencesOf(padded, plan.cuts, plan.padding);
    const nodes = { x: atNodes(padded, (x) => x), y: atNodes(padded, (_, y) => y), z: plan.top };
    this.trends = polynomialBasis(nodes, plan.component === 'gz' ? 1 : 4);
    this.radius = plan.stationSpacing / padded.spacing[0];
    const wells = this.atTies.spread(Float64Array.from(ties, ({ reached }) => Number(reached)));
    this.density = {
      stations: blurred(padded, sampler.spread(Float64Array.from(isUsed)), this.radius),
      wells: blurred(padded, wells, 2),
    };
    const usual = medianOf(sampler.sample(this.density.stations));
    this.isSparse = Uint8Array.from(this.density.stations, (density) => Number(density < SPARSE * usual));
  }

  /** In metres: the greatest depth, by which slack and tolerances are scaled. */
  scaleOf({ depths }: Pick<FitState, 'depths'>): number {
    const surveyed = rangeOf(this.plan.sampler.sample(depths))[1];
    return this.plan.ties.reduce(
      (most, { depth }) => Math.max(most, depth),
      Math.max(surveyed, this.plan.padded.spacing[0] / 20),
    );
  }

  deviationsOf({ noise, spikes }: FitState): Float64Array {
    return this.plan.deviations.map((deviation, i) => deviation * noise * spikes[i]);
  }

  /** The equations about a state. */
  linearize(state: FitState) {
    const { plan, forward, atTies } = this;
    const { depths, factor, prior } = state;
    const { padded, sampler, fill, ties } = plan;
    const scale = this.scaleOf(state);
    // A station that is left out keeps a trace of weight, so that the regional is still known there.
    const precisions = this.deviationsOf(state).map((deviation, i) => (plan.isUsed[i] || 1e-12) / deviation ** 2);
    const overNodes = sampler.spread(precisions);
    const local: LocalData = {
      ...this.density,
      separations: depths.map((depth, node) => Math.max(0, depth + plan.heights[node]) / padded.spacing[0]),
      precisions: blurred(padded, overNodes, this.radius),
      contrasts: depths.map((depth) => factor * contrastAt(fill.steps, depth)),
    };
    const spectrum = new LocalSpectrum(
      plan.kernel,
      padded.spacing[0],
      Math.max(padded.columns, padded.rows),
      state.smooth,
    );

    const smooth = this.smoothField(state.smooth);
    const regional = new Regional(precisions, this.polynomialOf(state.degree), smooth);

    // A bound gives way by less than the readings could show.
    const response =
      factor * fill.steps[0][1] * sheetResponse(plan.kernel, 1 / (padded.spacing[0] + meanOf(plan.heights)));
    const typical = medianOf(this.deviationsOf(state)) / Math.abs(response);
    const firmness = (FIRMNESS * Math.max(1, this.radius ** -2)) / typical ** 2 + 1 / (0.02 * scale) ** 2;
    const tied = 1 / (state.slack * scale) ** 2;
    const modelled = atTies.sample(depths);
    const tiePrecisions = modelled.map((depth, i) =>
      state.omitted?.[i] || (!ties[i].reached && depth > ties[i].depth) ? 0 : tied,
    );
    // Cover that the noise could account for is taken as none.
    const thinnest = plan.component === 'gz' ? Math.min(SIGNIFICANT * typical, THIN_COVER * scale) : 0;
    // It would overpower loose ties.
    const lift = state.slack > THIN_COVER ? 0 : 1 / (sum(this.density.stations) * THIN_COVER * scale);
    const holds = depths.map((depth, node) => {
      const thickness = depth - forward.shallowest[node];
      if (plan.exposed[node]) return Math.min(firmness, tied);
      if (thickness <= 0 || depth > plan.deepest) return firmness;
      // Where there are no readings, nothing says that the cover is thin.
      if (this.isSparse[node]) return 0;
      const insignificant =
        thinnest &&
        Math.max(overNodes[node], local.precisions[node]) *
          response ** 2 *
          thinnest *
          Math.exp(-((thickness / (2 * thinnest)) ** 2));
      const thin = lift * this.density.stations[node] * Math.exp((-10 * thickness) / scale);
      // A spring of the same force, which cannot draw the floor past the top.
      return Math.min(firmness, (insignificant + thin) / thickness);
    });
    const held = (given: Float64Array) =>
      new Equations(
        { jacobian, factor, regional, roughness, atTies, tiePrecisions, holds: given },
        preconditionerOf(padded, spectrum, local, prior, atTies.spread(tiePrecisions, given.slice())),
        // Much outcrop leaves no trend free.
        meanOf(given.map((hold) => Number(hold > firmness / 100))) > 0.3 ? [] : this.trends,
      );
    const [jacobian, roughness] = [forward.linearize(depths), new Roughness(this.differences, prior)];
    return {
      ...{
        held,
        holds,
        regional,
        smooth,
        precisions,
        local,
        spectrum,
        scale,
        firmness,
        thinnest,
        tied,
        jacobian,
        roughness,
        tiePrecisions,
      },
    };
  }

  /** Beyond its least depth the field goes on linearly, so that a bound that gives way does so smoothly. */
  private extended(field: Float64Array, depths: Float64Array, jacobian: Operator): Float64Array {
    const beyond = field.slice();
    jacobian.apply(
      depths.map((depth, node) => Math.min(0, depth - this.forward.shallowest[node])),
      beyond,
    );
    addScaled(beyond, 1, field);
    return beyond;
  }

  /** `moved` is the RMS change of depth under the stations, over the greatest depth. `isWhole` skips the line search. */
  step(state: FitState, maxSteps: number, isWhole = false) {
    const { plan, forward, atTies, readings } = this;
    const linear = this.linearize(state);
    const { regional, jacobian, roughness, scale, thinnest, tied, holds } = linear;
    const { depths, factor } = state;
    const bounds = depths.map((depth, node) => (depth > plan.deepest ? plan.deepest : forward.shallowest[node]));
    const evaluate = (at: Float64Array, field: Float64Array) => {
      const extended = this.extended(field, at, jacobian);
      const [left, weighted] = [readings.map((value, i) => value - factor * extended[i]), readings.slice()];
      regional.weigh(left, weighted);
      const forces = roughness.addProduct(
        at,
        at.map(() => 0),
      );
      let cost = dot(left, weighted) + dot(at, forces);
      for (let node = 0; node < at.length; node++) {
        const [thickness, down] = [at[node] - bounds[node], state.occam?.[node] ?? 0];
        forces[node] += holds[node] * thickness - down;
        cost += holds[node] * thickness ** 2 - 2 * down * thickness;
      }
      const missed = atTies.sample(at).map((depth, i) => linear.tiePrecisions[i] && depth - plan.ties[i].depth);
      atTies.spread(
        missed.map((miss) => tied * miss),
        forces,
      );
      return { at, field, weighted, forces, cost: cost + tied * dot(missed, missed) };
    };

    const before = evaluate(depths, state.field);
    const right = depths.map(() => 0);
    jacobian.applyTranspose(before.weighted, right);
    for (let node = 0; node < right.length; node++) right[node] = factor * right[node] - before.forces[node];
    const change = linear.held(holds).solve(right, { size: 1 }, maxSteps);
    let after = before;
    for (let length = 1; length > 0.05 && after === before && peakOf(change) > 0; length /= 2.5) {
      const at = depths.map((depth, node) =>
        Math.max(
          depth > forward.shallowest[node] ? forward.shallowest[node] : -Infinity,
          depth + length * change[node],
        ),
      );
      const tried = evaluate(at, forward.predict(at));
      if (isWhole || tried.cost < before.cost) after = tried;
    }
    const moves = plan.sampler.sample(after.at.map((depth, node) => depth - depths[node]));
    return {
      state: { ...state, depths: after.at, field: after.field },
      residuals: after.weighted.map((value, i) => value / linear.precisions[i]),
      moved: Math.sqrt(dot(moves, moves) / moves.length) / scale,
      thinnest,
      resolution: () => linear.spectrum.resolution(linear.local, state.prior),
    };
  }

  /**
   * Each weight becomes its degrees of freedom over its sum of squares. The local variance does likewise, over `reach`
   * times the length that the data resolve. `peakedness` is 1 for a floor that is as rough everywhere.
   */
  reweigh({ state, residuals, thinnest, resolution }: ReturnType<SurfaceFit['step']>, reach: number) {
    const { plan } = this;
    const { depths, prior } = state;
    const { shallowest } = this.forward;
    const free = depths.map((depth, node) => Number(depth > shallowest[node] + thinnest && !plan.exposed[node]));
    const freedoms = resolution();
    const squares = squaresOf(this.differences, depths);
    const [slope, curvature] = (['slope', 'curvature'] as const).map((kind) => {
      const weighted =
        prior[kind] *
        dot(
          free,
          squares[kind].map((square, node) => square / prior.variances[node]),
        );
      return prior[kind] * limited(dot(free, freedoms[kind]) / weighted);
    });
    const freedom = free.map((is, node) => is * (freedoms.slope[node] + freedoms.curvature[node]));
    const energy = free.map((is, node) => is * (slope * squares.slope[node] + curvature * squares.curvature[node]));
    const usual = dot(freedom, this.density.stations) / dot(free, this.density.stations) || 1;
    const resolved = Math.sqrt(1 / (4 * Math.PI * usual));
    const [near, nearFreedom] = [energy, freedom].map((field) =>
      blurred(plan.padded, field, Math.max(0.6, reach * resolved)),
    );
    const ballast = 0.1 * usual;
    const wanted = near.map(
      (one, node) =>
        prior.variances[node] * limited((one + ballast) / (nearFreedom[node] + ballast) / prior.variances[node]),
    );
    // They are relative to their mean, which is also the most that a node far from the stations gets.
    const mean = dot(wanted, freedom) / sum(freedom) || 1;
    const variances = wanted.map((variance, node) => Math.min(variance / mean, this.isSparse[node] ? 1 : Infinity));
    const [sharp, sharpFreedom] = [energy.map((one, node) => one / prior.variances[node]), freedom].map((field) =>
      blurred(plan.padded, field, resolved),
    );
    const occam = sharp.map(
      (one, node) =>
        (free[node] *
          (1 - this.isSparse[node]) *
          Math.min(one, 2 * freedoms.byReadings[node]) *
          freedoms.meanWavenumber[node]) /
        plan.padded.spacing[0],
    );
    const peakedness =
      (sum(sharp.map((one, node) => one ** 2 / (sharpFreedom[node] + ballast))) * sum(freedom)) / sum(sharp) ** 2;

    const used = (values: Float64Array) => values.filter((_, i) => plan.isUsed[i]);
    const scaled = residuals.map((residual, i) => residual / plan.deviations[i]);
    const typical = Math.max(state.noise, robustDeviation(used(scaled)));
    const spikes = scaled.map((value) => Math.max(1, Math.abs(value) / (SPIKE * typical)));
    const kept = used(scaled.map((value, i) => value / spikes[i]));
    const left = Math.max(kept.length / 10, kept.length - dot(free, freedoms.byReadings) - 3);
    const noise = Math.max(state.leastNoise, Math.sqrt(dot(kept, kept) / left));
    const longest = Math.max(plan.padded.columns, plan.padded.rows);
    const next = {
      slope: Math.max(slope, curvature / (longest / 8) ** 2) / mean,
      curvature: Math.max(Math.max(curvature, slope / 4) / mean, 4 / plan.padded.spacing[0] ** 2),
      variances,
    };
    const drift = Math.max(
      Math.abs(Math.log(noise / state.noise)),
      Math.abs(Math.log((next.curvature + next.slope) / (prior.curvature + prior.slope))) / 4,
    );
    return {
      state: { ...state, prior: next, occam, noise, spikes },
      drift,
      peakedness,
      unresolved: freedoms.unresolved,
      fromNoise: freedoms.fromNoise,
    };
  }

  /** With a level for each survey after the first. */
  private polynomialOf(degree: number): Float64Array[] {
    const { stations, channels } = this.plan;
    const levels = () =>
      channels.slice(1).map(({ start, end }) => stations.x.map((_, i) => Number(i >= start && i < end)));
    return (this.cache.polynomials[degree + 1] ??= [
      ...polynomialBasis(stations, degree),
      ...(degree < 0 ? [] : levels()),
    ]);
  }

  private smoothField(prior?: SmoothPrior): SmoothField | undefined {
    if (prior && this.cache.smooth?.[0] !== prior) {
      const { stations, padded } = this.plan;
      // An isolated station would stretch the knots.
      const [x, y] = [stations.x, stations.y].map((axis, k) => {
        const [from, count] = [padded.origin[k], k ? padded.rows : padded.columns];
        return axis.map((at) => Math.min(Math.max(at, from), from + count * padded.spacing[k]));
      });
      this.cache.smooth = [prior, new SmoothField({ x, y }, prior)];
    }
    return prior && this.cache.smooth![1];
  }
}
