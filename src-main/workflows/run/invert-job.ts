import { toWholeMesh } from '#engine/geometry/domain';
import { cellCount, type Mesh } from '#engine/geometry/mesh';
import type { Inputs } from '#engine/problem/inputs';
import type { Checkpoint, Observer } from '#engine/run/invert';
import type { Plan } from '#engine/run/plan';
import { grouped } from '#engine/run/settings';
import type { Forecast } from '#main/contract/contract';
import type { ToolName } from '#main/contract/lab-tools';
import type { ArrayHash, PackedArrays } from '#main/contract/packed-array';
import type { HistoryEntry, RunInput, Settings, Snapshot } from '#main/contract/records';
import { quantize } from '#main/figures/quantization';
import type { EngineCache } from '#main/runtime/engine-cache';
import { VERSION } from '#main/runtime/installation';
import { thisMachine } from '#main/runtime/machine';
import { Packer, unpack } from '#main/runtime/packing';
import { assembleInputs, restoreFiles, type NamedFile } from '#main/workflows/inputs/stored-inputs';
import { completed, forecastOf, packProduct, targetOf } from './run-product';
import { perform, planFor } from './studies';
import { fingerprintOf, requireEffects } from './sweep-check';

export interface StoredCheckpoint extends Omit<Checkpoint, 'state'> {
  /** Another version's method may have other state, so it starts the run again. */
  readonly version: string;
  readonly seconds: number;
  readonly numbers: Checkpoint['state']['numbers'];
  readonly arrays: Readonly<Record<string, ArrayHash>>;
}

export interface RunRequest {
  readonly inputs: readonly RunInput[];
  readonly settings: Settings;
  readonly checkpoint?: StoredCheckpoint;
  readonly arrays: PackedArrays;
  /** Only its result is wanted, so it makes no snapshots or checkpoints. */
  readonly isLive?: boolean;
}

export type RunEvent =
  | { readonly type: 'planned'; readonly mesh?: Mesh; readonly target: number; readonly seconds: number }
  | { readonly type: 'stage'; readonly stage: string; readonly fraction?: number }
  | {
      readonly type: 'iteration';
      readonly fraction: number;
      readonly history: readonly HistoryEntry[];
      readonly snapshot: Snapshot;
      readonly checkpoint?: StoredCheckpoint;
      readonly arrays: PackedArrays;
    };

/** Raise the number when a default mesh or a method's state changes within one version. */
const CHECKPOINT_VERSION = `${VERSION}, 4`;
/** Of the process that keeps a project, beside the worker that inverts. */
const PROJECT_BYTES = 120 * 2 ** 20;
/** A checkpoint waits until the run has worked this many times longer than the last one took to make. */
const WORK_PER_CHECKPOINT = 10;

export const inputsOf = ({ inputs, arrays }: Pick<RunRequest, 'inputs' | 'arrays'>, engineCache: EngineCache) =>
  assembleInputs(restoreFiles(inputs, arrays), engineCache);

export function forecastRuns(
  { inputs, arrays, variants }: Omit<RunRequest, 'settings'> & { readonly variants: readonly Settings[] },
  engineCache: EngineCache,
): Forecast[] {
  const restored = inputsOf({ inputs, arrays }, engineCache);
  const fingerprints: string[] = [];
  const forecasts = variants.map((settings) => {
    const plan = planFor(restored, settings, engineCache.memo);
    if (variants.length > 1) fingerprints.push(fingerprintOf(plan));
    return forecastOf(
      { ...plan, estimate: { ...plan.estimate, bytes: plan.estimate.bytes + PROJECT_BYTES } },
      restored,
    );
  });
  requireEffects(restored, variants, fingerprints);
  return forecasts;
}

function restoreCheckpoint({ operator, history, numbers, arrays }: StoredCheckpoint, packed: PackedArrays): Checkpoint {
  const restored = Object.entries(arrays).map(([key, hash]) => [key, unpack(packed, hash)] as const);
  return { operator, history, state: { numbers, arrays: Object.fromEntries(restored) } };
}

export interface RunListener {
  /** Called with the plan before any work. Returns the observer of that work. */
  planned(plan: Plan, inputs: Inputs): Observer;
  advance(stage: string, fraction: number): void;
  /** Of the run so far. */
  seconds(): number;
}

/** Every run starts here, whether a command asks for it in its own process or a project's queue in a worker. */
export function runOn(
  files: readonly NamedFile[],
  settings: Settings,
  engineCache: EngineCache,
  listener: RunListener,
  resume?: Checkpoint,
) {
  const inputs = assembleInputs(files, engineCache);
  const plan = planFor(inputs, settings, engineCache.memo);
  const context = {
    inputs,
    settings,
    plan,
    engineCache,
    observer: listener.planned(plan, inputs),
    advance: listener.advance,
  };
  const { product, summary } = perform(context, resume);
  const importWarnings = files.flatMap(({ inspection }) => inspection.warnings);
  return { inputs, product, summary: completed(summary, listener.seconds(), importWarnings) };
}

export function runInversion(request: RunRequest, engineCache: EngineCache, emit: (event: RunEvent) => void) {
  const stored = request.checkpoint?.version === CHECKPOINT_VERSION ? request.checkpoint : undefined;
  const started = performance.now() - 1000 * (stored?.seconds ?? 0);
  const seconds = () => (performance.now() - started) / 1000;
  const planned = (plan: Plan): Observer => {
    if (request.isLive) return {};
    const { domain } = plan.parts[0].problem;
    emit({ type: 'planned', mesh: domain.mesh, target: targetOf(plan), seconds: plan.estimate.seconds });

    const whole = new Float32Array(cellCount(domain.mesh));
    let nextCheckpoint = 0;
    return {
      stage: (stage) => emit({ type: 'stage', stage }),
      iteration({ model, part = 0, progress }, { operator, history, state }) {
        const packer = new Packer();
        const { range, levels } = quantize(toWholeMesh(domain, model, whole));
        const { property } = plan.parts[part].problem;
        const snapshot = { iteration: history.length, property, range, levels: packer.add(levels) };
        let checkpoint: StoredCheckpoint | undefined;
        const before = seconds();
        if (before >= nextCheckpoint) {
          checkpoint = {
            version: CHECKPOINT_VERSION,
            seconds: before,
            operator,
            history,
            numbers: state.numbers,
            arrays: packer.addAll(state.arrays),
          };
          nextCheckpoint = seconds() + WORK_PER_CHECKPOINT * (seconds() - before);
        }
        emit({ type: 'iteration', fraction: progress, history, snapshot, checkpoint, arrays: packer.arrays });
      },
    };
  };
  const advance = (stage: string, fraction: number) => emit({ type: 'stage', stage, fraction });
  const { product, summary } = runOn(
    restoreFiles(request.inputs, request.arrays),
    request.settings,
    engineCache,
    { planned, advance, seconds },
    stored && restoreCheckpoint(stored, request.arrays),
  );
  return { ...packProduct(product), summary };
}

interface ToolRequest extends RunRequest {
  readonly name: ToolName;
  readonly options: Readonly<Record<string, unknown>>;
}

export async function runLabTool(
  { name, options, settings, ...request }: ToolRequest,
  engineCache: EngineCache,
  emit: (event: RunEvent) => void,
) {
  const { runTool } = await import('#engine/lab/tools/index');
  const cache = engineCache.operators(settings.threads);
  const inputs = inputsOf(request, engineCache);
  const stage = (text: string) => emit({ type: 'stage', stage: text });
  return runTool(name, { inputs, settings: grouped(settings), machine: thisMachine(), cache, stage }, options);
}
