// The order of the search: a floor under a polynomial regional, then the smooth regional that the ties call for, and
// then steps in the floor if the data show them.
import { InputError } from '#engine/base/input-error';
import { meanOf, medianOf } from '#engine/base/statistics';
import { counted, figure, inMetres } from '#engine/base/wording';
import { COMPONENTS } from '#engine/forward/fields/quantities';
import { dot, norm } from '#engine/numerics/linalg/vectors';
import { REGIONALS, type RegionalKind } from '#engine/survey/regional';
import { CONTRAST_SLACK, contrastEffect, withBetterContrast } from './contrast';
import { contrastAt, integralTo } from './fill';
import { sheetResponse } from './local-spectrum';
import { atNodes, gridded, Sampler } from './nodes';
import { smoothPriorOf, type Control } from './regional-prior';
import type { BasementFindings } from './result';
import { startOf } from './start';
import type { FitState, SurfaceFit } from './surface-fit';
import { planOf } from './ties';

/** Standard deviations of a tie, over the greatest depth. A loose one sets only the level and the contrast. */
const [LOOSE, TIGHT] = [0.05, 0.004];
/** How far the floor's roughness is taken to be even, in lengths that the data resolve. */
const REACH = { smooth: 12, faulted: 0.7 };
/** It parts random basins with faults from those without, four times in five. */
const FAULTED_PEAKEDNESS = 1.4;
/** If this share of the stations are on basement, they fix the regional field. */
const ENOUGH_OUTCROP = 0.15;
/** Of the scatter between neighbouring readings. */
const LEAST_NOISE = 0.8;
const [MIN_CONTROLS, MANY_WELLS] = [3, 30];

type Round = ReturnType<SurfaceFit['reweigh']>;

/** The regional field where the depth is known: what a floor leaves of the readings, corrected by the slab formula. */
function controlsOf(fit: SurfaceFit, state: FitState, unresolved: Float64Array): Control[] {
  const { padded, ties, exposed, sampler, kernel, fill, stationSpacing } = fit.plan;
  const [east, north] = [atNodes(padded, (x) => x), atNodes(padded, (_, y) => y)];
  const stations = Array.from(fit.readings.keys())
    .filter((i) => fit.plan.isUsed[i])
    .map((i) => sampler.nearestNode(i));
  const known = [
    ...ties.filter(({ reached }) => reached),
    ...[...new Set(stations)]
      .filter((node) => exposed[node])
      .map((node) => ({ x: east[node], y: north[node], depth: 0 })),
  ];
  const at = new Sampler(padded, planOf(known));
  const regional = fit.readings.map((value, i) => value - state.factor * state.field[i]);
  const left = at.sample(gridded(padded, sampler, regional, stationSpacing / padded.spacing[0] / 2, fit.plan.isUsed));
  const [depths, variances] = [at.sample(state.depths), at.sample(unresolved)];
  const [slab, noise] = [state.factor * sheetResponse(kernel, 0), medianOf(fit.deviationsOf(state))];
  return known.map(({ x, y, depth }, i) => ({
    x,
    y,
    value: left[i] + slab * (integralTo(fill.steps, Math.max(0, depths[i])) - integralTo(fill.steps, depth)),
    variance: noise ** 2 / 2 + (depth > 0 ? variances[i] * (slab * contrastAt(fill.steps, depth)) ** 2 : 0),
    terms: [1, x - known[0].x, y - known[0].y, ...(fill.isSolved ? [integralTo(fill.steps, depth)] : [])],
  }));
}

