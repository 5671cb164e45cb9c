// A model's cells gathered into a few thousand point sources, whose field is quick to find and right to a few percent.
import { pointField, type FieldKernel } from '#engine/forward/fields/field-kernel';
import { forEachRockCell, indicesOf, type CellModel } from '#engine/geometry/cell-model';
import { centresOf, type Mesh } from '#engine/geometry/mesh';
import type { Points } from '#engine/geometry/points';

export interface PointSource {
  readonly owner: number;
  /** Value times volume, for each part of the model. */
  readonly moments: number[];
  /** Sums over its cells, weighted by |value| × volume, of 1, east, north, elevation and squared width. */
  readonly sums: number[];
}

/** A cell under a profile reaches far to each side, so it is drawn as a row of this many sources. */
const ACROSS_PROFILE = 41;

/**
 * Each stands for up to `group` columns a side and two layers, of one sign and one owner. `parts` are the model's
 * values, or the three parts of its vectors. Cells whose owner is under −1 are left out.
 */
export function pointSources(model: CellModel, parts: readonly Float32Array[], owners: Int32Array, group: number) {
  const { dx, dy, dz } = model.mesh;
  const { east, north, elevation } = centresOf(model.mesh);
  const sources = new Map<number, PointSource>();
  forEachRockCell(model, (value, volume, cell) => {
    if (value === 0 || owners[cell] < -1) return;
    const [i, j, k] = indicesOf(model.mesh, cell);
    const place = ((j - (j % group)) * dx.length + i - (i % group)) * dz.length + k - (k % 2);
    const key = (2 * (owners[cell] + 1) + Number(value > 0)) * owners.length + place;
    let source = sources.get(key);
    if (!source)
      sources.set(key, (source = { owner: owners[cell], moments: parts.map(() => 0), sums: [0, 0, 0, 0, 0] }));
    const [{ moments, sums }, size] = [source, Math.abs(value) * volume];
    for (let part = 0; part < parts.length; part++) moments[part] += parts[part][cell] * volume;
    sums[0] += size;
    sums[1] += size * east[i];
    sums[2] += size * north[j];
    sums[3] += size * elevation[k];
    sums[4] += size * (group * Math.min(dx[i], dy[j])) ** 2;
  });
  return [...sources.values()];
}

/** Returns a function that adds a source's field to an array. The stations and kernels are in the mesh's frame. */
export function fieldAdder({ dx, dy }: Mesh, { x, y, z }: Points, kernels: readonly FieldKernel[]) {
  const fields = kernels.map(pointField);
  const [longEast, longNorth] = [dx, dy].map((widths) => (widths.length === 1 ? widths[0] : 0));
  const count = longEast + longNorth > 0 ? ACROSS_PROFILE : 1;
  return ({ moments, sums }: PointSource, out: Float64Array) => {
    const [east, north, up, squaredWidth] = sums.slice(1).map((sum) => sum / sums[0]);
    // Nearer than about its width, a source is not a point. Moving it away keeps its flux.
    const softening = squaredWidth / 3 + ((longEast + longNorth) / count / 2) ** 2;
    fields.forEach((field, part) => {
      for (let place = 0; place < count; place++) {
        const offset = (place + 0.5) / count - 0.5;
        const [e, n, moment] = [east + offset * longEast, north + offset * longNorth, moments[part] / count];
        for (let i = 0; i < x.length; i++) {
          const down = z[i] - up;
          out[i] += moment * field(e - x[i], n - y[i], (down < 0 ? -1 : 1) * Math.sqrt(down * down + softening));
        }
      }
    });
  };
}
