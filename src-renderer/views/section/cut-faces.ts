import type { SectionLine } from '#main/figures/section-line';
import type { Path, SpacePoint } from '#window/state/overlays';

/** The segments along which one leg of a section cuts a planar polygon. */
function cutsOf(ring: readonly SpacePoint[], { from, east, north, span }: SectionLine['legs'][number]) {
  const local = ring.map(([x, y, z]) => {
    const [dx, dy] = [x - from[0], y - from[1]];
    return { along: dx * east + dy * north, across: dx * north - dy * east, z };
  });
  const crossings = local.slice(1).flatMap((b, i) => {
    const a = local[i];
    if (a.across > 0 === b.across > 0) return [];
    const share = a.across / (a.across - b.across);
    return [{ along: a.along + share * (b.along - a.along), z: a.z + share * (b.z - a.z) }];
  });
  // The crossings lie on one line, which may be vertical, and enter and leave the polygon in turn.
  const spread = (key: 'along' | 'z') => Math.max(...crossings.map((one) => Math.abs(one[key] - crossings[0][key])));
  const key = spread('along') > spread('z') ? 'along' : 'z';
  crossings.sort((a, b) => a[key] - b[key]);
  return crossings.flatMap((a, i) => {
    const b = crossings[i + 1];
    if (i % 2 === 1 || Math.max(a.along, b.along) < 0 || Math.min(a.along, b.along) > span) return [];
    const ends = [a, b].map(({ along, z }): SpacePoint => {
      const within = Math.min(span, Math.max(0, along));
      const rise = within === along ? 0 : ((within - along) * (b.z - a.z)) / (b.along - a.along);
      return [from[0] + within * east, from[1] + within * north, z + rise];
    });
    return [ends];
  });
}

/** The paths as a section shows them, with each face as the lines along which it is cut. */
export const cutFaces = (paths: readonly Path[], { legs }: SectionLine): Path[] =>
  paths.flatMap((path) =>
    path.isFace ? legs.flatMap((leg) => cutsOf(path.points, leg)).map((points) => ({ ...path, points })) : path,
  );
