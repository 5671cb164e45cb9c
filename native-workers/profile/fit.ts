// Fits a profile's free values p, and each survey's regional r, by Levenberg and Marquardt's method:
//
//   min Σ ((observed − field(p) − r)/σ)² + Σ ((p − start)/spread)² + Σ (second difference of the moves/length)²
//
// A step that would make polygons cross is shortened for the vertices nearest to the crossing.
import { InputError } from '#engine/base/input-error';
import { medianOf } from '#engine/base/statistics';
import { counted, figure, listed } from '#engine/base/wording';
import { COMPONENTS } from '#engine/forward/fields/quantities';
import { spanOf } from '#engine/geometry/points';
import { CholeskyFactor, gramOfVectors } from '#engine/numerics/linalg/cholesky';
import { addScaled, dot, multiply, norm } from '#engine/numerics/linalg/vectors';
import { ProfileField, totalsOf } from './field';
import {
  alongLine,
  type FitOptions,
  type FittedValue,
  type ProfileBody,
  type ProfileFit,
  type ProfileModel,
  type ProfileSurvey,
} from './model';
import { signedArea } from './outline';
import { Parameters } from './parameters';
import { polygonFault } from './validity';

const [MAX_ITERATIONS, MAX_PARAMETERS] = [80, 1500];
/** A boundary may bend by about this fraction of its length before the prior resists. */
const BEND = 0.25;
/** In standard deviations: a level or a slope that is smaller is left out. */
const SIGNIFICANT = 3;
/** Of a value's size, or of a property: a smaller standard deviation makes it well determined. */
const WELL_DETERMINED = 0.1;
const REGIONAL_NAMES = ['none', 'level', 'slope'] as const;

/** The noise, from third differences along the line, and no less than a thousandth of the anomaly. */
export function scatterOf({ observed, name }: ProfileSurvey, distances: Float64Array): number {
  const order = Array.from(distances.keys()).sort((a, b) => distances[a] - distances[b]);
  const at = (i: number) => observed[order[i]];
  const thirds = order.slice(3).map((_, i) => Math.abs(at(i + 3) - 3 * at(i + 2) + 3 * at(i + 1) - at(i)));
  if (!(spanOf(observed) > 0))
    throw new InputError(`The readings of ${name} are all the same, so there is nothing to fit.`);
  return Math.max((1.4826 * medianOf(thirds)) / Math.sqrt(20) || 0, spanOf(observed) / 1000);
}

class Fit {
  readonly parameters: Parameters;
  values: Float64Array;
  /** For each survey: 0 for no regional, 1 for a level, and 2 for a slope too. */
  terms: number[];
  deviations: Float64Array[];
  iterations = 0;
  private readonly field: ProfileField;
  private readonly distances: Float64Array[];
  private readonly scatters: number[];

  constructor(
    private readonly model: ProfileModel,
    private readonly surveys: readonly ProfileSurvey[],
    private readonly options: FitOptions,
  ) {
    this.parameters = new Parameters(model, surveys);
    this.values = this.parameters.limited(Float64Array.from(this.parameters.list, ({ start }) => start));
    this.terms = surveys.map(() => REGIONAL_NAMES.indexOf(options.regional ?? 'slope'));
    this.field = new ProfileField(surveys);
    this.distances = surveys.map(({ stations }) => alongLine(model.line, stations).distances);
    this.scatters = surveys.map((survey, j) => (survey.deviations ? 0 : scatterOf(survey, this.distances[j])));
    this.deviations = surveys.map(({ deviations, observed }, j) => deviations ?? observed.map(() => this.scatters[j]));
  }

  fieldsAt(values: Float64Array): Float64Array[] {
    return totalsOf(this.field.of({ ...this.model, bodies: this.parameters.bodiesAt(values) }), this.surveys);
  }

  /** Weighted, for a level and a slope. */
  private regionalColumns(j: number): Float64Array[] {
    const weights = this.deviations[j].map((deviation) => 1 / deviation);
    return [weights, weights.map((weight, i) => weight * this.distances[j][i])].slice(0, this.terms[j]);
  }

  /** The weighted data less their best regional, and its coefficients. */
  withoutRegional(data: Float64Array, j: number) {
    const [columns, left] = [this.regionalColumns(j), data.map((value, i) => value / this.deviations[j][i])];
    const factor = new CholeskyFactor(gramOfVectors(columns));
    const coefficients = factor.solve(Float64Array.from(columns, (column) => dot(column, left)));
    columns.forEach((column, k) => addScaled(left, -coefficients[k], column));
    return { left, coefficients, factor };
  }

  residualsAt(values: Float64Array) {
    return this.fieldsAt(values).map((field, j) =>
      this.withoutRegional(
        this.surveys[j].observed.map((value, i) => value - field[i]),
        j,
      ),
    );
  }

