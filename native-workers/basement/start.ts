// A first floor, contrast and regional field, by the slab formula (Bott 1960), and the checks of the contrast's sign.
import { InputError } from '#engine/base/input-error';
import { meanOf, medianOf, quantileOf } from '#engine/base/statistics';
import { figure } from '#engine/base/wording';
import { picked, pickPoints, rangeOf } from '#engine/geometry/points';
import { CholeskyFactor } from '#engine/numerics/linalg/cholesky';
import { addScaled, dot } from '#engine/numerics/linalg/vectors';
import { polynomialBasis } from '#engine/survey/regional';
import { depthHolding, integralTo } from './fill';
import { sheetResponse } from './local-spectrum';
import { blurred, gridded, Sampler } from './nodes';
import type { BasementPlan } from './plan';
import { planOf } from './ties';

/** The weight of readings on the fill's side of the envelope, against those beyond it. */
const INSIDE = 0.02;

/** The asymmetric least-squares polynomial that leaves nearly all the values on the side of `sign`. */
function envelopeOf(values: Float64Array, basis: readonly Float64Array[], sign: number): Float64Array {
  const surface = values.map(() => 0);
  for (let pass = 0; pass < 12 && basis.length > 0; pass++) {
    const weights = values.map((value, i) => (pass > 0 && sign * (value - surface[i]) > 0 ? INSIDE : 1));
    const weighted = basis.map((term) => term.map((value, i) => value * weights[i]));
    const factor = new CholeskyFactor(weighted.map((a) => Float64Array.from(basis, (b) => dot(a, b))));
    surface.fill(0);
    factor
      .solve(Float64Array.from(weighted, (term) => dot(term, values)))
      .forEach((c, k) => addScaled(surface, c, basis[k]));
  }
  return surface;
}

/** Whether the anomaly is a closed one of the sign opposite to the fill's, or all of that sign. */
function opposes(values: Float64Array, { x, y }: BasementPlan['stations'], sign: number): boolean {
  const left = values.slice();
  for (const term of polynomialBasis({ x, y, z: x }, 1)) addScaled(left, -dot(term, left), term);
  const deviation = Math.sqrt(dot(left, left) / left.length);
  const skew = meanOf(left.map((value) => (value / deviation) ** 3));
  const spans = [x, y].map((axis) => rangeOf(axis));
  const isOuter = (i: number) =>
    [x[i], y[i]].some((at, axis) => Math.abs((at - spans[axis][0]) / (spans[axis][1] - spans[axis][0]) - 0.5) > 0.4);
  const rim = meanOf(left.filter((_, i) => isOuter(i))) / deviation;
  // A dense fill is rare, so less evidence counts against one.
  return sign > 0 ? rim > 0.25 || skew < -0.7 : rim < -0.25 && skew > 0.7;
}

/**
 * Regresses the readings at the wells on a plane and the slab's field. The plane is drawn toward the envelope, which
 * settles it when the wells are few. Returns the plane's change from the envelope, and the contrast's factor.
 */
function regressOnWells(
  anomalies: Float64Array,
  slabs: Float64Array,
  terms: Float64Array[],
  spread: number,
  factor?: number,
) {
  const columns = [...terms, slabs];
  const precision = 1 / (0.1 * spread) ** 2;
  const priors = [...terms.map(() => 1 / (0.15 * spread) ** 2), factor === undefined ? 1e-3 : 1e12];
  const normal = new CholeskyFactor(
    columns.map((a, i) => Float64Array.from(columns, (b, j) => precision * dot(a, b) + (i === j ? priors[i] : 0))),
  );
  const right = Float64Array.from(columns, (column) => precision * dot(column, anomalies));
  right[terms.length] += priors[terms.length] * (factor ?? 1);
  const solution = normal.solve(right);
  const variance = normal.solve(right.map((_, i) => Number(i === terms.length)))[terms.length];
  return { shifts: solution.subarray(0, -1), factor: solution[terms.length], deviation: Math.sqrt(variance) };
}

