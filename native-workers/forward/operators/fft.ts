// The sensitivity as a convolution. With stations on a level grid over uniform columns, a cell's field depends only on
// its offset from the station, so d = Σ kernel ∗ model over the layers: one 2-D FFT for each, padded so that nothing
// wraps around.
import { domainBelow, forEachCell } from '#engine/geometry/domain';
import { latticeWithStep } from '#engine/geometry/lattice';
import { pointsFrom, spanOf } from '#engine/geometry/points';
import { fastLength } from '#engine/numerics/fft';
import type { Arena } from '#engine/numerics/simd/arena';
import type { Pool } from '#engine/numerics/simd/pool';
import { fillPrismRows } from './prism-rows';
import {
  SECONDS_PER_CELL,
  SECONDS_PER_CORNER,
  type Layout,
  type OperatorDesign,
  type Sensitivity,
} from './sensitivity';
import { slotMover } from './slots';

/** Layers in one transform: four in the real lanes and four in the imaginary ones. */
const GROUP = 8;
const SECONDS_PER_BUTTERFLY = 0.7e-9;
const MAX_BYTES = 3.5 * 2 ** 30;

/** `offsets` counts those between a cell and a station. At the transform's `length`, none wraps around. */
function axisOf(widths: readonly number[], coordinates: Float64Array) {
  const lattice = latticeWithStep(coordinates, widths[0]);
  if (!lattice) return undefined;
  const offsets = widths.length + lattice.count - 1;
  return { cells: widths.length, lattice, offsets, length: fastLength(offsets) };
}

function transformSizesOf({ domain: { mesh }, stations }: Layout) {
  if ([mesh.dx, mesh.dy].some((widths) => spanOf(widths) > 1e-9 * widths[0])) {
    return 'the columns of the mesh differ in width';
  }
  if (spanOf(stations.z) > 1e-5 * Math.min(mesh.dx[0], mesh.dz[0])) return 'the stations are not level';
  const [east, north] = [axisOf(mesh.dx, stations.x), axisOf(mesh.dy, stations.y)];
  if (!east || !north) return 'the stations are not on a grid whose spacing is a whole number of cells';
  const groups = Math.ceil(mesh.dz.length / GROUP);
  const planeBytes = 4 * GROUP * east.length * north.length;
  const bytes = planeBytes * (3 * groups + 3);
  return bytes > MAX_BYTES ? 'the grid is too large for it' : { east, north, groups, bytes };
}

type Axis = NonNullable<ReturnType<typeof axisOf>>;
type TransformSizes = Exclude<ReturnType<typeof transformSizesOf>, string>;

function requireTransformSizes(layout: Layout): TransformSizes {
  const sizes = transformSizesOf(layout);
  if (typeof sizes === 'string') throw new Error(`No FFT operator: ${sizes}.`);
  return sizes;
}

function planFor(arena: Arena, length: number) {
  const plan = arena.array(Float32Array, 2 + 2 * length);
  new Int32Array(plan.buffer, plan.byteOffset, 1)[0] = length;
  for (let k = 0; k < length; k++) {
    plan.set([Math.cos((2 * Math.PI * k) / length), -Math.sin((2 * Math.PI * k) / length)], 2 + 2 * k);
  }
  return plan.byteOffset;
}

/** The field of one cell of each layer at every offset: the last station's row of a mesh widened to hold them. */
function fieldByOffset(
  pool: Pool,
  arena: Arena,
  { kernel, domain, stations }: Layout,
  { east, north }: TransformSizes,
) {
  const widened = ({ offsets, lattice }: Axis) => Array<number>(offsets).fill(lattice.step);
  const last = ({ lattice }: Axis) => lattice.start + (lattice.count - 1) * lattice.step;
  const wide = domainBelow({ ...domain.mesh, dx: widened(east), dy: widened(north) });
  const row = arena.array(Float32Array, wide.count);
  const station = pointsFrom([[last(east), last(north), stations.z[0]]]);
  fillPrismRows(pool, arena, { kernel, domain: wide, stations: station }, row.byteOffset, 0);
  return row;
}

/** Real lanes hold +k and imaginary ones −k, so that the real part of a product sums two layers' convolutions. */
function writeKernelPlane(
  plane: Float32Array,
  field: Float32Array,
  { east, north }: TransformSizes,
  firstLayer: number,
) {
  const layers = field.length / (east.offsets * north.offsets);
  const wrapped = (axis: Axis, offset: number) => (axis.lattice.count - 1 - offset + axis.length) % axis.length;
  const normalizer = 1 / (east.length * north.length);
  plane.fill(0);
  for (let j = 0; j < north.offsets; j++) {
    for (let i = 0; i < east.offsets; i++) {
      const element = GROUP * (wrapped(north, j) * east.length + wrapped(east, i));
      const column = (j * east.offsets + i) * layers + firstLayer;
      for (let lane = 0; lane < Math.min(GROUP, layers - firstLayer); lane++) {
        plane[element + lane] = (lane < 4 ? normalizer : -normalizer) * field[column + lane];
      }
    }
  }
}

