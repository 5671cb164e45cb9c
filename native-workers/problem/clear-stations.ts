// A staircase of cells does not follow the ground, so some surface stations lie inside it. Gravity is continuous there,
// but gradients and magnetic fields jump at faces and diverge on edges. Lifting a station would change the field of
// every body at it, so the stations stay where they were, and the cells that reach above them are cut out.
import { counted } from '#engine/base/wording';
import { hasSecondDerivatives } from '#engine/forward/fields/field-kernel';
import { rockIndex } from '#engine/geometry/domain';
import { cellAt, edgesOf } from '#engine/geometry/mesh';
import type { Problem } from './problem';

/** In metres. A station less than this far below a cell's top is on it, to within rounding. */
const ON_FACE = 1e-3;
/** A neighbouring column is cut too if a station lies within this share of its own column's width from it. */
const MARGIN = 0.1;

type Cells = Pick<Problem, 'known' | 'cellBounds'>;

export function clearStations(
  problem: Cells & Pick<Problem, 'domain' | 'blocks' | 'stations' | 'bounds'>,
  inHole: Float64Array,
  notes: string[],
): Cells & Pick<Problem, 'stations'> {
  const { domain, blocks, bounds } = problem;
  const { dx, dy, dz } = domain.mesh;
  const { east, north, elevation } = edgesOf(domain.mesh);
  const [{ x, y }, z] = [problem.stations, problem.stations.z.slice()];
  const columnsNear = (edges: ArrayLike<number>, widths: readonly number[], at: number) => {
    const margin = MARGIN * widths[cellAt(edges, at)];
    const isOver = at > edges[0] - margin && at < edges[widths.length] + margin;
    return isOver ? new Set([cellAt(edges, at - margin), cellAt(edges, at + margin)]) : [];
  };
  const cut = new Set<number>();
  for (const { start, end } of blocks.filter(({ kernels }) => hasSecondDerivatives(kernels[0]))) {
    for (let row = start; row < end; row++) {
      if (inHole[row]) continue;
      for (const j of columnsNear(north, dy, y[row])) {
        for (const i of columnsNear(east, dx, x[row])) {
          for (let k = domain.topLayers[j * dx.length + i]; k < dz.length && elevation[k] > z[row]; k++) {
            if (elevation[k] - z[row] < ON_FACE) z[row] = elevation[k];
            else cut.add(rockIndex(domain, i, j, k));
          }
        }
      }
    }
  }
  const stations = { x, y, z };
  if (cut.size === 0) return { stations };

  const filled = (value: number) => new Float64Array(domain.count).fill(value);
  const { known, cellBounds = { lower: filled(bounds[0]), upper: filled(bounds[1]) } } = problem;
  for (const cell of cut) {
    cellBounds.lower[cell] = cellBounds.upper[cell] = 0;
    if (known) known[cell] = NaN;
  }
  notes.push(
    `The stations keep their heights, and the ${counted(cut.size, 'top cell')} that would hold or touch one are cut out: they stay at zero.`,
  );
  return { stations, cellBounds };
}
