import { DEGREE } from '#engine/base/angles';
import { centresOf, type Mesh } from '#engine/geometry/mesh';
import { frameOf } from '#engine/geometry/mesh-frame';

/**
 * Easting, northing and elevation of each point of a trace on the map, and then the dip in degrees, which is to the
 * right on the way from the first point to the last. The surface is the trace swept up and down that dip.
 */
export type Fault = readonly number[];

/** Says whether the line from the centre of cell (i, j, k) to that of cell (toI, toJ, toK) crosses a fault. */
export type Crossing = (i: number, j: number, k: number, toI: number, toJ: number, toK: number) => boolean;

export function crossingOf(fault: Fault, mesh: Mesh): Crossing {
  const { east, north, elevation } = centresOf(mesh);
  const trace = Array.from({ length: (fault.length - 1) / 3 }, (_, point) => [
    ...frameOf(mesh).toMesh(fault[3 * point], fault[3 * point + 1]),
    fault[3 * point + 2],
  ]);
  const [first, last] = [trace[0], trace[trace.length - 1]];
  const run = 1 / (Math.tan(fault[fault.length - 1] * DEGREE) * Math.hypot(last[0] - first[0], last[1] - first[1]));
  // Projecting down the dip to elevation zero reduces the test to the intersection of segments in a plane.
  const [shiftEast, shiftNorth] = [run * (last[1] - first[1]), run * (first[0] - last[0])];
  const xs = trace.map(([x, , z]) => x + z * shiftEast);
  const ys = trace.map(([, y, z]) => y + z * shiftNorth);

  return (i, j, k, toI, toJ, toK) => {
    const x = east[i] + elevation[k] * shiftEast;
    const y = north[j] + elevation[k] * shiftNorth;
    const toX = east[toI] + elevation[toK] * shiftEast;
    const toY = north[toJ] + elevation[toK] * shiftNorth;
    for (let end = 1; end < xs.length; end++) {
      const from = end - 1;
      if (
        isLeft(xs[from], ys[from], xs[end], ys[end], x, y) !== isLeft(xs[from], ys[from], xs[end], ys[end], toX, toY) &&
        isLeft(x, y, toX, toY, xs[from], ys[from]) !== isLeft(x, y, toX, toY, xs[end], ys[end])
      )
        return true;
    }
    return false;
  };
}

function isLeft(fromX: number, fromY: number, toX: number, toY: number, x: number, y: number): boolean {
  return (toX - fromX) * (y - fromY) > (toY - fromY) * (x - fromX);
}

export function cutsMesh(fault: Fault, mesh: Mesh): boolean {
  const crosses = crossingOf(fault, mesh);
  return mesh.dz.some((_, k) =>
    mesh.dy.some((_, j) =>
      mesh.dx.some((_, i) => (i > 0 && crosses(i - 1, j, k, i, j, k)) || (j > 0 && crosses(i, j - 1, k, i, j, k))),
    ),
  );
}
