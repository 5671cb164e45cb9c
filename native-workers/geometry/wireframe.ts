import { cellsWithin, centresOf, edgesOf, type Mesh } from './mesh';
import { intoFrame } from './mesh-frame';
import { pickPoints, type Points } from './points';

/** A surface of triangles. */
export interface Wireframe {
  readonly vertices: Points;
  /** Three indices into `vertices` for each triangle. */
  readonly triangles: Float64Array;
}

/** With the vertices that lie within a tenth of a millimetre joined, and no triangle that has a corner twice. */
export function welded({ vertices, triangles }: Wireframe): Wireframe {
  const { x, y, z } = vertices;
  const places = new Map<string, number>();
  const sources: number[] = [];
  const placeOf = (vertex: number) => {
    const key = `${Math.round(1e4 * x[vertex])} ${Math.round(1e4 * y[vertex])} ${Math.round(1e4 * z[vertex])}`;
    if (!places.has(key)) places.set(key, sources.push(vertex) - 1);
    return places.get(key)!;
  };
  const kept: number[] = [];
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = triangles.slice(at, at + 3).map(placeOf);
    if (a !== b && b !== c && c !== a) kept.push(a, b, c);
  }
  return { vertices: pickPoints(vertices, sources), triangles: Float64Array.from(kept) };
}

/** The edges of a welded wireframe that an odd number of triangles share. A closed one has none. */
export function countOpenEdges({ vertices, triangles }: Wireframe): number {
  const edges = triangles
    .map((a, at) => {
      const b = triangles[at % 3 === 2 ? at - 2 : at + 1];
      return Math.min(a, b) * vertices.x.length + Math.max(a, b);
    })
    .sort();
  let open = 0;
  for (let at = 0; at < edges.length; at++) {
    if (edges[at] === edges[at + 1]) at++;
    else open++;
  }
  return open;
}

/** For each column of a mesh, with east fastest, the elevations at which the wireframe crosses its centre line. */
export function crossingsOf({ vertices, triangles }: Wireframe, mesh: Mesh): (number[] | undefined)[] {
  const { x, y, z } = intoFrame(mesh, vertices);
  const [edges, centres] = [edgesOf(mesh), centresOf(mesh)];
  const crossings = new Array<number[] | undefined>(mesh.dx.length * mesh.dy.length);
  for (let at = 0; at < triangles.length; at += 3) {
    const [a, b, c] = triangles.subarray(at, at + 3);
    const [west, east] = cellsWithin(edges.east, Math.min(x[a], x[b], x[c]), Math.max(x[a], x[b], x[c]));
    const [south, north] = cellsWithin(edges.north, Math.min(y[a], y[b], y[c]), Math.max(y[a], y[b], y[c]));
    for (let j = south; j < north; j++) {
      for (let i = west; i < east; i++) {
        // Slightly off the centre, so that a line through an edge meets one of its two triangles and not both.
        const [u, v] = [centres.east[i] + 1.234567e-5, centres.north[j] + 0.7654321e-5];
        const signedArea = (p: number, q: number) => (x[p] - u) * (y[q] - v) - (x[q] - u) * (y[p] - v);
        const [ofA, ofB, ofC] = [signedArea(b, c), signedArea(c, a), signedArea(a, b)];
        if (ofA * ofB > 0 && ofB * ofC > 0)
          (crossings[j * mesh.dx.length + i] ??= []).push((ofA * z[a] + ofB * z[b] + ofC * z[c]) / (ofA + ofB + ofC));
      }
    }
  }
  return crossings;
}
