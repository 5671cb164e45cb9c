// Depth to basement: the floor of a fill, from gravity or magnetics, tied to wells. See docs/basement-method.md.
import { meanOf } from '#engine/base/statistics';
import { counted, figure, inMetres, integerText, listed } from '#engine/base/wording';
import { PROPERTIES, COMPONENTS } from '#engine/forward/fields/quantities';
import { targetFor } from '#engine/methods/target-misfit';
import { dot, peakOf } from '#engine/numerics/linalg/vectors';
import type { Pool } from '#engine/numerics/simd/pool';
import { unpadded } from './cells';
import { integralTo } from './fill';
import { nodeCount } from './nodes';
import type { BasementPlan } from './plan';
import type { Basement, BasementObserver, Estimate, WellFit } from './result';
import { searchFloor } from './search';
import { SurfaceFit, type FitState } from './surface-fit';
import { SurfaceForward } from './surface-forward';
import { blindDepths, deviationsOf } from './uncertainty';

export { basementCells } from './cells';
export { planBasement, type BasementPlan } from './plan';

/** The 90th percentile of the normal distribution. */
const Z90 = 1.2816;
/** In g/cm³. */
const STRONGEST_SEDIMENT = 1.2;
/** A larger grid has fewer steps, samples and folds, since each costs more and averages over more nodes. */
const EFFORTS = [
  { nodes: 15_000, steps: 50, rounds: 12, samples: 16, sampleSteps: 60, folds: 12 },
  { nodes: 35_000, steps: 25, rounds: 8, samples: 8, sampleSteps: 40, folds: 5 },
  { nodes: Infinity, steps: 18, rounds: 4, samples: 6, sampleSteps: 25, folds: 4 },
];

const estimateOf = (value: number, deviation: number): Estimate => ({
  value,
  low: value - Z90 * Math.abs(deviation),
  high: value + Z90 * Math.abs(deviation),
});

function wellWarnings(wells: readonly WellFit[], greatestDepth: number): string[] {
  const missed = wells.filter(
    ({ reached, drilled, modelled }) =>
      (reached ? Math.abs(drilled - modelled) : drilled - modelled) > 0.05 * greatestDepth,
  );
  const misses = wells.flatMap(({ drilled, blind }) => (blind === null ? [] : Math.abs(blind - drilled)));
  const usual = misses.toSorted((a, b) => a - b)[misses.length >> 1];
  const odd = wells.filter(
    ({ drilled, blind, reached }) =>
      blind !== null &&
      (reached ? Math.abs(blind - drilled) : drilled - blind) >
        Math.max(0.25 * greatestDepth, misses.length > 10 ? 4 * usual : 0),
  );
  const names = (some: readonly WellFit[]) => listed(some.map(({ name }) => name));
  return [
    ...(missed.length > 0
      ? [
          `The floor misses ${names(missed)} by over ${inMetres(0.05 * greatestDepth)}, since nearby wells or the readings contradict ${missed.length > 1 ? 'them' : 'it'}.`,
        ]
      : []),
    ...(odd.length > 0
      ? [
          `The readings and the other wells contradict ${names(odd)}: left out, ${odd.length > 1 ? 'each' : 'it'} is missed by over ${inMetres(0.25 * greatestDepth)}. Check the logs, the positions and the contrast.`,
        ]
      : []),
  ];
}

