// Σ weight·gᵀTg over the rock cells, for a model's gradient g and an anisotropy tensor T. It is the mean over the eight
// choices of one-sided differences (Lelièvre and Oldenburg 2009), which favours no diagonal and admits no chequerboard.
import { forEachCell, rockIndex, type Domain } from '#engine/geometry/domain';
import { crossingOf, type Fault } from './faults';

/** The faces between each cell and the next along one of east, north and down. */
interface Faces {
  /** The cell itself where there is no neighbour. */
  readonly next: Int32Array;
  /** One over the distance between centres. It is zero with no neighbour, and across a fault. */
  readonly inverseSpacing: Float32Array;
}

export interface RoughnessOptions {
  readonly tensor: readonly (readonly number[])[];
  readonly faults: readonly Fault[];
  /** Where the model is taken to be zero: beyond the mesh's sides and bottom, or above the ground too. */
  readonly zeroBeyond?: 'mesh' | 'rock';
}

export class Roughness {
  /** Each cell's weight in the sum, to be set by the caller. */
  readonly weights: Float32Array;
  private readonly faces: Faces[];
  private readonly tensor: RoughnessOptions['tensor'];
  /** The roughness that a value of 1 has across the cell's boundary faces. */
  private readonly boundary: Float32Array;
  /** Centred gradients, if the tensor has off-diagonal terms. */
  private readonly slopes?: Float32Array[];

  constructor(domain: Domain, { tensor, faults, zeroBeyond }: RoughnessOptions) {
    const { count, mesh } = domain;
    const { dx, dy, dz } = mesh;
    const perCell = () => new Float32Array(count);
    this.tensor = tensor;
    [this.weights, this.boundary] = [perCell(), perCell()];
    if (tensor[0][1] || tensor[0][2] || tensor[1][2]) this.slopes = [perCell(), perCell(), perCell()];
    const crossings = faults.map((fault) => crossingOf(fault, mesh));
    const indexOf = (i: number, j: number, k: number) =>
      i >= 0 && i < dx.length && j >= 0 && j < dy.length && k < dz.length ? rockIndex(domain, i, j, k) : -1;

    this.faces = [dx, dy, dz].map((widths, axis) => {
      const [di, dj, dk] = [0, 1, 2].map((other) => Number(other === axis));
      const [next, inverseSpacing] = [new Int32Array(count), perCell()];
      forEachCell(domain, (cell, i, j, k) => {
        const place = di * i + dj * j + dk * k;
        const ahead = indexOf(i + di, j + dj, k + dk);
        next[cell] = ahead < 0 ? cell : ahead;
        if (ahead >= 0 && !crossings.some((crosses) => crosses(i, j, k, i + di, j + dj, k + dk)))
          inverseSpacing[cell] = 2 / (widths[place] + widths[place + 1]);
        const isZeroBehind =
          indexOf(i - di, j - dj, k - dk) < 0 && (zeroBeyond === 'rock' || (dk === 0 && place === 0));
        const isZeroAhead = ahead < 0 && (zeroBeyond === 'rock' || place === widths.length - 1);
        const openSides = zeroBeyond ? Number(isZeroAhead) + Number(isZeroBehind) : 0;
        this.boundary[cell] += (openSides * tensor[axis][axis]) / widths[place] ** 2;
      });
      return { next, inverseSpacing };
    });
  }

  /** gᵀTg in each cell. */
  measure(model: Float32Array, out: Float32Array): void {
    for (let cell = 0; cell < out.length; cell++) out[cell] = this.boundary[cell] * model[cell] ** 2;
    this.faces.forEach(({ next, inverseSpacing }, axis) => {
      const half = this.tensor[axis][axis] / 2;
      for (let cell = 0; cell < out.length; cell++) {
        const share = half * ((model[next[cell]] - model[cell]) * inverseSpacing[cell]) ** 2;
        out[cell] += share;
        out[next[cell]] += share;
      }
    });
    if (!this.slopes) return;
    const [east, north, down] = this.centredSlopes(model, this.slopes);
    const [[, en, ed], [, , nd]] = this.tensor;
    for (let cell = 0; cell < out.length; cell++) {
      const mixed = east[cell] * (en * north[cell] + ed * down[cell]) + nd * north[cell] * down[cell];
      out[cell] = Math.max(0, out[cell] + 2 * mixed);
    }
  }

  /** R·model, where the weighted sum is modelᵀ·R·model. */
  apply(model: Float32Array, out: Float32Array): void {
    const { weights, boundary } = this;
    for (let cell = 0; cell < out.length; cell++) out[cell] = weights[cell] * boundary[cell] * model[cell];
    const offDiagonal = this.slopes && this.mixedFluxes(model, this.slopes);
    this.faces.forEach(({ next, inverseSpacing }, axis) => {
      const own = this.tensor[axis][axis];
      const mixed = offDiagonal?.[axis];
      for (let cell = 0; cell < out.length; cell++) {
        const ahead = next[cell];
        let flux = own * (weights[cell] + weights[ahead]) * (model[ahead] - model[cell]) * inverseSpacing[cell];
        if (mixed) flux += mixed[cell] + mixed[ahead];
        flux *= inverseSpacing[cell] / 2;
        out[cell] -= flux;
        out[ahead] += flux;
      }
    });
  }

  /** R's diagonal, without the small part that T's off-diagonal terms add at edges. */
  diagonal(out: Float32Array): void {
    const { weights, boundary } = this;
    for (let cell = 0; cell < out.length; cell++) out[cell] = weights[cell] * boundary[cell];
    this.faces.forEach(({ next, inverseSpacing }, axis) => {
      const half = this.tensor[axis][axis] / 2;
      for (let cell = 0; cell < out.length; cell++) {
        const share = half * (weights[cell] + weights[next[cell]]) * inverseSpacing[cell] ** 2;
        out[cell] += share;
        out[next[cell]] += share;
      }
    });
  }

  private centredSlopes(model: Float32Array, slopes: Float32Array[]): Float32Array[] {
    return this.faces.map(({ next, inverseSpacing }, axis) => {
      const slope = slopes[axis].fill(0);
      for (let cell = 0; cell < slope.length; cell++) {
        const half = ((model[next[cell]] - model[cell]) * inverseSpacing[cell]) / 2;
        slope[cell] += half;
        slope[next[cell]] += half;
      }
      return slope;
    });
  }

  /** weight·(T without its diagonal)·g, written over the slopes. */
  private mixedFluxes(model: Float32Array, slopes: Float32Array[]): Float32Array[] {
    const [east, north, down] = this.centredSlopes(model, slopes);
    const [[, en, ed], [, , nd]] = this.tensor;
    for (let cell = 0; cell < east.length; cell++) {
      const e = this.weights[cell] * east[cell];
      const n = this.weights[cell] * north[cell];
      const d = this.weights[cell] * down[cell];
      east[cell] = en * n + ed * d;
      north[cell] = en * e + nd * d;
      down[cell] = ed * e + nd * n;
    }
    return slopes;
  }
}
