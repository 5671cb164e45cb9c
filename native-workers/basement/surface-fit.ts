// Gauss–Newton steps on the depths d, for
//
//   ‖g − s·F(d) − r‖²_W + dᵀQd + ‖A·d − drilled‖²_T + ‖min(d − least, 0)‖²_B
//
// with the regional r and a solved contrast's factor s eliminated. Between steps, the noise and the prior's weights
// move toward those of greatest evidence (MacKay 1992, doi:10.1162/neco.1992.4.3.415).
import { meanOf, robustDeviation } from '#engine/base/statistics';
import { rangeOf } from '#engine/geometry/points';
import type { Operator } from '#engine/numerics/linalg/operator';
import { addScaled, dot } from '#engine/numerics/linalg/vectors';
import { polynomialBasis } from '#engine/survey/regional';
import { solve, type Equations } from './equations';
import { contrastAt } from './fill';
import { LocalSpectrum, sheetResponse, type LocalData } from './local-spectrum';
import { blurred, Sampler } from './nodes';
import type { BasementPlan } from './plan';
import { preconditionerOf } from './preconditioner';
import { Regional, SmoothField, type SmoothPrior, type Term } from './regional';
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
  /** What multiplies the readings' standard deviations: all of them, and each spike's. */
  readonly noise: number;
  readonly spikes: Float64Array;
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

const limited = (ratio: number) => Math.min(MAX_UPDATE, Math.max(1 / MAX_UPDATE, ratio || 1));
const sum = (values: Float64Array) => meanOf(values) * values.length;

export class SurfaceFit {
  readonly atTies: Sampler;
  private readonly differences: ReturnType<typeof differencesOf>;
  private readonly radius: number;
  private readonly density: Pick<LocalData, 'stations' | 'wells'>;
  private readonly cache: { smooth?: [SmoothPrior, SmoothField]; polynomials: Term[][] } = { polynomials: [] };

  /** `readings` are less the field of any known layers. */
  constructor(
    readonly plan: BasementPlan,
    readonly forward: SurfaceForward,
    readonly readings: Float64Array,
  ) {
    const { padded, sampler, ties, isUsed } = plan;
    this.atTies = new Sampler(padded, planOf(ties));
    this.differences = differencesOf(padded, plan.cuts);
    this.radius = plan.stationSpacing / padded.spacing[0];
    const wells = this.atTies.spread(Float64Array.from(ties, ({ reached }) => Number(reached)));
    this.density = {
      stations: blurred(padded, sampler.spread(Float64Array.from(isUsed)), this.radius),
      wells: blurred(padded, wells, 2),
    };
  }

  /** In metres: the greatest depth, by which slack and tolerances are scaled. */
  scaleOf({ depths }: Pick<FitState, 'depths'>): number {
    const surveyed = rangeOf(this.plan.sampler.sample(depths))[1];
    return this.plan.ties.reduce((most, { depth }) => Math.max(most, depth), Math.max(surveyed, this.plan.padded.spacing[0] / 20));
  }

  deviationsOf({ noise, spikes }: FitState): Float64Array {
    return this.plan.deviations.map((deviation, i) => deviation * noise * spikes[i]);
  }

  /** The equations about a state. */
  linearize(state: FitState, solvesContrast = this.plan.fill.isSolved) {
    const { plan, forward, atTies } = this;
    const { depths, factor, prior } = state;
    const { padded, sampler, fill, ties } = plan;
    const scale = this.scaleOf(state);
    // A station that is left out keeps a trace of weight, so that the regional is still known there.
    const precisions = this.deviationsOf(state).map((deviation, i) => (plan.isUsed[i] || 1e-12) / deviation ** 2);
    const local: LocalData = {
      ...this.density,
      separations: depths.map((depth, node) => Math.max(0, depth + plan.heights[node]) / padded.spacing[0]),
      precisions: blurred(padded, sampler.spread(precisions), this.radius),
      contrasts: depths.map((depth) => factor * contrastAt(fill.steps, depth)),
    };
    const spectrum = new LocalSpectrum(plan.kernel, padded.spacing[0], Math.max(padded.columns, padded.rows), state.smooth);

    const contrast = solvesContrast ? [{ field: state.field, precision: 4 / factor ** 2 }] : [];
    const smooth = this.smoothField(state.smooth);
    const regional = new Regional(precisions, [...this.polynomialOf(state.degree), ...contrast], smooth);

    // A bound gives way by less than the readings could show.
    const response = factor * fill.steps[0][1] * sheetResponse(plan.kernel, 1 / (padded.spacing[0] + meanOf(plan.heights)));
    const firmness = 4 * response ** 2 * meanOf(sampler.sample(local.precisions)) + 1 / (0.02 * scale) ** 2;
    const tied = 1 / (state.slack * scale) ** 2;
    const modelled = atTies.sample(depths);
    const tiePrecisions = modelled.map((depth, i) => (state.omitted?.[i] || (!ties[i].reached && depth > ties[i].depth) ? 0 : tied));
    const holds = depths.map((depth, node) =>
      plan.exposed[node] ? Math.min(firmness, tied) : depth < forward.shallowest[node] || depth > plan.deepest ? firmness : 0,
    );
    const held = (given: Float64Array, ofTies: Float64Array = tiePrecisions): Equations => ({
      ...{ jacobian, factor, regional, roughness, atTies, tiePrecisions: ofTies, holds: given },
      precondition: preconditionerOf(padded, spectrum, local, prior, atTies.spread(ofTies, given.slice())),
    });
    const [jacobian, roughness] = [forward.linearize(depths), new Roughness(this.differences, prior)];
    return { ...{ held, holds, regional, smooth, precisions, local, spectrum, scale, firmness, tied, jacobian, roughness, tiePrecisions } };
  }

