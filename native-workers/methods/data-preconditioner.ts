// A preconditioner for the dual of a minimum-norm solve, whose Hessian is W·G·C·Gᵀ·W + α²I, with W the inverse errors
// and C the prior variances. Where those depend on depth alone, G·C·Gᵀ is the covariance of a stationary field, of
// power spectrum S(k) = Σ variance·(2π·volume)²/area·k²ⁿ·e^(−2kz) over the layers, for a field of n derivatives beyond
// gravity. It is replaced by a Markov field on a lattice, of precision Q ≈ 1/S(k), read at the stations by bilinear
// weights B. By Woodbury's identity the inverse is then (I − W·B·(α²Q + BᵀW²B)⁻¹·Bᵀ·W)/α², a banded solve.
import { hasSecondDerivatives } from '#engine/forward/fields/field-kernel';
import { rangeOf } from '#engine/geometry/points';
import { BandMatrix } from '#engine/numerics/linalg/banded';
import type { Preconditioner } from '#engine/numerics/linalg/quasi-newton';
import type { Problem } from '#engine/problem/problem';

/** Readings for each node of the lattice, and the most nodes. */
const [READINGS_PER_NODE, MOST_NODES] = [12, 2500];
/** With fewer readings or cells, the steps that it saves cost less than it does. */
const [LEAST_READINGS, LEAST_CELLS] = [1000, 120_000];
/** The factor by which α² may change before the matrix is factored again. */
const DRIFT = 4;

/** S(k), from the mesh's middle column. */
function spectrumOf({ domain, blocks, sensorHeight }: Problem, variance: Float32Array) {
  const {
    mesh: { dx, dy, dz },
    topLayers,
    columnStarts,
  } = domain;
  const [i, j, [kernel]] = [dx.length >> 1, dy.length >> 1, blocks[0].kernels];
  const column = j * dx.length + i;
  const order = Number(hasSecondDerivatives(kernel));
  const strength = (2 * Math.PI) ** 2 * dx[i] * dy[j] * kernel.reduce((sum, weight) => sum + weight ** 2, 0);
  return (k: number) => {
    let [sum, top] = [0, sensorHeight];
    dz.slice(topLayers[column]).forEach((thickness, cell) => {
      sum += variance[columnStarts[column] + cell] * thickness ** 2 * Math.exp(-k * (2 * top + thickness));
      top += thickness;
    });
    return strength * k ** (2 * order) * sum;
  };
}

/** `freeShare` is that of the cells which the bounds leave free. */
export function dataPreconditioner(
  problem: Problem,
  variance: Float32Array,
  freeShare = 1,
): Preconditioner | undefined {
  const {
    stations: { x, y },
    deviations,
    blocks,
    channels,
  } = problem;
  if (
    x.length < LEAST_READINGS ||
    problem.domain.count < LEAST_CELLS ||
    blocks.length > 1 ||
    channels.some(({ placement }) => placement === 'borehole')
  )
    return undefined;
  // The shorter side varies fastest, which keeps the band narrow.
  const [across, along] = [x, y]
    .map((places) => ({ places, range: rangeOf(places) }))
    .map(({ places, range: [low, high] }) => ({ places, low, span: high - low }))
    .sort((a, b) => a.span - b.span);
  const nodes = Math.min(MOST_NODES, x.length / READINGS_PER_NODE);
  const spacing = Math.max(Math.sqrt((across.span * along.span) / nodes), along.span / nodes);
  const [columns, rows] = [across, along].map(({ span }) => Math.floor(span / spacing) + 2);
  const spectrum = spectrumOf(problem, variance);

  // 1/S ≈ a + b·k² + c·k⁴, matched at the longest wave, at the shortest, and between them.
  const [longest, shortest] = [Math.PI / along.span, 2 / spacing];
  const middle = Math.sqrt(longest * shortest);
  const a = 1 / Math.max(spectrum(longest), spectrum(middle), spectrum(shortest));
  const [atMiddle, atShortest] = [middle, shortest].map((k) => Math.max(0, 1 / spectrum(k) - a) / k ** 2);
  const c = Math.max(0, (atShortest - atMiddle) / (shortest ** 2 - middle ** 2));
  const b = Math.max(0, atMiddle - c * middle ** 2);
  if (!Number.isFinite(a + b + c)) return undefined;

  const corners = [0, 1, columns, columns + 1];
  const [firsts, shares] = [new Int32Array(x.length), new Float64Array(4 * x.length)];
  const [normal, precision] = [0, 1].map(() => new BandMatrix(columns * rows, 2 * columns));
  for (let row = 0; row < x.length; row++) {
    const u = (across.places[row] - across.low) / spacing;
    const v = (along.places[row] - along.low) / spacing;
    firsts[row] = Math.floor(v) * columns + Math.floor(u);
    for (let corner = 0; corner < 4; corner++)
      shares[4 * row + corner] =
        ((corner & 1 ? u % 1 : 1 - (u % 1)) * (corner & 2 ? v % 1 : 1 - (v % 1))) / deviations[row];
    normal.addOuterProduct(
      corners.map((offset) => firsts[row] + offset),
      shares.subarray(4 * row),
      1,
    );
  }
  for (let node = 0; node < columns * rows; node++) {
    const stencil = [
      node - columns,
      node % columns ? node - 1 : -1,
      node,
      (node + 1) % columns ? node + 1 : -1,
      node + columns,
    ].filter((other) => other >= 0 && other < columns * rows);
    precision.addOuterProduct([node], [1], a * spacing ** 2);
    for (const other of stencil) if (other < node) precision.addOuterProduct([other, node], [1, -1], b);
    precision.addOuterProduct(
      stencil,
      stencil.map((other) => (other === node ? stencil.length - 1 : -1)),
      c / spacing ** 2,
    );
  }

  const [factor, values] = [new BandMatrix(columns * rows, 2 * columns), new Float64Array(columns * rows)];
  let factored = 0;
  return (vector, floor) => {
    if (!(floor < DRIFT * factored && factored < DRIFT * floor)) {
      factored = floor;
      for (let at = 0; at < factor.values.length; at++)
        factor.values[at] = normal.values[at] + (floor / freeShare) * precision.values[at];
      factor.factorize();
    }
    values.fill(0);
    for (let row = 0; row < vector.length; row++)
      for (let corner = 0; corner < 4; corner++)
        values[firsts[row] + corners[corner]] += shares[4 * row + corner] * vector[row];
    factor.backward(factor.forward(values));
    for (let row = 0; row < vector.length; row++)
      for (let corner = 0; corner < 4; corner++)
        vector[row] -= shares[4 * row + corner] * values[firsts[row] + corners[corner]];
  };
}