/** `report` is called after each step. */
export function searchFloor(
  fit: SurfaceFit,
  { steps: maxSteps, rounds }: { steps: number; rounds: number },
  report: (state: FitState, residuals: Float64Array) => void,
) {
  const { plan, forward } = fit;
  const { settings, padded, ties, component } = plan;
  const [notes, warnings]: string[][] = [[], []];
  const start = startOf(plan, fit.readings, forward.shallowest, REGIONALS[settings.regional ?? 'plane'].degree);
  const { depths, factor, spread } = start;

  function settle(from: FitState, reach: number, tolerance: number, most: number): Round {
    for (let state = from, count = 1; ; count++) {
      const step = fit.step(state, maxSteps);
      const round = fit.reweigh(step, reach);
      report((state = round.state), step.residuals);
      if (count === Math.min(most, rounds) || (count > 2 && step.moved < tolerance && round.drift < 20 * tolerance))
        return round;
    }
  }

  /** Settles the floor, and with it a contrast that is not given. */
  function settleAll(from: FitState, reach: number, tolerance: number, most: number): Round {
    // With no smooth regional to allow for, loose ties say all that is known of it.
    if (!plan.fill.isSolved || (from.slack < LOOSE && !from.smooth)) return settle(from, reach, tolerance, most);
    let round = settle({ ...from, slack: Math.max(from.slack, CONTRAST_SLACK) }, reach, tolerance, most);
    for (let count = 0; count < 6; count++) {
      const { change, state } = withBetterContrast(fit, round.state, contrastEffect(fit, round.state, maxSteps));
      if (Math.abs(change) < 3 * tolerance) break;
      round = settle(state, reach, tolerance, 3);
    }
    return round;
  }

  // Relief of a third of the greatest depth, over a quarter of the survey.
  const [length, relief] = [plan.aperture / padded.spacing[0] / 4, fit.scaleOf(start) / 3];
  const prior = {
    slope: 0.16 / relief ** 2,
    curvature: ((0.2 * length) / relief) ** 2,
    variances: depths.map(() => 1),
  };
  const reached = ties.filter((tie) => tie.reached).length;
  const maySmooth =
    settings.regional === null && component === 'gz' && (reached >= MIN_CONTROLS || plan.exposed.includes(1));
  let regional: RegionalKind = settings.regional ?? 'plane';
  let state: FitState = {
    ...{ depths, factor, prior, field: forward.predict(depths), spikes: plan.deviations.map(() => 1) },
    noise: Math.max(1, (0.02 * spread) / medianOf(plan.deviations)),
    leastNoise: plan.hasEstimatedErrors ? LEAST_NOISE : 1,
    degree: REGIONALS[regional].degree,
    slack: reached > 0 || maySmooth ? LOOSE : TIGHT,
  };
  const smoothPriorFrom = (controls: readonly Control[]) => {
    const separation = meanOf(plan.sampler.sample(state.depths.map((depth, node) => depth + plan.heights[node])));
    return smoothPriorOf(controls, spread, 2 * plan.aperture, Math.max(plan.stationSpacing, separation));
  };
  // Many wells show a strong regional at once, which would otherwise drive the first floor against its bounds.
  if (maySmooth && reached >= MANY_WELLS) {
    const drilled = start.interpolated();
    const first = { ...state, depths: drilled, field: forward.predict(drilled) };
    state = {
      ...first,
      smooth: smoothPriorFrom(
        controlsOf(
          fit,
          first,
          drilled.map(() => (relief / 5) ** 2),
        ),
      ),
    };
  }
  let round = settleAll(state, REACH.smooth, 0.01, 8);
  // A poor first contrast can leave the floor held at the top where there are no readings to bring it down again.
  if (component === 'gz' && !state.smooth && Math.abs(Math.log(round.state.factor / factor)) > 0.05) {
    const found = round.state.factor;
    const again = startOf(plan, fit.readings, forward.shallowest, state.degree, found).depths;
    round = settleAll({ ...state, depths: again, factor: found, field: forward.predict(again) }, REACH.smooth, 0.01, 8);
  }

  const loose = round.state;
  state = { ...loose, slack: TIGHT };
  const { unit } = COMPONENTS[component];
  const controls = maySmooth ? controlsOf(fit, state, round.unresolved) : [];
  if (controls.length >= MIN_CONTROLS) {
    const smooth = smoothPriorFrom(controls);
    state = { ...state, smooth };
    // Correlated errors, or detail within the basement, pass for relief, and only many wells can show that they are
    // not. Half of what those contradict is put down to the readings, and half to relief that is too fine to resolve.
    const slab = state.factor * plan.fill.steps[0][1] * sheetResponse(plan.kernel, 0);
    const noise =
      state.noise * Math.sqrt(1 + smooth.excess / 2 / (slab ** 2 * meanOf(fit.atTies.sample(round.fromNoise))));
    if (reached >= MANY_WELLS && noise > 1.2 * state.noise) {
      state = { ...state, noise, leastNoise: noise };
      notes.push(
        `The readings are fitted only to ${figure(noise * medianOf(plan.deviations), 2)} ${unit}, since the wells show that their finer detail is not the floor’s.`,
      );
    }
    notes.push(
      `The regional field is a plane and a smooth field that makes the ${plan.exposed.includes(1) ? 'outcrop and any wells' : 'wells'} agree with the readings: it varies by about ${figure(smooth.deviation, 2)} ${unit} over ${inMetres(Number(smooth.range.toPrecision(2)))}.`,
    );
  } else if (settings.regional === null) {
    const thin = 0.03 * fit.scaleOf(state);
    const exposure = meanOf(
      plan.sampler.sample(state.depths.map((depth, node) => Number(depth < forward.shallowest[node] + thin))),
    );
    if (reached === 0 && exposure < ENOUGH_OUTCROP)
      warnings.push(
        'Nothing shows that the basement comes to the top, so the depths and the volume may be far too small, which their ranges do not show. Give a well or outcrop.',
      );
    if (reached === 0 && exposure < ENOUGH_OUTCROP && start.mayBeResidual) {
      regional = 'none';
      const residual = startOf(plan, fit.readings, forward.shallowest, -1).depths;
      state = { ...state, degree: -1, depths: residual, field: forward.predict(residual), noise: 3 * state.noise };
      notes.push(
        'No regional field is solved for, since the readings look like a residual anomaly, and too little basement is at the top to fix one. Wells would test that.',
      );
    } else
      notes.push(
        reached > 0
          ? `The regional field is a plane, tied to ${counted(reached, 'point')} of known depth.`
          : `The regional field is the plane that leaves the least fill, which puts the basement at the top under ${Math.round(100 * exposure)}% of the stations. If it is buried there, every depth is greater by as much: give a well.`,
      );
  }

  round = settleAll(state, REACH.smooth, 0.003, settings.floor === 'faulted' ? 4 : 12);
  const floor = settings.floor ?? (round.peakedness > FAULTED_PEAKEDNESS ? 'faulted' : 'smooth');
  if (settings.floor === null)
    notes.push(
      floor === 'faulted'
        ? 'The floor is taken as faulted, since its bends are concentrated in a few places.'
        : 'The floor is taken as smooth, since the readings show no steps in it.',
    );
  if (floor === 'faulted') round = settle(round.state, REACH.faulted, 0.002, 8);
  // The weights have changed since the last step, and nodes may have passed a bound.
  let last = fit.step({ ...round.state, slack: TIGHT }, maxSteps);
  for (let count = 0; count < rounds / 3 && last.moved > 0.001; count++) last = fit.step(last.state, maxSteps);
  warnings.push(...misfitWarnings(fit, last.state, last.residuals, spread));
  const kind: BasementFindings['regional'] = last.state.smooth ? 'smooth' : regional;
  const { noise, spikes, smooth, degree } = last.state;
  const beforeTies: FitState = { ...loose, noise, spikes, smooth, degree, slack: TIGHT };
  return { state: last.state, beforeTies, floor, regional: kind, notes, warnings };
}

