// A design's bodies on one mesh, for display and comparison. The simulated readings do not come from this model.
import { PROPERTY_NAMES, type PropertyName } from '#engine/forward/fields/quantities';
import { domainBelow, rockIndex, toWholeMesh } from '#engine/geometry/domain';
import { cellCount, cellsWithin, centresOf, edgesOf, type Mesh } from '#engine/geometry/mesh';
import { rangeOf, type Range } from '#engine/geometry/points';
import type { DesignedBody } from './design';
import { axesOf, extentOf, contains } from './prism-stack';
import type { Simulation } from './simulate';

const CELLS_ACROSS_ALL = 32;
/** Along each axis, shared among the bodies. */
const CELLS_ACROSS_BODIES = { inAll: 72, least: 4, most: 40 };

/** Uniform between the ends of the bodies, and finer across them. */
function widthsOver([low, high]: Range, bodies: readonly Range[]): number[] {
  const { inAll, least, most } = CELLS_ACROSS_BODIES;
  const cells = Math.max(least, Math.min(most, inAll / bodies.length));
  const sliver = 1e-5 * (high - low);
  const ends = [low, ...bodies.flat().filter((end) => end > low && end < high), high]
    .sort((a, b) => a - b)
    .filter((end, i, all) => i === 0 || end - all[i - 1] > sliver);
  return ends.slice(1).flatMap((end, i) => {
    const [length, middle] = [end - ends[i], (end + ends[i]) / 2];
    const finer = bodies.flatMap(([a, b]) => (middle > a && middle < b ? [(b - a) / cells] : []));
    // Cells that grow toward an end of the mesh would be taken for padding, so there are at least two alike.
    const fewest = i === 0 || i === ends.length - 2 ? 2 : 1;
    const count = Math.max(fewest, Math.round(length / Math.min((high - low) / CELLS_ACROSS_ALL, ...finer)));
    return Array<number>(count).fill(length / count);
  });
}

function meshAround({ stations, solids, ground }: Simulation): Mesh {
  const extents = solids.map(extentOf);
  const along = (axis: number) => extents.map((extent) => extent[axis]);
  const plan = [stations.x, stations.y].map((own, axis) => rangeOf([...rangeOf(own), ...along(axis).flat()]));
  const size = Math.max(100, ...plan.map(([low, high]) => high - low));
  const [east, north] = plan.map(([low, high]): Range => {
    const margin = Math.max(size / 50, (size / 4 - (high - low)) / 2);
    return [low - margin, high + margin];
  });
  const levels = rangeOf(stations.x.map((x, i) => ground(x, stations.y[i])));
  const [deepest] = rangeOf([levels[0] - size / 5, ...along(2).flat()]);
  const elevation: Range = [deepest - (levels[1] - deepest) / 4, levels[1]];
  return {
    origin: [east[0], north[0], elevation[1]],
    dx: widthsOver(east, along(0)),
    dy: widthsOver(north, along(1)),
    dz: widthsOver(elevation, along(2)).reverse(),
  };
}

/** A cell takes the values of the bodies that hold its centre. NaN is air. */
export function modelOfBodies(bodies: readonly DesignedBody[], simulation: Simulation) {
  const mesh = meshAround(simulation);
  const domain = domainBelow(mesh, simulation.ground);
  const { east, north, elevation } = centresOf(mesh);
  const edges = Object.values(edgesOf(mesh)) as Float64Array[];
  const rock = { density: new Float32Array(domain.count), susceptibility: new Float32Array(domain.count) };
  simulation.solids.forEach((solid, place) => {
    const { toLocal } = axesOf(solid);
    const [columns, rows, layers] = extentOf(solid).map((range, axis) => cellsWithin(edges[axis], ...range));
    for (let k = layers[0]; k < layers[1]; k++) {
      const level = {
        ...solid,
        prisms: solid.prisms.filter(([, , [base, top]]) => elevation[k] >= base && elevation[k] < top),
      };
      for (let j = rows[0]; j < rows[1]; j++) {
        for (let i = columns[0]; i < columns[1]; i++) {
          const cell = rockIndex(domain, i, j, k);
          if (cell < 0 || !contains(level, ...toLocal(east[i], north[j]), elevation[k])) continue;
          for (const property of PROPERTY_NAMES) rock[property][cell] += bodies[place][property];
        }
      }
    }
  });
  const whole = (property: PropertyName) => toWholeMesh(domain, rock[property], new Float32Array(cellCount(mesh)));
  return { mesh, values: { density: whole('density'), susceptibility: whole('susceptibility') } };
}
