import { toWholeMesh } from '../../native-workers/geometry/domain';
import { cellCount, type Mesh } from '../../native-workers/geometry/mesh';
import { invert, targetFor, type Checkpoint } from '../../native-workers/inversion/invert';
import { planRun } from '../../native-workers/inversion/plan';
import type { Forecast } from '../api/contract';
import type { ArrayHash, PackedArrays } from '../api/packed-array';
import type { HistoryEntry, RunInput, Settings, Snapshot } from '../api/records';
import { toLevels } from '../figures/levels';
import { VERSION } from './installation';
import { thisMachine } from './machine';
import { Packer, unpack } from './packing';
import { forecastOf, packProduct, productOf, summaryOf } from './run-product';
import { assembleInputs, restoreFiles } from './stored-inputs';
import type { Workbench } from './workbench';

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
}

export type RunEvent =
  | { readonly type: 'planned'; readonly mesh: Mesh; readonly target: number; readonly seconds: number }
  | { readonly type: 'stage'; readonly stage: string }
  | {
      readonly type: 'iteration';
      readonly fraction: number;
      readonly history: readonly HistoryEntry[];
      readonly snapshot: Snapshot;
      readonly checkpoint?: StoredCheckpoint;
      readonly arrays: PackedArrays;
    };

/** A checkpoint waits until the run has worked this many times longer than the last one took to make. */
const WORK_PER_CHECKPOINT = 10;

export function forecastRuns(
  { inputs, arrays, variants }: Omit<RunRequest, 'settings'> & { readonly variants: readonly Settings[] },
  workbench: Workbench,
): Forecast[] {
  const restored = assembleInputs(restoreFiles(inputs, arrays), workbench);
  return variants.map((settings) => forecastOf(planRun(restored, settings, thisMachine())));
}

function restoreCheckpoint({ operator, history, numbers, arrays }: StoredCheckpoint, packed: PackedArrays): Checkpoint {
  const restored = Object.entries(arrays).map(([key, hash]) => [key, unpack(packed, hash)] as const);
  return { operator, history, state: { numbers, arrays: Object.fromEntries(restored) } };
}

export function runInversion(request: RunRequest, workbench: Workbench, emit: (event: RunEvent) => void) {
  const stored = request.checkpoint?.version === VERSION ? request.checkpoint : undefined;
  const started = performance.now() - 1000 * (stored?.seconds ?? 0);
  const seconds = () => (performance.now() - started) / 1000;
  const inputs = assembleInputs(restoreFiles(request.inputs, request.arrays), workbench);
  const plan = planRun(inputs, request.settings, thisMachine());
  const { domain, observed } = plan.problem;
  emit({ type: 'planned', mesh: domain.mesh, target: targetFor(observed.length), seconds: plan.estimate.seconds });

  const whole = new Float32Array(cellCount(domain.mesh));
  let nextCheckpoint = 0;
  const inversion = invert(
    workbench.operators(plan.settings.threads),
    plan,
    {
      stage: (stage) => emit({ type: 'stage', stage }),
      iteration({ model, progress }, { operator, history, state }) {
        const packer = new Packer();
        const { range, levels } = toLevels(toWholeMesh(domain, model, whole));
        const snapshot = { iteration: history.length, range, levels: packer.add(levels) };
        let checkpoint: StoredCheckpoint | undefined;
        const before = seconds();
        if (before >= nextCheckpoint) {
          checkpoint = {
            version: VERSION,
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
    },
    stored && restoreCheckpoint(stored, request.arrays),
  );
  const packed = packProduct(productOf(inputs, plan, inversion));
  const importWarnings = request.inputs.flatMap(({ data }) => data.inspection.warnings);
  return { ...packed, summary: summaryOf(plan, inversion, seconds(), importWarnings) };
}
