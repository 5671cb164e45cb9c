// Exact prisms over a tensor mesh. Neighbouring cells share corners, so the corner function is taken once per node.
import { cornerColumn } from './field';
import { doubleAt, intAt } from './lanes';

/**
 * The field of a model at one station, in 64 bits. `lines` lists the vertical node lines that matter, as
 * (east index, north index, first level, count); `weights` holds their nodes' triple differences of the model.
 */
export function sumPrisms(
  station: i32,
  thread: i32,
  field: usize,
  stations: usize,
  eastEdges: usize,
  northEdges: usize,
  elevations: usize,
  lines: usize,
  lineCount: i32,
  weights: usize,
  scratch: usize,
  out: usize,
): void {
  const corners = <usize>intAt(scratch, thread);
  const position = stations + <usize>station * 24;
  let total: f64 = 0;
  for (let line = lines; line < lines + <usize>lineCount * 16; line += 16) {
    const count = intAt(line, 3);
    const east = doubleAt(eastEdges, intAt(line, 0)) - doubleAt(position, 0);
    const north = doubleAt(northEdges, intAt(line, 1)) - doubleAt(position, 1);
    cornerColumn(field, east, north, doubleAt(position, 2), elevations + <usize>intAt(line, 2) * 8, count, corners);
    let sum: f64 = 0;
    for (let k = 0; k < count; k++) sum += doubleAt(corners, k) * doubleAt(weights, k);
    total += sum;
    weights += <usize>count * 8;
  }
  store<f64>(out + <usize>station * 8, total);
}

/** One station's sensitivity to every cell at or below its column's `topLayers` entry, as 32-bit floats. */
export function prismRow(
  station: i32,
  thread: i32,
  field: usize,
  stations: usize,
  eastEdges: usize,
  northEdges: usize,
  elevations: usize,
  nx: i32,
  ny: i32,
  nz: i32,
  topLayers: usize,
  scratch: usize,
  rows: usize,
  rowBytes: usize,
): void {
  const position = stations + <usize>station * 24;
  const lineBytes = <usize>(nz + 2) * 8;
  let south = <usize>intAt(scratch, thread);
  let north = south + <usize>(nx + 1) * lineBytes;
  let out = rows + <usize>station * rowBytes;
  for (let j = 0; j <= ny; j++) {
    const y = doubleAt(northEdges, j) - doubleAt(position, 1);
    for (let i = 0; i <= nx; i++) {
      const x = doubleAt(eastEdges, i) - doubleAt(position, 0);
      cornerColumn(field, x, y, doubleAt(position, 2), elevations, nz + 1, north + <usize>i * lineBytes);
    }
    for (let i = 0; j > 0 && i < nx; i++) {
      const southWest = south + <usize>i * lineBytes;
      const northWest = north + <usize>i * lineBytes;
      const top = intAt(topLayers, (j - 1) * nx + i);
      let above = inline.always(planDifference(southWest, northWest, lineBytes, top));
      for (let k = top + 1; k <= nz; k++, out += 4) {
        const below = inline.always(planDifference(southWest, northWest, lineBytes, k));
        store<f32>(out, <f32>(below - above));
        above = below;
      }
    }
    const spare = south;
    south = north;
    north = spare;
  }
}

/** The double difference, east and north, of the corner function at one level. */
export function planDifference(southWest: usize, northWest: usize, lineBytes: usize, level: i32): f64 {
  const northSide = doubleAt(northWest + lineBytes, level) - doubleAt(northWest, level);
  return northSide - (doubleAt(southWest + lineBytes, level) - doubleAt(southWest, level));
}