  /** The prior's precision times the moves, with both in units of the spreads. */
  private priorTimes(moves: Float64Array): Float64Array {
    const { list, bends } = this.parameters;
    const out = moves.slice();
    for (const { places, length } of bends) {
      const weights = places.map((place, k) => ((k === 1 ? -2 : 1) * list[place].spread) / (BEND * length));
      const bend = places.reduce((sum, place, k) => sum + weights[k] * moves[place], 0);
      places.forEach((place, k) => (out[place] += weights[k] * bend));
    }
    return out;
  }

  private movesAt(values: Float64Array): Float64Array {
    return values.map((value, i) => (value - this.parameters.list[i].start) / this.parameters.list[i].spread);
  }

  private costAt(values: Float64Array): number {
    const moves = this.movesAt(values);
    return this.residualsAt(values).reduce(
      (sum, { left }) => sum + dot(left, left),
      dot(moves, this.priorTimes(moves)),
    );
  }

  /** By forward differences, in units of the spreads. Each column has a part for each survey. */
  linearize() {
    const { values, parameters } = this;
    const fields = this.fieldsAt(values);
    const columns = parameters.list.map(({ spread }, i) => {
      const moved = this.fieldsAt(values.with(i, values[i] - 1e-4 * spread));
      return moved.map((field, j) =>
        this.withoutRegional(
          field.map((value, row) => (fields[j][row] - value) / 1e-4),
          j,
        ),
      );
    });
    const normal = columns.map((a, i) => {
      const prior = this.priorTimes(values.map((_, k) => Number(k === i)));
      return prior
        .slice(0, i + 1)
        .map((value, k) => a.reduce((sum, { left }, j) => sum + dot(left, columns[k][j].left), value));
    });
    return { columns, normal };
  }

  /** Estimated errors follow the misfit down, so that the prior keeps a rough start in shape until it is near. */
  private estimateErrors(): void {
    const count = this.deviations.reduce((sum, { length }) => sum + length, 0);
    const freedom = Math.max(0.5, 1 - this.values.length / count);
    this.residualsAt(this.values).forEach(({ left }, j) => {
      const misfit = (this.deviations[j][0] * norm(left)) / Math.sqrt(freedom * left.length);
      if (!this.surveys[j].deviations) this.deviations[j] = left.map(() => Math.max(misfit, this.scatters[j] / 2));
    });
  }

  /** The values after a step, with the moves shortened near any crossing. */
  private validAfter(step: Float64Array): Float64Array | undefined {
    const { parameters, values } = this;
    for (let tries = 0; tries < 24; tries++) {
      const tried = parameters.limited(values.map((value, i) => value + step[i] * parameters.list[i].spread));
      const fault = polygonFault(parameters.bodiesAt(tried));
      if (!fault) return tried;
      const near = parameters.nearest(fault.at!, tried).slice(0, 2 + (tries >> 2));
      for (const place of near.flat()) step[place] *= tries < 12 ? 0.5 : 0;
    }
    return undefined;
  }

  /** Returns whether the iterations settled. */
  run(): boolean {
    const { parameters, options } = this;
    for (let count = 0, damping = 1e-2, quiet = 0; count < MAX_ITERATIONS; count++) {
      this.estimateErrors();
      const [{ columns, normal }, residuals] = [this.linearize(), this.residualsAt(this.values)];
      const prior = this.priorTimes(this.movesAt(this.values));
      const slope = prior.map((pull, i) =>
        columns[i].reduce((sum, { left }, j) => sum + dot(left, residuals[j].left), -pull),
      );
      const pushed = this.values.map((value, i) => value + 1e-9 * Math.sign(slope[i]) * parameters.list[i].spread);
      const isFree = parameters.limited(pushed).map((value, i) => Number(value === pushed[i]));
      multiply(slope, isFree, slope);
      const [cost, stiffness] = [this.costAt(this.values), medianOf(normal.map((row) => row.at(-1)!))];
      let gain = 0;
      for (; gain <= 0 && damping < 1e6 && slope.length > 0; damping *= 4) {
        const damped = normal.map((row, i) =>
          row.map((value, k) => isFree[i] * isFree[k] * value + (k === i ? damping * stiffness : 0)),
        );
        const tried = this.validAfter(new CholeskyFactor(damped).solve(slope));
        gain = tried ? cost - this.costAt(tried) : 0;
        if (gain > 0) [this.values, damping] = [tried!, Math.max(1e-9, damping / 20)];
      }
      this.iterations++;
      options.onIteration?.(residuals.reduce((sum, { left }) => sum + dot(left, left), 0));
      quiet = gain < 2e-4 * cost ? quiet + 1 : 0;
      if (gain <= 0 || quiet === 3) return true;
    }
    return false;
  }

  /** Drops the last term of each regional that the readings do not call for, and says whether there was one. */
  simplifyRegionals(): boolean {
    const { columns, normal } = this.linearize();
    const posterior = new CholeskyFactor(normal);
    const before = String(this.terms);
    this.terms = this.residualsAt(this.values).map(({ coefficients, factor }, j) => {
      const last = this.terms[j] - 1;
      if (last < 0) return 0;
      const byValues = posterior.forward(Float64Array.from(columns, (column) => column[j].coefficients[last]));
      const variance = factor.solve(coefficients.map((_, k) => Number(k === last)))[last] + dot(byValues, byValues);
      return coefficients[last] ** 2 > SIGNIFICANT ** 2 * variance ? last + 1 : last;
    });
    return String(this.terms) !== before;
  }
}

