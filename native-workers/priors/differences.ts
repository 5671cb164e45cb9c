import { forEachCell, type Domain } from '#engine/geometry/domain';

/** The east, north and down parts of a vector in each rock cell. */
export type Vectors = readonly [Float32Array, Float32Array, Float32Array];

export const vectorsFor = (count: number): Vectors => [
  new Float32Array(count),
  new Float32Array(count),
  new Float32Array(count),
];

/** A gradient per metre, by forward (side 1) or backward (−1) differences. It is zero toward air and the boundary. */
export class Differences {
  private readonly axes: { readonly neighbour: Int32Array; readonly inverseSpacing: Float32Array }[];

  constructor(domain: Domain, side: 1 | -1) {
    const { count, mesh, topLayers, columnStarts } = domain;
    const { dx, dy, dz } = mesh;
    this.axes = [dx, dy, dz].map((widths, axis) => {
      const [di, dj, dk] = [0, 1, 2].map((other) => (other === axis ? side : 0));
      const [neighbour, inverseSpacing] = [new Int32Array(count), new Float32Array(count)];
      forEachCell(domain, (cell, i, j, k) => {
        const place = axis === 0 ? i : axis === 1 ? j : k;
        const column = (j + dj) * dx.length + i + di;
        const isRock = place + side >= 0 && place + side < widths.length && k + dk >= topLayers[column];
        neighbour[cell] = isRock ? columnStarts[column] + k + dk - topLayers[column] : cell;
        inverseSpacing[cell] = isRock ? (2 * side) / (widths[place] + widths[place + side]) : 0;
      });
      return { neighbour, inverseSpacing };
    });
  }

  gradient(model: Float32Array, out: Vectors): Vectors {
    this.axes.forEach(({ neighbour, inverseSpacing }, axis) => {
      const part = out[axis];
      for (let cell = 0; cell < part.length; cell++)
        part[cell] = (model[neighbour[cell]] - model[cell]) * inverseSpacing[cell];
    });
    return out;
  }

  /** The greatest less the least value among each cell and the six that share its faces. */
  localRanges(model: Float32Array): Float32Array {
    const [low, high] = [model.slice(), model.slice()];
    const include = (cell: number, value: number) => {
      low[cell] = Math.min(low[cell], value);
      high[cell] = Math.max(high[cell], value);
    };
    for (const { neighbour } of this.axes) {
      for (let cell = 0; cell < model.length; cell++) {
        include(cell, model[neighbour[cell]]);
        include(neighbour[cell], model[cell]);
      }
    }
    return high.map((value, cell) => value - low[cell]);
  }

  addTranspose(vectors: Vectors, out: Float32Array): void {
    this.axes.forEach(({ neighbour, inverseSpacing }, axis) => {
      const part = vectors[axis];
      for (let cell = 0; cell < part.length; cell++) {
        const flux = part[cell] * inverseSpacing[cell];
        out[cell] -= flux;
        out[neighbour[cell]] += flux;
      }
    });
  }

  /** Adds the approximate diagonal of the matrix of Σ |∇m × guide|². */
  addCrossDiagonal([east, north, down]: Vectors, out: Float32Array): void {
    this.axes.forEach(({ neighbour, inverseSpacing }, axis) => {
      const [a, b] = [east, north, down].filter((_, other) => other !== axis);
      for (let cell = 0; cell < a.length; cell++) {
        const share = (a[cell] ** 2 + b[cell] ** 2) * inverseSpacing[cell] ** 2;
        out[cell] += share;
        out[neighbour[cell]] += share;
      }
    });
  }
}

/** a × b in each cell. `out` may be either of them. */
export function cross([ae, an, ad]: Vectors, [be, bn, bd]: Vectors, out: Vectors): Vectors {
  const [east, north, down] = out;
  for (let cell = 0; cell < east.length; cell++) {
    const e = an[cell] * bd[cell] - ad[cell] * bn[cell];
    const n = ad[cell] * be[cell] - ae[cell] * bd[cell];
    down[cell] = ae[cell] * bn[cell] - an[cell] * be[cell];
    east[cell] = e;
    north[cell] = n;
  }
  return out;
}

export function squaredLengths([east, north, down]: Vectors, out: Float32Array): Float32Array {
  for (let cell = 0; cell < out.length; cell++) out[cell] = east[cell] ** 2 + north[cell] ** 2 + down[cell] ** 2;
  return out;
}
