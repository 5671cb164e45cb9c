import { forEachCell, type Domain } from './domain';
import { centresOf, edgesOf } from './mesh';

/** The depth of each cell's centre below the top of its column's rock, in metres. */
export function cellDepths(domain: Domain): Float32Array {
  const [tops, centres] = [edgesOf(domain.mesh).elevation, centresOf(domain.mesh).elevation];
  const columns = domain.mesh.dx.length;
  const depths = new Float32Array(domain.count);
  forEachCell(domain, (cell, i, j, k) => (depths[cell] = tops[domain.topLayers[j * columns + i]] - centres[k]));
  return depths;
}

/** Each cell's volume, in units of the smallest that the mesh can have. */
export function relativeVolumes(domain: Domain): Float32Array {
  const { dx, dy, dz } = domain.mesh;
  const least = Math.min(...dx) * Math.min(...dy) * Math.min(...dz);
  const volumes = new Float32Array(domain.count);
  forEachCell(domain, (cell, i, j, k) => (volumes[cell] = (dx[i] * dy[j] * dz[k]) / least));
  return volumes;
}

/** Σ m²·V·depth / Σ m²·V in metres, over cells of value m and volume V. Zero for an empty model. */
export function meanDepthOf(domain: Domain, model: Float32Array): number {
  const [depths, volumes] = [cellDepths(domain), relativeVolumes(domain)];
  let [weight, depth] = [0, 0];
  for (let cell = 0; cell < model.length; cell++) {
    weight += model[cell] ** 2 * volumes[cell];
    depth += model[cell] ** 2 * volumes[cell] * depths[cell];
  }
  return depth / weight || 0;
}
