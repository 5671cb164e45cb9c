// A prior of one small network for each iteration (stage), trained on random synthetic geology. From the last model
// around a cell, it predicts the cell's true contrast and that prediction's error, which become the prior mean and
// standard deviation. `npm run bench:fidelity -- train` trains them.
import { variancesOfWeights } from '#engine/forward/depth-weight';
import { multiply } from '#engine/numerics/linalg/vectors';
import type { Arena } from '#engine/numerics/simd/arena';
import type { Pool } from '#engine/numerics/simd/pool';
import { blurredRock } from '../blur';
import type { Expectation, Prior } from '../prior';
import { CellFeatures, type RunConstants } from './features';
import { WEIGHT_COUNT, weightsOf, type TrainedStages } from './network';

/** No training cell was smaller than this fraction of the bodies' range. The networks turn finer detail into spikes. */
const FINEST_DETAIL = 0.08;

export class LearnedPrior implements Prior {
  readonly arrays: Record<'first' | 'expected', Float32Array>;
  private readonly features: CellFeatures;
  private readonly stages: TrainedStages['weights'];
  private readonly neutral: Float32Array;
  private readonly network: Float32Array;

  /** What it expects is written to arrays of the arena. */
  constructor(
    private readonly pool: Pool,
    arena: Arena,
    readonly constants: RunConstants,
    weights: Float64Array,
    stages: TrainedStages,
  ) {
    this.stages = weightsOf(stages);
    this.neutral = variancesOfWeights(weights);
    const [first, expected] = [0, 1].map(() => arena.array(Float32Array, weights.length));
    this.arrays = { first, expected };
    this.features = new CellFeatures(arena, constants);
    this.network = arena.array(Float32Array, WEIGHT_COUNT);
  }

  expect(iteration: number, model: Float32Array, out: Expectation): number {
    if (iteration === 1) this.arrays.first.set(model);
    const range = iteration > 0 ? this.features.summarize({ model, ...this.arrays }) : undefined;
    out.variance.set(this.neutral);
    if (range === undefined) out.centre.fill(0);
    else this.predict(this.stages[iteration - 1], range, out);
    this.arrays.expected.set(out.centre);
    return iteration / this.stages.length;
  }

  private predict(stage: readonly number[], range: number, out: Expectation): void {
    const { domain } = this.constants;
    const cells = (FINEST_DETAIL * range) / Math.min(...domain.mesh.dx, ...domain.mesh.dy);
    if (cells > 1) out.variance.fill(1);
    this.network.set(stage);
    this.features.predict(this.network, out);
    if (cells <= 1) return;
    const blurred = (values: Float32Array) => blurredRock(this.pool, domain, values, Math.sqrt(cells ** 2 - 1) / 2);
    out.centre.set(blurred(out.centre));
    multiply(this.neutral, blurred(out.variance), out.variance);
  }
}
