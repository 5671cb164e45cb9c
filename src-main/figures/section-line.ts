import type { PlanPoint } from '#engine/geometry/mesh-frame';

/** A polyline on the map, measured by distance from its start. */
export function lineThrough(vertices: readonly PlanPoint[]) {
  let length = 0;
  const legs = vertices.slice(1).flatMap((to, i) => {
    const from = vertices[i];
    const span = Math.hypot(to[0] - from[0], to[1] - from[1]);
    if (span === 0) return [];
    length += span;
    return [{ from, to, start: length - span, span, east: (to[0] - from[0]) / span, north: (to[1] - from[1]) / span }];
  });

  const legAt = (distance: number) => legs.findLast((leg) => leg.start <= distance) ?? legs[0];

  return {
    vertices,
    legs,
    length,
    legAt,

    pointAt(distance: number): PlanPoint {
      const { from, start, east, north } = legAt(distance);
      return [from[0] + (distance - start) * east, from[1] + (distance - start) * north];
    },

    /** The distance along the line of its nearest point to a place, and how far off it that place is. */
    nearest(x: number, y: number): { distance: number; offset: number } {
      const best = { distance: 0, offset: Infinity };
      for (const { from, start, span, east, north } of legs) {
        const along = Math.min(span, Math.max(0, (x - from[0]) * east + (y - from[1]) * north));
        const offset = Math.sqrt((x - from[0] - along * east) ** 2 + (y - from[1] - along * north) ** 2);
        if (offset >= best.offset) continue;
        best.distance = start + along;
        best.offset = offset;
      }
      return best;
    },

    /** Moved to its left, which is away from one who sees it drawn from left to right. */
    shifted(metres: number): PlanPoint[] {
      const [first, last] = [vertices[0], vertices.at(-1)!];
      const chord = Math.hypot(last[0] - first[0], last[1] - first[1]);
      const [east, north] =
        chord > 0 ? [(last[0] - first[0]) / chord, (last[1] - first[1]) / chord] : [legs[0].east, legs[0].north];
      return vertices.map(([x, y]) => [x - metres * north, y + metres * east]);
    },
  };
}

export type SectionLine = ReturnType<typeof lineThrough>;

/** Degrees clockwise from grid north. */
export const bearingOf = (from: PlanPoint, to: PlanPoint) =>
  ((Math.atan2(to[0] - from[0], to[1] - from[1]) * 180) / Math.PI + 360) % 360;

export const compassPoint = (bearing: number) =>
  ['N', 'NE', 'E', 'SE', 'S', 'SW', 'W', 'NW'][Math.round(bearing / 45) % 8];
