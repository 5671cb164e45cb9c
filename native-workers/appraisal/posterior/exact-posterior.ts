// Independent draws from the posterior, through the eigenvectors of A·Q·Aᵀ.
import type { Random } from '#engine/base/random';
import type { GaussianSystem } from '#engine/methods/geostatistical/gaussian-system';
import { imageOf, modelOf } from '#engine/numerics/hybrid/generalized-golub-kahan';
import { unitVector } from '#engine/numerics/linalg/basis';
import { symmetricEigen } from '#engine/numerics/linalg/symmetric-eigen';
import { addScaled, scale } from '#engine/numerics/linalg/vectors';
import { gammaDraw, HYPER_RATE, type Precisions } from './precisions';

/** Of the grid of ln(δ/λ), which is centred on the initial estimate. */
const [GRID_HALF_WIDTH, GRID_STEP] = [12, 0.02];

export function exactPosterior(system: Omit<GaussianSystem, 'data' | 'mean'>, onProgress?: (fraction: number) => void) {
  const { rows, columns } = system.operator;
  const gram = new Float64Array(rows * rows);
  for (let row = 0; row < rows; row++) {
    gram.set(imageOf(system, modelOf(system, unitVector(rows, row))), row * rows);
    onProgress?.(row / rows);
  }
  const eigen = symmetricEigen(gram, rows);
  const values = eigen.values.map((value) => Math.max(0, value));

  /** Q·Aᵀ·(A·Q·Aᵀ + δ/λ)⁻¹·data */
  function meanOf(data: Float64Array, { noise, prior }: Precisions): Float64Array {
    const dual = data.slice();
    eigen.toEigen(dual);
    values.forEach((value, i) => (dual[i] /= value + prior / noise));
    eigen.fromEigen(dual);
    return modelOf(system, dual);
  }

  return {
    meanOf,

    /** λ integrates out, so δ/λ is drawn from a grid, and then λ from its gamma distribution. */
    precisionsGiven(data: Float64Array, initialPrecision: number): (random: Random) => Precisions {
      const rotated = data.slice();
      eigen.toEigen(rotated);
      const shape = system.count / 2 + 2;
      function likelihoodAt(ratio: number) {
        let [rate, determinant] = [HYPER_RATE * (1 + ratio / initialPrecision), 0];
        for (let i = 0; i < rows; i++) {
          rate += rotated[i] ** 2 / (2 + (2 * values[i]) / ratio);
          determinant += Math.log(1 + values[i] / ratio);
        }
        return { rate, log: Math.log(ratio) - determinant / 2 - shape * Math.log(rate) };
      }
      const ratios = Array.from(
        { length: (2 * GRID_HALF_WIDTH) / GRID_STEP },
        (_, i) => initialPrecision * Math.exp(i * GRID_STEP - GRID_HALF_WIDTH),
      );
      const logs = ratios.map((ratio) => likelihoodAt(ratio).log);
      const greatest = Math.max(...logs);
      let total = 0;
      const cumulative = logs.map((log) => (total += Math.exp(log - greatest)));
      return (random) => {
        const share = total * random.uniform();
        const ratio =
          ratios[cumulative.findIndex((sum) => sum >= share)] * Math.exp(GRID_STEP * (random.uniform() - 0.5));
        const noise = gammaDraw(random, shape, likelihoodAt(ratio).rate);
        return { noise, prior: ratio * noise };
      };
    },

    /** Randomize-then-optimize: a draw from the prior, updated by the data with fresh noise. */
    modelGiven(data: Float64Array, precisions: Precisions, random: Random): Float64Array {
      const model = new Float64Array(columns);
      system.covariance.draw(random, model);
      scale(model, 1 / Math.sqrt(precisions.prior));
      const left = data.map((value) => value + random.normal() / Math.sqrt(precisions.noise));
      addScaled(left, -1, imageOf(system, model));
      addScaled(model, 1, meanOf(left, precisions));
      return model;
    },
  };
}
