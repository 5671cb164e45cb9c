// The test problems of the solvers' papers, and the measures that their tests share.
import { expect } from 'vitest';
import { seededRandom } from '#engine/base/random';
import { OperatorCache } from '#engine/forward/operators/cache';
import { linearProblem } from '#engine/lab/tools/tool-setup';
import { CholeskyFactor, gramOfVectors } from '#engine/numerics/linalg/cholesky';
import { matrixOperator, rowsOf, times, transposeTimes } from '#engine/numerics/linalg/operator-algebra';
import { norm } from '#engine/numerics/linalg/vectors';
import { grouped, readSettings } from '#engine/run/settings';
import { synthesize } from '#engine/simulation/synthetic/recipe';
import { cube } from '#projects/cube';
import { pool } from './engine';

const { PI, sin, cos, exp, abs } = Math;

export const minus = (a, b) => Float64Array.from(a, (value, i) => value - b[i]);
export const distance = (x, truth) => norm(minus(x, truth)) / norm(truth);
export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
export const draws = (count, measure) => Array.from({ length: count }, (_, draw) => measure(draw + 1));

/** A published figure is met to this relative tolerance. */
export const expectNear = (value, figure, share = 0.1) =>
  expect.soft(abs(value / figure - 1), `${value} against ${figure}`).toBeLessThanOrEqual(share);

/** An integral equation by the midpoint rule. */
function discretized(n, [s0, s1], [t0, t1], kernel, solution) {
  const nodes = (low, high) => new Float64Array(n).map((_, i) => low + ((i + 0.5) * (high - low)) / n);
  const t = nodes(t0, t1);
  const operator = matrixOperator(Array.from(nodes(s0, s1), (s) => t.map((at) => ((t1 - t0) / n) * kernel(s, at))));
  const truth = t.map(solution);
  const exact = times(operator, truth);
  return {
    operator,
    truth,
    exact,
    /** With white noise whose norm is this fraction of the data's. */
    noisy(share, seed) {
      const noise = exact.map(seededRandom(seed).normal);
      const factor = (share * norm(exact)) / norm(noise);
      return exact.map((value, i) => value + factor * noise[i]);
    },
  };
}

const sinc = (u) => (u === 0 ? 1 : sin(u) / u);
const bump = (x) => (abs(x) < 3 ? 1 + cos((PI * x) / 3) : 0);
const [UNIT, HALF_TURN, TWELVE] = [
  [0, 1],
  [-PI / 2, PI / 2],
  [-6, 6],
];

export const PROBLEMS = {
  shaw: (n) =>
    discretized(
      n,
      HALF_TURN,
      HALF_TURN,
      (s, t) => ((cos(s) + cos(t)) * sinc(PI * (sin(s) + sin(t)))) ** 2,
      (t) => 2 * exp(-6 * (t - 0.8) ** 2) + exp(-2 * (t + 0.5) ** 2),
    ),
  baart: (n) => discretized(n, [0, PI / 2], [0, PI], (s, t) => exp(s * cos(t)), sin),
  gravity: (n) =>
    discretized(
      n,
      UNIT,
      UNIT,
      (s, t) => 0.25 * (0.0625 + (s - t) ** 2) ** -1.5,
      (t) => sin(PI * t) + 0.5 * sin(2 * PI * t),
    ),
  phillips: (n) => discretized(n, TWELVE, TWELVE, (s, t) => bump(s - t), bump),
  deriv2: (n) =>
    discretized(
      n,
      UNIT,
      UNIT,
      (s, t) => (s < t ? s * (t - 1) : t * (s - 1)),
      (t) => t,
    ),
  heat: (n) =>
    discretized(
      n,
      [0.5 / n, 1 + 0.5 / n],
      UNIT,
      (s, t) => (s > t ? exp(-0.25 / (s - t)) / (2 * Math.sqrt(PI) * (s - t) ** 1.5) : 0),
      (_, i) => {
        const u = (20 * (i + 1)) / n;
        return u > 10 ? 0 : u < 2 ? (0.75 * u * u) / 4 : u < 3 ? 0.75 + (u - 2) * (3 - u) : 0.75 * exp(-2 * (u - 3));
      },
    ),
};

const cache = new OperatorCache(pool);

/** What one of the lab's tools is given. */
export const toolSetupOf = (inputs, settings = {}) => ({
  inputs,
  settings: grouped(readSettings(settings)),
  machine: { cores: 1, memoryBytes: 2 ** 33 },
  cache,
  stage() {},
});

export const ALPHA = 200;

/** The cube of the 2017 paper with its error and depth weights, in 64 bits, and its Tikhonov solution at `ALPHA`. */
export function denseCube() {
  const inputs = synthesize(pool, cube());
  const { operator: narrow, b, scales, problem } = linearProblem(toolSetupOf(inputs, { operator: 'dense' }));
  const rows = rowsOf(narrow);
  const operator = matrixOperator(rows);
  const gram = gramOfVectors(rows);
  const shifted = (alpha) => new CholeskyFactor(gram.map((row, i) => row.with(i, row[i] + alpha ** 2)));
  const factor = shifted(ALPHA);
  const y = factor.solve(b);
  return {
    ...{ inputs, problem, operator, b, scales, y, shifted },
    x: transposeTimes(operator, y),
    /** L of A = LQ. A method that sees only A's products takes the same steps on it, at a tenth of the cost. */
    square() {
      const plain = shifted(0);
      return matrixOperator(gram.map((row, i) => plain.forward(b.map((_, j) => row[j] ?? gram[j][i]))));
    },
    /** (AᵀA + α²I)⁻¹·load, by Woodbury's identity. */
    solveNormal: (load) =>
      minus(load, transposeTimes(operator, factor.solve(times(operator, load)))).map((value) => value / ALPHA ** 2),
  };
}

/** Four holes through and beside the cube, with a sample in each cell. */
export function cubeHoles(
  truth,
  collars = [
    [475, 475],
    [575, 525],
    [325, 525],
    [525, 675],
  ],
) {
  const holes = collars.map(([east, north], i) => ({
    name: `DH${i + 1}`,
    source: 'test',
    collar: [east, north, 0],
    length: 500,
    deviations: [],
    samples: draws(10, (k) => ({
      from: 50 * (k - 1),
      to: 50 * k,
      value: 2.67 + truth[(Math.floor(north / 50) * 20 + Math.floor(east / 50)) * 10 + k - 1],
    })),
    used: true,
    hold: { mode: 'firm' },
  }));
  return [{ type: 'holes', name: 'holes', holes }];
}
