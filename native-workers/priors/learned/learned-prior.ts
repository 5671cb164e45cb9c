// Each stage is a small network, fitted on random geology, that looks at the last model around a cell and says what
// the cell's true contrast is likely to be, and how far off that may be. `npm run bench:fidelity -- train` makes them.
import { neutralVariances } from '#engine/forward/depth-weight';
import { meanDepthOf } from '#engine/geometry/cell-measures';
import { peakOf } from '#engine/numerics/linalg/vectors';
import type { Arena } from '#engine/numerics/simd/arena';
import { blurredRock } from '../blur';
import type { Expectation, Prior } from '../prior';
import type { Setting } from './course';
import { Network } from './network';
import { FEATURES, Surroundings } from './surroundings';

const BATCH = 4096;
/** The least doubt, as a share of the contrast nearby. It leaves every cell free to answer the data. */
const LEAST_DOUBT = 0.04;
/** The networks learned from no cell below this share of the bodies' range, and turn finer detail into spikes. */
const FINEST_DETAIL = 0.08;

export class LearnedPrior implements Prior {
  readonly arrays: Record<'first' | 'expected', Float32Array>;
  readonly surroundings: Surroundings;
  private readonly neutral: Float32Array;
  private readonly network: Network;
  private readonly batch = {
    cells: new Int32Array(BATCH),
    contrasts: new Float32Array(BATCH),
    notices: new Float32Array(BATCH),
  };

  constructor(
    arena: Arena,
    private readonly setting: Setting,
    weights: Float64Array,
    private readonly stages: readonly ArrayLike<number>[],
  ) {
    this.neutral = neutralVariances(weights);
    this.arrays = { first: new Float32Array(weights.length), expected: new Float32Array(weights.length) };
    this.surroundings = new Surroundings(setting);
    this.network = new Network(arena, FEATURES, BATCH);
  }

  expect(iteration: number, model: Float32Array, out: Expectation): number {
    if (iteration === 1) this.arrays.first.set(model);
    out.centre.fill(0);
    out.variance.fill(1);
    if (iteration > 0 && peakOf(model) > 0) {
      this.predict(this.stages[iteration - 1], model, out);
      this.soften(model, out);
    }
    for (let cell = 0; cell < model.length; cell++) out.variance[cell] *= this.neutral[cell];
    this.arrays.expected.set(out.centre);
    return iteration / this.stages.length;
  }

  private soften(model: Float32Array, { centre, variance }: Expectation): void {
    const { domain, sensorHeight } = this.setting;
    const range = meanDepthOf(domain, model) + sensorHeight;
    const cells = (FINEST_DETAIL * range) / Math.min(...domain.mesh.dx, ...domain.mesh.dy);
    if (cells <= 1) return;
    for (const values of [centre, variance]) values.set(blurredRock(domain, values, Math.sqrt(cells ** 2 - 1) / 2));
  }

  private predict(stage: ArrayLike<number>, model: Float32Array, { centre, variance }: Expectation): void {
    const { network } = this;
    const { cells, contrasts, notices } = this.batch;
    let waiting = 0;
    const flush = () => {
      network.evaluate(waiting);
      for (let i = 0; i < waiting; i++) {
        const doubt = notices[i] * Math.max(0, network.outputs[2 * i + 1]);
        centre[cells[i]] = notices[i] * (model[cells[i]] + contrasts[i] * network.outputs[2 * i]);
        variance[cells[i]] *= contrasts[i] ** 2 * (doubt ** 2 + LEAST_DOUBT ** 2);
      }
      waiting = 0;
    };
    network.weights.set(stage);
    this.surroundings.survey({ model, ...this.arrays }, ({ cell, contrast, notice }, describe) => {
      if (notice === 0) return void (variance[cell] *= (contrast * LEAST_DOUBT) ** 2);
      describe(network.inputs, waiting * FEATURES);
      cells[waiting] = cell;
      contrasts[waiting] = contrast;
      notices[waiting] = notice;
      if (++waiting === BATCH) flush();
    });
    flush();
  }
}