/** `inflation` widens the deviations where the misfit exceeds the errors. */
function fittedValues(fit: Fit, inflation: number): FittedValue[] {
  const posterior = new CholeskyFactor(fit.linearize().normal);
  return fit.parameters.list.map(({ limits, spread, size, ...which }, i) => {
    const value = fit.values[i];
    const left = norm(posterior.forward(fit.values.map((_, k) => Number(k === i))));
    const deviation = inflation * spread * left;
    const grade = left > 0.5 ? 'not' : deviation < WELL_DETERMINED * (size || Math.abs(value)) ? 'well' : 'poorly';
    return { ...which, value, deviation, determined: limits.includes(value) ? 'at a limit' : grade };
  });
}

export function fitProfile(model: ProfileModel, surveys: readonly ProfileSurvey[], options: FitOptions): ProfileFit {
  const fault = polygonFault(model.bodies);
  if (fault) throw new InputError(fault.message);
  if (surveys.length === 0) throw new InputError('The profile has no readings to fit.');
  const hasContrast = ({ density, susceptibility, remanence, free = [] }: ProfileBody) =>
    density !== 0 || susceptibility !== 0 || Boolean(remanence?.intensity) || free.some((name) => name !== 'vertices');
  const isFree = ({ free }: ProfileBody) => Boolean(free?.length);
  if (model.bodies.some(isFree) && !model.bodies.some(hasContrast))
    throw new InputError(
      `${model.bodies.find(isFree)!.name} has no contrast, so its vertices cannot be fitted. Give it a density or a susceptibility.`,
    );
  const fit = new Fit(model, surveys, options);
  const { list } = fit.parameters;
  if (list.length > MAX_PARAMETERS)
    throw new InputError(
      `A fit can free at most ${counted(MAX_PARAMETERS, 'value')}, and this one has ${list.length}. Free fewer bodies.`,
    );
  let converged = fit.run();
  while (options.regional === null && fit.simplifyRegionals()) converged = fit.run();

  const residuals = fit.residualsAt(fit.values);
  const count = residuals.reduce((sum, { left }) => sum + left.length, 0);
  const [chiSquared, target] = [
    residuals.reduce((sum, { left }) => sum + dot(left, left), 0),
    count + Math.sqrt(2 * count),
  ];
  const values = fittedValues(fit, Math.max(1, Math.sqrt(chiSquared / count)));
  const fitted = residuals.map(({ left, coefficients: [level = 0, slope = 0] }, j) => {
    const misfits = left.map((value, i) => value * fit.deviations[j][i]);
    const predicted = surveys[j].observed.map((value, i) => value - misfits[i]);
    return {
      predicted,
      deviations: fit.deviations[j],
      regional: { level, slope },
      rms: norm(misfits) / Math.sqrt(misfits.length),
    };
  });

  const bodies = fit.parameters.bodiesAt(fit.values);
  const notes = surveys.flatMap(({ name, deviations, component }, j) => [
    ...(deviations
      ? []
      : [
          `The errors of ${name} are estimated from its misfit, as ${figure(fit.deviations[j][0], 2)} ${COMPONENTS[component].unit}.`,
        ]),
    ...(options.regional === null
      ? [
          `${name} calls for ${['no regional field', 'a regional level, but no slope', 'a regional level and slope'][fit.terms[j]]}.`,
        ]
      : []),
  ]);
  const names = (has: (place: number) => boolean) =>
    listed(bodies.filter((_, place) => has(place)).map(({ name }) => name));
  const flipped = names((place) => bodies[place].density * model.bodies[place].density < 0);
  const unfitted = surveys.filter(
    ({ observed, deviations }, j) => !deviations && fitted[j].rms > 0.08 * spanOf(observed),
  );
  const areaOf = ({ vertices }: ProfileBody) => Math.abs(signedArea(vertices));
  const collapsed = names((place) => areaOf(bodies[place]) < 0.01 * areaOf(model.bodies[place]));
  const warnings = [
    ...(collapsed ? [`The fit shrank ${collapsed} to almost nothing. Check the sign of the contrast.`] : []),
    ...(list.length === 0 ? ['Nothing that the readings sense is free, so only the regional field was fitted.'] : []),
    ...(converged
      ? []
      : [`The fit was still changing after ${MAX_ITERATIONS} iterations. Fit again, or free fewer values.`]),
    ...(chiSquared > 2 * target || unfitted.length > 0
      ? [
          'The bodies do not explain the readings. Check the sign and size of their contrasts, or add a body or vertices.',
        ]
      : []),
    ...(flipped ? [`The density of ${flipped} changed its sign in the fit.`] : []),
  ];
  return {
    bodies,
    surveys: fitted,
    values,
    iterations: fit.iterations,
    chiSquared,
    target,
    converged,
    notes,
    warnings,
  };
}