  /** Beyond its least depth the field goes on linearly, so that a bound that gives way does so smoothly. */
  fieldOf(depths: Float64Array, jacobian?: Operator): Float64Array {
    const field = this.forward.predict(depths);
    const beyond = field.map(() => 0);
    jacobian?.apply(depths.map((depth, node) => Math.min(0, depth - this.forward.shallowest[node])), beyond);
    addScaled(field, 1, beyond);
    return field;
  }

  /** `moved` is the RMS change of depth under the stations, over the greatest depth. */
  step(state: FitState, maxSteps: number) {
    const { plan, forward, atTies, readings } = this;
    const linear = this.linearize(state);
    const { regional, jacobian, roughness, scale, firmness, tied } = linear;
    const { depths, factor } = state;
    const total = sum(this.density.stations);
    const lift = depths.map((depth, node) => {
      const thickness = Math.max(0, depth - forward.shallowest[node]);
      return (this.density.stations[node] * Math.exp((-10 * thickness) / scale)) / (total * THIN_COVER * scale);
    });
    const smoothing = roughness.addProduct(depths, lift.slice());
    // The prior favours a shallower floor of greater contrast. This cancels that, as integrating over the floor would.
    const pull = plan.fill.isSolved ? dot(depths, smoothing) / factor : 0;

    const evaluate = (at: Float64Array, field: Float64Array) => {
      const [left, weighted] = [readings.map((value, i) => value - factor * field[i]), readings.slice()];
      const last = regional.weigh(left, weighted, pull).at(-1)!;
      const passed = at.map((depth, node) => {
        const least = forward.shallowest[node];
        return plan.exposed[node] ? depth - least : Math.min(0, depth - least) + Math.max(0, depth - plan.deepest);
      });
      const boundForces = passed.map((by, node) => by * (plan.exposed[node] ? Math.min(firmness, tied) : firmness));
      const missed = atTies.sample(at).map((depth, i) => {
        const miss = depth - plan.ties[i].depth;
        return state.omitted?.[i] || (miss > 0 && !plan.ties[i].reached) ? 0 : miss;
      });
      const change = plan.fill.isSolved ? last : 0;
      const cost =
        dot(left, weighted) + pull * change + dot(at, roughness.addProduct(at, lift.map((one) => 2 * one))) + dot(passed, boundForces) + tied * dot(missed, missed);
      return { at, field, weighted, change, cost, forces: atTies.spread(missed.map((miss) => tied * miss), boundForces) };
    };

    const before = evaluate(depths, state.field);
    const right = depths.map(() => 0);
    jacobian.applyTranspose(before.weighted, right);
    for (let node = 0; node < right.length; node++) right[node] = factor * right[node] - smoothing[node] - before.forces[node];
    const change = solve(linear.held(linear.holds), right, 0.02, maxSteps);
    let after = before;
    for (let length = 1; length > 0.1 && after === before; length /= 2.5) {
      const at = depths.map((depth, node) => depth + length * change[node]);
      const tried = evaluate(at, this.fieldOf(at, jacobian));
      // Nodes that pass a bound raise the cost, and the next step holds them.
      const crossing = sum(at.map((depth, node) => (linear.holds[node] ? 0 : firmness * Math.min(0, depth - forward.shallowest[node]) ** 2)));
      if (tried.cost - crossing < before.cost) after = tried;
    }
    const moves = plan.sampler.sample(after.at.map((depth, node) => depth - depths[node]));
    return {
      state: { ...state, depths: after.at, field: after.field, factor: Math.min(2 * factor, Math.max(factor / 2, factor + after.change)) },
      residuals: after.weighted.map((value, i) => value / linear.precisions[i]),
      moved: Math.sqrt(dot(moves, moves) / moves.length) / scale,
      resolution: () => linear.spectrum.resolution(linear.local, state.prior),
    };
  }

