type Point = readonly [number, number];

/** The indices, in order, of the points that keep a path within `tolerance` of itself (Douglas and Peucker 1973). */
export function simplified(points: readonly Point[], tolerance: number): number[] {
  const kept = new Set([0, points.length - 1]);
  const spans = [[0, points.length - 1]];
  for (let span = spans.pop(); span; span = spans.pop()) {
    const [first, last] = span;
    const [[x0, y0], [x1, y1]] = [points[first], points[last]];
    const [dx, dy] = [x1 - x0, y1 - y0];
    let [farthest, greatest] = [-1, tolerance];
    for (let i = first + 1; i < last; i++) {
      const [x, y] = [points[i][0] - x0, points[i][1] - y0];
      const share = Math.min(1, Math.max(0, (x * dx + y * dy) / (dx * dx + dy * dy) || 0));
      const distance = Math.hypot(x - share * dx, y - share * dy);
      if (distance > greatest) [farthest, greatest] = [i, distance];
    }
    if (farthest < 0) continue;
    kept.add(farthest);
    spans.push([first, farthest], [farthest, last]);
  }
  return [...kept].sort((a, b) => a - b);
}
