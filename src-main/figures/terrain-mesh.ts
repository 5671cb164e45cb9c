import type { Surface } from '#engine/geometry/surface';
import type { Extent } from './mesh-window';

const NODES = 121;

/** The ground over an extent, as triangles about an origin, with each node's normal and its place in a picture of the extent. */
export function terrainMesh(ground: Surface, [east, north]: Extent, origin: readonly number[]) {
  const [stepX, stepY] = [east, north].map(([low, high]) => (high - low) / (NODES - 1));
  const nodes = new Float32Array(3 * NODES ** 2);
  const triangles: number[] = [];
  for (let node = 0; node < NODES ** 2; node++) {
    const [i, j] = [node % NODES, Math.floor(node / NODES)];
    const [x, y] = [east[0] + i * stepX, north[0] + j * stepY];
    nodes.set([x - origin[0], y - origin[1], ground(x, y) - origin[2]], 3 * node);
    if (i > 0 && j > 0) triangles.push(node - NODES - 1, node - NODES, node, node - NODES - 1, node, node - 1);
  }
  const normals = new Float32Array(nodes.length);
  const within = (index: number) => Math.min(NODES - 1, Math.max(0, index));
  const height = (i: number, j: number) => nodes[3 * (within(j) * NODES + within(i)) + 2];
  for (let node = 0; node < NODES ** 2; node++) {
    const [i, j] = [node % NODES, Math.floor(node / NODES)];
    const normal = [(height(i - 1, j) - height(i + 1, j)) / stepX, (height(i, j - 1) - height(i, j + 1)) / stepY, 2];
    normals.set(
      normal.map((part) => part / Math.hypot(...normal)),
      3 * node,
    );
  }
  const places = new Float32Array(2 * NODES ** 2).map(
    (_, at) => (at & 1 ? Math.floor((at >> 1) / NODES) : (at >> 1) % NODES) / (NODES - 1),
  );
  return { nodes, normals, triangles, places };
}