  /**
   * Each weight becomes its degrees of freedom over its sum of squares. The local variance does likewise, over `reach`
   * times the length that the data resolve. `peakedness` is 1 for a floor that is as rough everywhere.
   */
  reweigh({ state, residuals, resolution }: ReturnType<SurfaceFit['step']>, reach: number) {
    const { plan } = this;
    const { depths, prior } = state;
    const { shallowest } = this.forward;
    const free = depths.map((depth, node) => Number(depth > shallowest[node] && !plan.exposed[node]));
    const freedoms = resolution();
    const squares = squaresOf(this.differences, depths);
    const [slope, curvature] = (['slope', 'curvature'] as const).map((kind) => {
      const weighted = prior[kind] * dot(free, squares[kind].map((square, node) => square / prior.variances[node]));
      return prior[kind] * limited(dot(free, freedoms[kind]) / weighted);
    });
    const freedom = free.map((is, node) => is * (freedoms.slope[node] + freedoms.curvature[node]));
    const energy = free.map((is, node) => is * (slope * squares.slope[node] + curvature * squares.curvature[node]));
    const usual = dot(freedom, this.density.stations) / dot(free, this.density.stations) || 1;
    const resolved = Math.sqrt(1 / (4 * Math.PI * usual));
    const [near, nearFreedom] = [energy, freedom].map((field) => blurred(plan.padded, field, Math.max(0.6, reach * resolved)));
    const ballast = 0.1 * usual;
    const wanted = near.map((one, node) => prior.variances[node] * limited((one + ballast) / (nearFreedom[node] + ballast) / prior.variances[node]));
    // They are relative to their mean, which is also what a node with no data gets.
    const mean = dot(wanted, freedom) / sum(freedom) || 1;
    const variances = wanted.map((variance) => variance / mean);
    const [sharp, sharpFreedom] = [energy.map((one, node) => one / prior.variances[node]), freedom].map((field) => blurred(plan.padded, field, resolved));
    const peakedness = (sum(sharp.map((one, node) => one ** 2 / (sharpFreedom[node] + ballast))) * sum(freedom)) / sum(sharp) ** 2;

    const used = (values: Float64Array) => values.filter((_, i) => plan.isUsed[i]);
    const scaled = residuals.map((residual, i) => residual / plan.deviations[i]);
    const typical = Math.max(state.noise, robustDeviation(used(scaled)));
    const spikes = scaled.map((value) => Math.max(1, Math.abs(value) / (SPIKE * typical)));
    const kept = used(scaled.map((value, i) => value / spikes[i]));
    const left = Math.max(kept.length / 10, kept.length - dot(free, freedoms.byReadings) - 3);
    const isEstimated = plan.channels.every(({ errors }) => errors === 'estimated');
    const noise = Math.max(isEstimated ? 0.5 : 1, Math.sqrt(dot(kept, kept) / left));
    const longest = Math.max(plan.padded.columns, plan.padded.rows);
    const next = { slope: Math.max(slope, curvature / longest ** 2) / mean, curvature: Math.max(curvature, slope / 4) / mean, variances };
    const drift = Math.max(Math.abs(Math.log(noise / state.noise)), Math.abs(Math.log((next.curvature + next.slope) / (prior.curvature + prior.slope))) / 4);
    return { state: { ...state, prior: next, noise, spikes }, drift, peakedness, unresolved: freedoms.unresolved };
  }

  /** With a level for each survey after the first. */
  polynomialOf(degree: number): Term[] {
    const { stations, channels } = this.plan;
    const levels = () => channels.slice(1).map(({ start, end }) => stations.x.map((_, i) => Number(i >= start && i < end)));
    return (this.cache.polynomials[degree + 1] ??= [...polynomialBasis(stations, degree), ...(degree < 0 ? [] : levels())].map(
      (field) => ({ field, precision: 0 }),
    ));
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