function appraise(fit: SurfaceFit, observer: BasementObserver): Basement {
  const { plan, forward } = fit;
  const { fill, shape, ties, isUsed, observed } = plan;
  const effort = EFFORTS.find(({ nodes }) => nodeCount(plan.padded) <= nodes)!;
  const count = isUsed.reduce((sum, is) => sum + is, 0);
  const target = targetFor(count);
  const misfitOf = (state: FitState, residuals: Float64Array) => {
    const deviations = plan.deviations.map(
      (one, i) => one * (plan.hasEstimatedErrors ? state.noise : 1) * state.spikes[i] ** 2,
    );
    const scaled = residuals.map((residual, i) => (isUsed[i] * residual) / deviations[i]);
    return { deviations, chiSquared: dot(scaled, scaled) };
  };
  let iterations = 0;
  const found = searchFloor(fit, effort, (state, residuals) => {
    observer.stage?.('Fitting the floor', Math.min(0.55, ++iterations / 40));
    observer.iteration?.(misfitOf(state, residuals).chiSquared, target);
  });
  const { state } = found;

  const depths = state.depths.map((depth, node) => Math.max(forward.shallowest[node], plan.exposed[node] ? 0 : depth));
  const field = forward.predict(depths).map((value) => state.factor * value);
  const left = fit.readings.map((value, i) => value - field[i]);
  const { regional: solver, precisions } = fit.linearize(state);
  const residuals = left.slice();
  solver.weigh(left, residuals);
  residuals.forEach((weighted, i) => (residuals[i] = weighted / precisions[i]));
  const { deviations, chiSquared } = misfitOf(state, residuals);

  const { padding, padded } = plan;
  const inside = (place: number, length: number) => place >= padding && place < length - padding;
  const areas = depths.map(
    (_, node) =>
      Number(inside(node % padded.columns, padded.columns) && inside(Math.floor(node / padded.columns), padded.rows)) *
      shape.spacing[0] ** 2,
  );
  const thickness = depths.map((depth, node) => depth - forward.shallowest[node]);
  const spread = deviationsOf(fit, state, effort.samples, effort.sampleSteps, areas, (done) =>
    observer.stage?.('Finding the range', 0.55 + 0.25 * done),
  );
  const blind = blindDepths(
    fit,
    found.beforeTies,
    Math.min(effort.folds, ties.length > 60 ? 5 : Infinity),
    effort.steps,
    (done) => observer.stage?.('Blind test of the wells', 0.8 + 0.2 * done),
  );
  const modelled = fit.atTies.sample(depths);
  const tested = ties.flatMap(({ name, x, y, top, reached, depth, isOutcrop }, i): WellFit[] =>
    isOutcrop
      ? []
      : [
          {
            name,
            x,
            y,
            top,
            reached,
            drilled: depth,
            modelled: modelled[i],
            blind: Number.isNaN(blind[i]) ? null : blind[i],
          },
        ],
  );
  const wells = tested.map((well) => (well.reached ? well : { ...well, blind: null }));
  const misses = wells.flatMap((well) => (well.blind === null ? [] : (well.blind - well.drilled) ** 2));

  const volume = dot(areas, thickness);
  const mass = dot(
    areas,
    depths.map((depth, node) => integralTo(fill.steps, depth) - integralTo(fill.steps, forward.shallowest[node])),
  );
  const given = mass / volume || fill.steps[0][1];
  const contrast = {
    ...estimateOf(state.factor * given, spread.contrast * state.factor * given),
    isSolved: fill.isSolved,
  };
  const { unit } = COMPONENTS[plan.component];
  const spikes = state.spikes.filter((ratio, i) => isUsed[i] && ratio > 1.25).length;
  const notes = [
    ...plan.notes,
    ...(plan.hasEstimatedErrors
      ? [
          `The errors are estimated as ${figure(state.noise * plan.deviations[0], 2)} ${unit}, since none are given: from what the floor leaves of the readings.`,
        ]
      : []),
    ...found.notes,
    ...(fill.isSolved
      ? [
          `The contrast is solved from the wells: ${figure(contrast.value, 2)} ${PROPERTIES[plan.property].unit}, with an 80% range of ${figure(contrast.low, 2)} to ${figure(contrast.high, 2)}.`,
        ]
      : []),
    ...(spikes > 0 ? [`Less weight was given to ${counted(spikes, 'reading')} far from the rest.`] : []),
  ];
  const converged = chiSquared <= target;
  const warnings = [
    ...plan.warnings,
    ...found.warnings,
    ...(fill.isSolved &&
    plan.property === 'density' &&
    plan.settings.top === null &&
    contrast.value < -STRONGEST_SEDIMENT
      ? [
          `No sediment has a contrast of ${figure(contrast.value, 2)} g/cm³. Unless the fill is water or ice, check the unit of the wells’ depths.`,
        ]
      : []),
    ...(converged
      ? []
      : [
          `The floor leaves ${figure(Math.sqrt(chiSquared / count), 2)} times the stated errors of ${integerText(count)} readings: they are too small, or the fill or the basement is not as uniform as it was taken to be.`,
        ]),
    ...wellWarnings(tested, fit.scaleOf(state)),
  ];

  const elevationAt = (sign: number) =>
    unpadded(
      plan,
      depths.map(
        (depth, node) =>
          plan.top[node] -
          (plan.exposed[node] ? depth : Math.max(forward.shallowest[node], depth - sign * Z90 * spread.depths[node])),
      ),
    );
  const predicted = observed.map((value, i) => value - residuals[i]);
  const { low, ...ofVolume } = estimateOf(volume, spread.volume);
  return {
    findings: {
      ...{ shape, contrast, wells, iterations, chiSquared, target, converged, notes, warnings },
      property: plan.property,
      contrastSteps: fill.steps.map(([depth, value]) => [depth, state.factor * value]),
      volume: { ...ofVolume, low: Math.max(0, low) },
      floor: found.floor,
      regional: found.regional,
      blindRms: misses.length > 0 ? Math.sqrt(meanOf(misses)) : null,
      forwardError: (state.factor * forward.errorOf(depths)) / (peakOf(field) || 1),
    },
    grids: {
      top: unpadded(plan, plan.top),
      depth: unpadded(plan, depths),
      elevation: elevationAt(0),
      low: elevationAt(-1),
      high: elevationAt(1),
    },
    ...{ channels: plan.channels, stations: plan.stations, observed, predicted, deviations },
    regional: left.map((value, i) => value - residuals[i]),
    layerBases: plan.layers.map((layer) =>
      unpadded(
        plan,
        layer.depths.map((depth, node) => plan.top[node] - depth),
      ),
    ),
  };
}

export function invertBasement(pool: Pool, plan: BasementPlan, observer: BasementObserver = {}): Basement {
  const forward = new SurfaceForward(pool, plan);
  try {
    observer.stage?.('Fitting the floor', 0);
    const known = forward.knownField();
    return appraise(
      new SurfaceFit(
        plan,
        forward,
        plan.observed.map((value, i) => value - known[i]),
      ),
      observer,
    );
  } finally {
    forward.release();
  }
}
