// The nodes of a level within a circle, in axes across and along the field's own strike there.
import { meanOf } from '#engine/base/statistics';
import { dot } from '#engine/numerics/linalg/vectors';
import type { Level, Noise } from './levels';

const NODES_PER_RADIUS = 7;
/** A source is linear if the gradient varies less than this along its strike, relative to across it. */
const LINEAR = 0.42;

export type Window = ReturnType<typeof windowAt>;

export function windowAt(level: Level, centre: readonly [number, number], radius: number, noise: Noise) {
  const { origin, cell, columns, rows } = level;
  const stride = Math.max(1, Math.round(radius / (NODES_PER_RADIUS * cell)));
  const [column, row] = [0, 1].map((axis) => Math.round((centre[axis] - origin[axis]) / cell));
  const reach = stride * Math.ceil(radius / (stride * cell));
  const [nodes, x, y] = [[], [], []] as number[][];
  for (let j = row - reach; j <= row + reach; j += stride) {
    for (let i = column - reach; i <= column + reach; i += stride) {
      const [east, north] = [origin[0] + i * cell - centre[0], origin[1] + j * cell - centre[1]];
      if (east ** 2 + north ** 2 > radius ** 2 || i < 0 || j < 0 || i >= columns || j >= rows) continue;
      nodes.push(j * columns + i);
      x.push(east);
      y.push(north);
    }
  }
  function sampled(name: Parameters<Level['grid']>[0]) {
    const [grid, values] = [level.grid(name), new Float64Array(nodes.length)];
    for (let i = 0; i < values.length; i++) values[i] = grid[nodes[i]];
    return values;
  }

  // The principal axes of the horizontal gradient, about its mean, which a regional field would shift.
  const gradient = [sampled('east'), sampled('north')];
  const [east, north] = gradient.map((values) => {
    const mean = meanOf(values);
    return values.map((value) => value - mean);
  });
  const [sum, difference, product] = [
    dot(east, east) + dot(north, north),
    dot(east, east) - dot(north, north),
    2 * dot(east, north),
  ];
  const [angle, spread] = [Math.atan2(product, difference) / 2, Math.hypot(product, difference)];
  const roundness = Math.sqrt(Math.max(0, sum - spread) / (sum + spread));
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const turned = ([e, n]: readonly Float64Array[]) =>
    [e.map((value, i) => value * cos + n[i] * sin), n.map((value, i) => value * cos - e[i] * sin)] as const;
  return {
    radius,
    noise,
    /** In m², that each node stands for. */
    nodeArea: (stride * cell) ** 2,
    roundness,
    isLinear: roundness < LINEAR,
    /** In radians clockwise from north. */
    strike: -angle,
    /** Of each node from the centre, across and along the strike. */
    offsets: turned([Float64Array.from(x), Float64Array.from(y)]),
    gradient: turned(gradient),
    sampled,
    turned,
    toMap: (across: number, along: number) =>
      [centre[0] + across * cos - along * sin, centre[1] + across * sin + along * cos] as const,
  };
}