/** `readings` are less the field of any known layers. `degree` is that of the regional field, and `known` any factor that was found for the contrast. */
export function startOf(
  plan: BasementPlan,
  readings: Float64Array,
  shallowest: Float64Array,
  degree: number,
  known?: number,
) {
  const { padded, fill, ties, kernel, component, stationSpacing } = plan;
  const used = Array.from(readings.keys()).filter((row) => plan.isUsed[row]);
  const [stations, values] = [pickPoints(plan.stations, used), picked(readings, used)];
  const reached = ties.filter((tie) => tie.reached);
  const [atStations, atWells] = [new Sampler(padded, stations), new Sampler(padded, planOf(reached))];
  const radius = stationSpacing / padded.spacing[0];
  const spread = quantileOf(values, 0.995) - quantileOf(values, 0.005);
  const interpolated = () => {
    const drilled = Float64Array.from(reached, ({ depth }) => depth);
    const reach = reached.length > 0 ? Math.max(1, padded.columns / Math.sqrt(reached.length) / 3) : 1;
    return gridded(padded, atWells, drilled, reach).map((depth, node) => Math.max(depth, shallowest[node]));
  };
  if (component !== 'gz') {
    // A relief of a third of the floor's distance from the stations, at the wavelength that is best seen from there.
    const depths = interpolated();
    const separation = Math.max(stationSpacing, meanOf(atStations.sample(depths)) + meanOf(plan.heights));
    const expected = (Math.abs(fill.steps[0][1]) * sheetResponse(kernel, 1 / separation) * separation) / 3;
    return { depths, interpolated, factor: fill.isSolved ? spread / expected : 1, spread, mayBeResidual: false };
  }

  const [sign, slab] = [Math.sign(fill.steps[0][1]), sheetResponse(kernel, 0)];
  const basis = polynomialBasis(stations, degree);
  const envelope = envelopeOf(values, basis, sign);
  const onGrid = (field: Float64Array) => gridded(padded, atStations, field, radius / 2);
  let anomalies = onGrid(values.map((value, i) => value - envelope[i]));
  const terms = basis.map((term) => onGrid(term).map((value) => value * Math.sqrt(used.length)));
  const above = atWells.sample(shallowest);
  const slabs = above.map(
    (from, i) => slab * (integralTo(fill.steps, reached[i].depth) - integralTo(fill.steps, from)),
  );
  const regress = (factor?: number) =>
    regressOnWells(
      atWells.sample(anomalies),
      slabs,
      terms.map((term) => atWells.sample(term)),
      spread,
      factor,
    );
  const byWells = regress();
  const isTested = byWells.deviation < Math.abs(byWells.factor) / 2;
  const [given, other] = sign < 0 ? ['light', 'dense'] : ['dense', 'light'];
  const remedy = 'The contrast is the fill’s density less the basement’s, so negative for sediments (--contrast).';
  if (byWells.factor < 0 && (isTested || fill.isSolved))
    throw new InputError(
      `Gravity ${sign < 0 ? 'rises' : 'falls'} where the wells are deeper, which a ${given} fill cannot cause: ${fill.isSolved ? 'check the wells, and the sign of the readings, or give the contrast' : 'the contrast has the wrong sign, or the readings have'}. ${remedy}`,
    );
  if (!(isTested && reached.length > 3) && opposes(values, stations, sign))
    throw new InputError(
      `The anomaly is that of a ${other} body, and a contrast of ${figure(fill.steps[0][1])} g/cm³ is that of a ${given} fill: the contrast has the wrong sign, or the readings have. ${remedy}${sign < 0 ? ' For a buried high, give wells.' : ''}`,
    );

  // The slab formula overstates the field of a narrow basin.
  const factor = known ?? (fill.isSolved ? 1.15 * byWells.factor : 1);
  const { shifts } = regress(fill.isSolved ? byWells.factor : 0.9);
  terms.forEach((term, k) => addScaled(anomalies, -shifts[k], term));
  anomalies = blurred(padded, anomalies, radius / 2);
  const depths = anomalies.map((anomaly, node) => {
    const held = integralTo(fill.steps, shallowest[node]) + anomaly / (slab * factor);
    return Math.min(plan.deepest / 2, Math.max(shallowest[node], depthHolding(fill.steps, held)));
  });
  const nearest = sign * quantileOf(values, sign < 0 ? 0.99 : 0.01);
  const mayBeResidual = nearest > -0.05 * spread - 2 * medianOf(plan.deviations) && nearest < spread / 2;
  return { depths, interpolated, factor, spread, mayBeResidual };
}
