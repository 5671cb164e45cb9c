// Euler's homogeneity equation, for a source at (x₀, y₀) and a distance D below the nodes:
// e = (x − x₀)·∂T/∂x + (y − y₀)·∂T/∂y − D·∂T/∂z + N·T − b₀ − b₁x − b₂y = 0
// z is down, N is the structural index, and the plane b takes up a regional field and the flanks of other anomalies.
// Euler deconvolution (Reid and others 1990) minimizes Σe². Euler inversion (Uieda and others 2025) finds instead the
// field and derivatives nearest the measured ones, in standard deviations, that obey the equation exactly. Since e is
// linear in them, that is to minimize Σe²/q, with q the variance of e, and noise in the derivatives then biases neither
// the depth nor the index.
import { CholeskyFactor, gramOfVectors } from '#engine/numerics/linalg/cholesky';
import { addScaled, dot } from '#engine/numerics/linalg/vectors';
import type { Window } from './window';

export interface Source {
  /** From the window's centre, across and along its strike, and below its level, in metres. */
  readonly across: number;
  readonly along: number;
  readonly distance: number;
  readonly index: number;
}

export interface EulerSolution extends Source {
  /** Standard deviations. That of an index that was given is zero. */
  readonly distanceError: number;
  readonly indexError: number;
}

const INVERSION_STEPS = 3;
/** A slope in b trades against the index, so it is kept only if it cuts the misfit by this ratio. */
const SLOPE_GAIN = 2;
/** A misfit beyond the noise is geology, which is alike over about this many squared distances to the source. */
const GEOLOGY_AREA = 0.5;
const [ACROSS, ALONG, DISTANCE, INDEX] = [0, 1, 2, 3];

type Method = 'deconvolution' | 'inversion';

function solved(window: Window, method: Method, isSloping: boolean, index?: number) {
  const { noise, nodeArea, isLinear } = window;
  const [[x, y], [dx, dy]] = [window.offsets, window.gradient];
  const [field, down] = [window.sampled('field'), window.sampled('down')];
  const measured = [dx, dy, down, field.map((value) => -value), x.map(() => 1), ...(isSloping ? [x, y] : [])];
  const known = x.map((_, i) => x[i] * dx[i] + y[i] * dy[i]);
  const free = [...measured.keys()].filter((j) => !(j === ALONG && isLinear) && !(j === INDEX && index !== undefined));
  const p = new Float64Array(measured.length);
  p[INDEX] = index ?? 0;

  function linearized(isWeighted: boolean, isPredicted: boolean) {
    const [x0, y0, distance, n] = p;
    const misfits = known.slice();
    measured.forEach((column, j) => addScaled(misfits, -p[j], column));
    // The covariances of e with the vertical derivative and with the field.
    const [withDown, withField] = [n * noise.shared - distance * noise.down, n * noise.field - distance * noise.shared];
    const columns = measured.map((column) => column.slice());
    for (let i = 0; i < x.length && isWeighted; i++) {
      const [withX, withY] = [((x[i] - x0) * noise.down) / 2, ((y[i] - y0) * noise.down) / 2];
      const variance = (x[i] - x0) * withX + (y[i] - y0) * withY - distance * withDown + n * withField;
      const [share, weight] = [isPredicted ? misfits[i] / variance : 0, 1 / Math.sqrt(variance)];
      columns[ACROSS][i] -= share * withX;
      columns[ALONG][i] -= share * withY;
      columns[DISTANCE][i] -= share * withDown;
      columns[INDEX][i] += share * withField;
      for (const column of columns) column[i] *= weight;
      misfits[i] *= weight;
    }
    const used = free.map((j) => columns[j]);
    return { misfits, used, factor: new CholeskyFactor(gramOfVectors(used)) };
  }

  for (let step = 0; step <= (method === 'inversion' ? INVERSION_STEPS : 0); step++) {
    const { misfits, used, factor } = linearized(step > 0, true);
    factor.solve(Float64Array.from(used, (column) => dot(column, misfits))).forEach((by, k) => (p[free[k]] += by));
  }

  const { misfits, factor } = linearized(true, false);
  const misfit = dot(misfits, misfits) / (x.length - free.length);
  const excess = Math.max(0, misfit - 1);
  const variance = Math.max(1, noise.area / nodeArea) + (excess * GEOLOGY_AREA * p[DISTANCE] ** 2) / nodeArea;
  function errorOf(j: number) {
    if (factor.dependent.length > 0) return Infinity;
    const row = factor.forward(Float64Array.from(free, (k) => Number(k === j)));
    return Math.sqrt(variance * dot(row, row));
  }
  const [across, along, distance, found] = p;
  return {
    across,
    along,
    distance,
    index: found,
    distanceError: errorOf(DISTANCE),
    indexError: errorOf(INDEX),
    misfit,
  };
}

/** With no `index`, it is solved for. A linear source is placed abreast of the window's centre. */
export function solveEuler(window: Window, method: Method, index?: number): EulerSolution {
  const [level, sloping] = [false, true].map((isSloping) => solved(window, method, isSloping, index));
  return sloping.index > -0.5 && SLOPE_GAIN * sloping.misfit < level.misfit ? sloping : level;
}
