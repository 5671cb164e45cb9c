// Plans and performs a run for basement, for a command in its own process or a project's queue in a worker.
import { basementCells, invertBasement, planBasement } from '#engine/basement/index';
import { describeBytes } from '#engine/forward/operators/choice';
import { pointsWithin } from '#engine/forward/operators/stack';
import type { BasementForecast, BasementSurface } from '#main/contract/basement';
import { PROPERTIES } from '#main/contract/quantities';
import type { HistoryEntry, Settings, Summary } from '#main/contract/records';
import type { EngineCache } from '#main/runtime/engine-cache';
import { VERSION } from '#main/runtime/installation';
import { restoreFiles, type NamedFile } from '#main/workflows/inputs/stored-inputs';
import { runInversion, type RunEvent, type RunRequest } from '#main/workflows/run/invert-job';
import { completed, packProduct, type RunProduct } from '#main/workflows/run/run-product';
import { basementInputs } from './inputs';
import { flatSettings } from './settings';

export interface BasementListener {
  planned(forecast: BasementForecast): void;
  stage(text: string, fraction: number): void;
}

function planOn(files: readonly NamedFile[], settings: Settings, engineCache: EngineCache) {
  const { basementRock, threads: _threads, ...chosen } = flatSettings(settings);
  const { inputs, warnings } = basementInputs(files, basementRock, engineCache);
  const plan = planBasement(inputs, chosen);
  const forecast: BasementForecast = {
    readings: plan.readings,
    nodes: [plan.shape.columns, plan.shape.rows],
    spacing: plan.shape.spacing[0],
    seconds: plan.estimate.seconds,
    memory: describeBytes(plan.estimate.bytes),
    notes: plan.notes,
    warnings: [...warnings, ...plan.warnings],
  };
  return { inputs, plan, forecast };
}

export const planStoredBasement = ({ inputs, arrays, settings }: RunRequest, engineCache: EngineCache) =>
  planOn(restoreFiles(inputs, arrays), settings, engineCache);

export function findBasement(
  files: readonly NamedFile[],
  settings: Settings,
  engineCache: EngineCache,
  listener: BasementListener,
): { product: RunProduct; summary: Summary } {
  const started = performance.now();
  const { inputs, plan, forecast } = planOn(files, settings, engineCache);
  listener.planned(forecast);
  const history: HistoryEntry[] = [];
  const found = invertBasement(engineCache.operators(settings.threads).pool, plan, {
    stage: listener.stage,
    iteration: (chiSquared) => history.push({ alpha: null, chiSquared, diagnostics: {} }),
  });
  const { findings, grids, channels } = found;
  const { iterations, chiSquared, target, converged, property } = findings;
  const basement: BasementSurface = {
    findings,
    grids,
    regional: channels.map(({ start, end }) => found.regional.slice(start, end)),
    layers: found.layerBases.map((base, i) => ({
      name: inputs.layers![i].name,
      contrast: inputs.layers![i].contrast,
      base,
    })),
  };
  const surveys = channels.map(({ start, end, survey, ...facts }) => ({
    ...facts,
    file: inputs.surveys[survey].file?.index ?? survey,
    columns: {
      ...pointsWithin(found.stations, { start, end }),
      observed: found.observed.subarray(start, end),
      predicted: found.predicted.subarray(start, end),
      sd: found.deviations.subarray(start, end),
    },
  }));
  const { mesh, values, ground } = basementCells(plan, found);
  const summary: Summary = {
    ...{ stations: found.observed.length, cells: values.length, iterations, chiSquared, target, converged },
    rockCells: values.reduce((count, value) => count + Number(!Number.isNaN(value)), 0),
    stopReason: converged ? 'target-reached' : 'stalled',
    operator: { kind: 'thin cells', level: 0, error: findings.forwardError, reused: false },
    history: history.length > 0 ? history : [{ alpha: null, chiSquared, diagnostics: {} }],
    notes: [...new Set([...forecast.notes, ...findings.notes])],
    warnings: [...new Set([...forecast.warnings, ...findings.warnings])],
    ...{ method: 'basement', seconds: 0, peakMiB: 0, version: VERSION },
  };
  const properties = [{ name: property, unit: PROPERTIES[property].unit, values }];
  const importWarnings = files.flatMap(({ inspection }) => inspection.warnings);
  return {
    product: { settings, mesh, ground, properties, surveys, basement },
    summary: completed(summary, (performance.now() - started) / 1000, importWarnings),
  };
}

/** A stored run of either kind. One for basement has no checkpoints, and starts again if it is resumed. */
export function performRun(request: RunRequest, engineCache: EngineCache, emit: (event: RunEvent) => void) {
  if (!request.settings.basement) return runInversion(request, engineCache, emit);
  const { product, summary } = findBasement(
    restoreFiles(request.inputs, request.arrays),
    request.settings,
    engineCache,
    {
      planned: ({ readings, seconds }) => emit({ type: 'planned', target: readings, seconds }),
      stage: (stage, fraction) => emit({ type: 'stage', stage, fraction }),
    },
  );
  return { ...packProduct(product), summary };
}