/** Too weak a contrast leaves part of the fill's own anomaly, since a deeper floor has too broad a field. It is refused. */
function misfitWarnings(fit: SurfaceFit, state: FitState, residuals: Float64Array, spread: number): string[] {
  const { plan } = fit;
  const left = residuals.filter((_, i) => plan.isUsed[i]);
  const misfit = Math.sqrt(dot(left, left) / left.length);
  const depth = fit.scaleOf(state);
  const isUnfitted = state.noise > 2.5 * state.leastNoise && misfit > 0.01 * spread;
  const { unit } = COMPONENTS[plan.component];
  const leaves = `leaves ${figure(misfit, 2)} ${unit} RMS of an anomaly of ${figure(spread, 2)} ${unit}`;
  const field = state.field.filter((_, i) => plan.isUsed[i]);
  const mean = meanOf(field);
  const shape = field.map((value) => value - mean);
  const isFillsOwn = dot(left, shape) > 0.3 * norm(left) * norm(shape);
  if (!plan.fill.isSolved && (depth > 0.9 * plan.deepest || (isUnfitted && misfit > 0.03 * spread && isFillsOwn)))
    throw new InputError(
      `The contrast is too weak to explain the anomaly at any depth: the best floor ${leaves}. Give a stronger one, or leave it out and give wells to solve it from.`,
    );
  return isUnfitted
    ? [
        `The floor ${leaves}, well over the noise. The contrast may be too weak, or the regional field curved, which wells or outcrop would show.`,
      ]
    : [];
}
