// The closed-form field of a uniform polyhedron (Werner and Scheeres 1997). With U = ∫dV/r, and for each face its outward
// normal n, its solid angle ω, and for each of its edges the outward normal in the face m and L = ln((a + b + e)/(a + b − e)):
// ∇U = −Σ n·(Σ (m·r)·L − (n·r)·ω),  ∇∇U = Σ n ⊗ (Σ m·L − n·ω)
// r runs from the station to the edge or face, a and b are the distances to an edge's ends, and e is its length.
import type { Points } from '#engine/geometry/points';
import { cross, dot3, minus, unit, type Solid } from '#engine/geometry/convex-solid';

/** For each station in turn, the nine derivatives that a `FieldKernel` weighs, along east, north and down. */
export type Derivatives = Float64Array;

/** Keeps L finite for a station on an edge. In metres. */
const EDGE_CLEARANCE = 1e-9;

/** For each face: Σ m·L − n·ω east, north and up, which is the field of a unit charge on it; the bracket in ∇U; and ω. */
export const FACE_TERMS = 5;

/** The faces' normals, and their terms at a station, in an array that the next call writes over. */
export function faceIntegrals({ vertices, faces }: Solid) {
  const edgeNumbers = new Map<number, number>();
  const [ends, lengths, sides, normals] = [[], [], [], []] as number[][];
  for (const face of faces) {
    const [a, b, c] = face.map((corner) => vertices[corner]);
    const normal = unit(cross(minus(b, a), minus(c, a)));
    normals.push(...normal);
    face.forEach((from, i) => {
      const to = face[(i + 1) % face.length];
      const [key, along] = [
        Math.min(from, to) * vertices.length + Math.max(from, to),
        minus(vertices[to], vertices[from]),
      ];
      if (!edgeNumbers.has(key)) {
        edgeNumbers.set(key, lengths.push(Math.sqrt(dot3(along, along))) - 1);
        ends.push(from, to);
      }
      sides.push(edgeNumbers.get(key)!, ...unit(cross(along, normal)));
    });
  }

  const corners = Float64Array.from(vertices.flat());
  const [e, n, u, r] = Array.from({ length: 4 }, () => new Float64Array(vertices.length));
  const [logarithms, out] = [new Float64Array(lengths.length), new Float64Array(FACE_TERMS * faces.length)];
  function termsAt({ x, y, z }: Points, station: number): Float64Array {
    for (let v = 0; v < r.length; v++) {
      e[v] = corners[3 * v] - x[station];
      n[v] = corners[3 * v + 1] - y[station];
      u[v] = corners[3 * v + 2] - z[station];
      r[v] = Math.sqrt(e[v] * e[v] + n[v] * n[v] + u[v] * u[v]);
    }
    for (let edge = 0; edge < lengths.length; edge++) {
      const sum = r[ends[2 * edge]] + r[ends[2 * edge + 1]];
      logarithms[edge] = Math.log((sum + lengths[edge]) / Math.max(EDGE_CLEARANCE, sum - lengths[edge]));
    }
    for (let f = 0, side = 0, at = 0; f < faces.length; f++, at += FACE_TERMS) {
      const face = faces[f];
      const a = face[0];
      let me = 0,
        mn = 0,
        mu = 0,
        reach = 0,
        cos = 1,
        sin = 0;
      for (let i = 0; i < face.length; i++, side += 4) {
        const b = face[i];
        const logarithm = logarithms[sides[side]];
        me += sides[side + 1] * logarithm;
        mn += sides[side + 2] * logarithm;
        mu += sides[side + 3] * logarithm;
        reach += (sides[side + 1] * e[b] + sides[side + 2] * n[b] + sides[side + 3] * u[b]) * logarithm;
        if (i < 2) continue;
        // Half a triangle's solid angle (van Oosterom and Strackee 1983). They are summed by a complex product.
        const c = face[i - 1];
        const rise =
          e[a] * (n[c] * u[b] - u[c] * n[b]) + n[a] * (u[c] * e[b] - e[c] * u[b]) + u[a] * (e[c] * n[b] - n[c] * e[b]);
        const run =
          r[a] * (r[b] * r[c] + e[b] * e[c] + n[b] * n[c] + u[b] * u[c]) +
          r[b] * (e[a] * e[c] + n[a] * n[c] + u[a] * u[c]) +
          r[c] * (e[a] * e[b] + n[a] * n[b] + u[a] * u[b]);
        const size = Math.abs(run) + Math.abs(rise) || 1;
        const turned = (cos * run - sin * rise) / size;
        sin = (sin * run + cos * rise) / size;
        cos = turned;
      }
      const angle = 2 * Math.atan2(sin, cos);
      const ne = normals[3 * f],
        nn = normals[3 * f + 1],
        nu = normals[3 * f + 2];
      out[at] = me - ne * angle;
      out[at + 1] = mn - nn * angle;
      out[at + 2] = mu - nu * angle;
      out[at + 3] = reach - (ne * e[a] + nn * n[a] + nu * u[a]) * angle;
      out[at + 4] = angle;
    }
    return out;
  }
  return { normals, termsAt };
}

export function polyhedronDerivatives(solid: Solid, stations: Points): Derivatives {
  const [{ normals, termsAt }, out] = [faceIntegrals(solid), new Float64Array(9 * stations.x.length)];
  for (let station = 0, at = 0; at < out.length; station++, at += 9) {
    const terms = termsAt(stations, station);
    for (let f = 0, from = 0; from < terms.length; f += 3, from += FACE_TERMS) {
      const ne = normals[f],
        nn = normals[f + 1],
        nu = normals[f + 2],
        me = terms[from],
        mn = terms[from + 1],
        mu = terms[from + 2],
        reach = terms[from + 3];
      out[at] -= ne * reach;
      out[at + 1] -= nn * reach;
      out[at + 2] += nu * reach;
      out[at + 3] += ne * me;
      out[at + 4] += ne * mn;
      out[at + 5] -= ne * mu;
      out[at + 6] += nn * mn;
      out[at + 7] -= nn * mu;
      out[at + 8] += nu * mu;
    }
  }
  return out;
}
