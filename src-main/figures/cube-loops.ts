// The cases of marching cubes. Bits 0, 1 and 2 of a corner's number are set at its east, north and lower end.

/** An edge of a cube that a surface crosses, and the face over which the surface's outline goes on from it. */
export interface Crossing {
  readonly inside: number;
  readonly outside: number;
  readonly axis: number;
  /** A bit for each of the face's corners. */
  readonly face: number;
  readonly faceAxis: number;
}

/** Corners of the west, east, south, north, upper and lower faces, anticlockwise from outside. */
export const FACES = [
  [0, 2, 6, 4],
  [1, 5, 7, 3],
  [0, 4, 5, 1],
  [2, 3, 7, 6],
  [0, 1, 3, 2],
  [4, 6, 7, 5],
];

/** Corners that meet only across a diagonal stay apart, on both sides of a face alike, which keeps surfaces closed. */
function loopsOf(insideCorners: number): Crossing[][] {
  const isInside = (corner: number) => Boolean((insideCorners >> corner) & 1);
  const links = new Map<number, { crossing: Crossing; next: number }>();
  FACES.forEach((corners, side) => {
    const face = corners.reduce((bits, corner) => bits | (1 << corner), 0);
    corners.forEach((outside, at) => {
      const inside = corners[(at + 1) % 4];
      if (isInside(outside) || !isInside(inside)) return;
      let last = at + 1;
      while (isInside(corners[(last + 1) % 4])) last++;
      links.set(8 * inside + outside, {
        crossing: { inside, outside, axis: (inside ^ outside) >> 1, face, faceAxis: side >> 1 },
        next: 8 * corners[last % 4] + corners[(last + 1) % 4],
      });
    });
  });
  const loops: Crossing[][] = [];
  for (const start of links.keys()) {
    const loop: Crossing[] = [];
    for (let edge = start, link; (link = links.get(edge)); edge = link.next) {
      loop.push(link.crossing);
      links.delete(edge);
    }
    loops.push(loop);
  }
  return loops;
}

/** For each set of inside corners, as bits, the outlines of the surface, anticlockwise from outside the body. */
export const CUBE_LOOPS = Array.from({ length: 256 }, (_, insideCorners) => loopsOf(insideCorners));
