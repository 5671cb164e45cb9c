// A prior of one small network for each iteration (stage), trained on random synthetic geology. From the last model
// around a cell, it predicts the cell's true contrast and that prediction's error, which become the prior mean and
// standard deviation. `npm run bench:fidelity -- train` trains them.
import { variancesOfWeights } from '#engine/forward/depth-weight';
import { meanDepthOf } from '#engine/geometry/domain';
import { peakOf } from '#engine/numerics/linalg/vectors';
import type { Arena } from '#engine/numerics/simd/arena';
import { blurredRock } from '../blur';
import type { Expectation, Prior } from '../prior';
import { CellFeatures, FEATURES, type RunConstants } from './features';
import { Network, weightsOf, type TrainedStages } from './network';

const BATCH = 4096;
/** The least standard deviation, as a fraction of the local contrast, so that any cell can still fit the data. */
const LEAST_DEVIATION = 0.04;
/** No training cell was smaller than this fraction of the bodies' range. The networks turn finer detail into spikes. */
const FINEST_DETAIL = 0.08;

export class LearnedPrior implements Prior {
  readonly arrays: Record<'first' | 'expected', Float32Array>;
  readonly features: CellFeatures;
  private readonly stages: TrainedStages['weights'];
  private readonly neutral: Float32Array;
  private readonly network: Network;
  private readonly batch = {
    cells: new Int32Array(BATCH),
    contrasts: new Float32Array(BATCH),
    tapers: new Float32Array(BATCH),
  };

  constructor(
    arena: Arena,
    private readonly constants: RunConstants,
    weights: Float64Array,
    stages: TrainedStages,
  ) {
    this.stages = weightsOf(stages);
    this.neutral = variancesOfWeights(weights);
    this.arrays = { first: new Float32Array(weights.length), expected: new Float32Array(weights.length) };
    this.features = new CellFeatures(constants);
    this.network = new Network(arena, BATCH);
  }

  expect(iteration: number, model: Float32Array, out: Expectation): number {
    if (iteration === 1) this.arrays.first.set(model);
    out.centre.fill(0);
    out.variance.fill(1);
    if (iteration > 0 && peakOf(model) > 0) {
      this.predict(this.stages[iteration - 1], model, out);
      this.blurFineDetail(model, out);
    }
    for (let cell = 0; cell < model.length; cell++) out.variance[cell] *= this.neutral[cell];
    this.arrays.expected.set(out.centre);
    return iteration / this.stages.length;
  }

  private blurFineDetail(model: Float32Array, { centre, variance }: Expectation): void {
    const { domain, sensorHeight } = this.constants;
    const range = meanDepthOf(domain, model) + sensorHeight;
    const cells = (FINEST_DETAIL * range) / Math.min(...domain.mesh.dx, ...domain.mesh.dy);
    if (cells <= 1) return;
    for (const values of [centre, variance]) values.set(blurredRock(domain, values, Math.sqrt(cells ** 2 - 1) / 2));
  }

  private predict(stage: ArrayLike<number>, model: Float32Array, { centre, variance }: Expectation): void {
    const { network } = this;
    const { cells, contrasts, tapers } = this.batch;
    let queued = 0;
    const flush = () => {
      network.evaluate(queued);
      for (let i = 0; i < queued; i++) {
        const deviation = tapers[i] * Math.max(0, network.outputs[2 * i + 1]);
        centre[cells[i]] = tapers[i] * (model[cells[i]] + contrasts[i] * network.outputs[2 * i]);
        variance[cells[i]] *= contrasts[i] ** 2 * (deviation ** 2 + LEAST_DEVIATION ** 2);
      }
      queued = 0;
    };
    network.weights.set(stage);
    this.features.forEachCell({ model, ...this.arrays }, ({ cell, contrast, taper }, describe) => {
      if (taper === 0) return void (variance[cell] *= (contrast * LEAST_DEVIATION) ** 2);
      describe(network.inputs, queued * FEATURES);
      cells[queued] = cell;
      contrasts[queued] = contrast;
      tapers[queued] = taper;
      if (++queued === BATCH) flush();
    });
    flush();
  }
}
