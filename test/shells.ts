export const cornersOf = ({ positions, triangles }, triangle) =>
  [0, 1, 2].map((corner) => [...positions.subarray(3 * triangles[3 * triangle + corner]).subarray(0, 3)]);

/** Positive if the triangles face outward. */
export function enclosedVolume(shell) {
  let volume = 0;
  for (let triangle = 0; triangle < shell.triangles.length / 3; triangle++) {
    const [a, b, c] = cornersOf(shell, triangle).map((corner) => corner.map((x, axis) => x - shell.positions[axis]));
    for (let axis = 0; axis < 3; axis++) {
      volume += (a[axis] * (b[(axis + 1) % 3] * c[(axis + 2) % 3] - b[(axis + 2) % 3] * c[(axis + 1) % 3])) / 6;
    }
  }
  return volume;
}

/** Every edge is run once each way. */
export function isClosed({ triangles }) {
  const edges = Array.from(triangles, (from, at) => [from, triangles[at % 3 === 2 ? at - 2 : at + 1]]);
  const names = new Set(edges.map(String));
  return names.size === edges.length && edges.every(([from, to]) => names.has(`${to},${from}`));
}
