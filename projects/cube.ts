import { box } from '#engine/geometry/solids';
import { cubicMesh } from '#engine/simulation/synthetic/meshes';
import type { Recipe } from '#engine/simulation/synthetic/recipe';

/** The test of Vatankhah, Renaut and Ardestani (2017), by default at the second of its three noise levels. */
export const cube = (ofReading = 0.02, ofNorm = 0.005): Recipe => ({
  mesh: cubicMesh(20, 20, 10, 50),
  bodies: [box([400, 600], [400, 600], [-250, -50], 1)],
  noise: { ofReading, ofNorm },
});