function buildFft(pool: Pool, layout: Layout): Sensitivity {
  const sizes = requireTransformSizes(layout);
  const { east, north, groups } = sizes;
  const arena = pool.arena();
  const elements = (count: number) => arena.array(Float32Array, GROUP * count);
  const [rowPlan, columnPlan] = [planFor(arena, east.length), planFor(arena, north.length)];
  const scratch = arena.scratch(5 * 4 * GROUP * Math.max(east.length, north.length));
  const spectrum = elements(groups * east.length * north.length);
  const columnJob = [columnPlan, east.length, groups, spectrum.byteOffset] as const;
  const transformRows = (from: Float32Array, to: Float32Array, rows: number, inverse: 0 | 1) => {
    const [fromLength, toLength] = [from.length / (GROUP * rows), to.length / (GROUP * rows)];
    arena.run('fftRows', rows, rowPlan, from.byteOffset, fromLength, to.byteOffset, toLength, inverse, scratch);
  };

  const field = fieldByOffset(pool, arena, layout, sizes);
  const plane = elements(east.length * north.length);
  for (let group = 0; group < groups; group++) {
    writeKernelPlane(plane, field, sizes, GROUP * group);
    transformRows(plane, plane, north.length, 0);
    arena.run('fftSpectrum', east.length, ...columnJob, plane.byteOffset, group, scratch);
  }

  const [cellRows, dataRows] = [groups * north.cells, north.lattice.count];
  // Air stays zero in `cellsIn`, so the transposed product has a buffer of its own.
  const [cellsIn, cellsOut] = [elements(cellRows * east.cells), elements(cellRows * east.cells)];
  const data = elements(dataRows * east.lattice.count);
  const [cellSpectra, dataSpectra] = [elements(cellRows * east.length), elements(dataRows * east.length)];
  const planes = [cellSpectra.byteOffset, north.cells, dataSpectra.byteOffset, dataRows, scratch] as const;
  const slots = arena.array(Int32Array, layout.domain.count);
  const mover = slotMover(arena, slots);
  forEachCell(layout.domain, (cell, i, j, k) => {
    slots[cell] = GROUP * ((Math.floor(k / GROUP) * north.cells + j) * east.cells + i) + (k % GROUP);
  });
  const nodes = east.lattice.indices.map((i, s) => GROUP * (north.lattice.indices[s] * east.lattice.count + i));

  return {
    rows: nodes.length,
    columns: slots.length,
    storedBytes: spectrum.byteLength,
    apply(x, out) {
      mover.toSlots(x, cellsIn);
      transformRows(cellsIn, cellSpectra, cellRows, 0);
      arena.run('fftConvolve', east.length, ...columnJob, ...planes);
      transformRows(dataSpectra, data, dataRows, 1);
      for (let s = 0; s < nodes.length; s++) {
        out[s] = data[nodes[s]] + data[nodes[s] + 1] + data[nodes[s] + 2] + data[nodes[s] + 3];
      }
    },
    applyTranspose(y, out) {
      data.fill(0);
      for (let s = 0; s < nodes.length; s++) for (let lane = 0; lane < 4; lane++) data[nodes[s] + lane] += y[s];
      transformRows(data, dataSpectra, dataRows, 0);
      arena.run('fftCorrelate', east.length, ...columnJob, ...planes);
      transformRows(cellSpectra, cellsOut, cellRows, 1);
      mover.fromSlots(cellsOut, out);
    },
    release: () => arena.release(),
  };
}

/** Gaps in the grid of stations are allowed. */
export const fft: OperatorDesign = {
  errors: [5e-7],
  unsuitability(layout) {
    const sizes = transformSizesOf(layout);
    return typeof sizes === 'string' ? sizes : undefined;
  },
  cost(layout) {
    const { east, north, groups, bytes } = requireTransformSizes(layout);
    const nodes = east.length * north.length;
    return {
      bytes,
      buildSeconds: 2 * nodes * GROUP * groups * SECONDS_PER_CORNER,
      productSeconds:
        (groups + 1) * nodes * Math.log2(nodes) * SECONDS_PER_BUTTERFLY + layout.domain.count * SECONDS_PER_CELL,
    };
  },
  build: buildFft,
};
