import * as iterative from '#engine/numerics/iterative/index';
import type { RuleSetting, Solver } from './step';
import * as steps from './steps';

const MAX_SVD_STATIONS = 5000;
const MAX_DENSE_ENTRIES = 25e6;
const TYPICAL_STEPS = 40;
const BY_MISFIT = ['chi2', 'discrepancy'] as const;
const WHOLE_SPECTRUM = ['upre', 'tupre', ...BY_MISFIT, 'gcv', 'wgcv', 'l-curve'] as const;

/** TUPRE needs more than a twentieth of the stations. */
export const usualSubspace = (stations: number) => Math.max(100, Math.ceil(stations / 20));

const basisFree: Solver['workload'] = (m, n) => ({
  products: 4 * TYPICAL_STEPS,
  bytes: 100 * m + 140 * n,
  seconds: 2e-8 * TYPICAL_STEPS * n,
});

/** For a solver that holds so many model vectors for each step. */
const withBasis =
  (vectors: number): Solver['workload'] =>
  (m, n, size) => ({
    products: 4 * size,
    bytes: 16 * m * size + 8 * n * (vectors * size + 14),
    seconds: 4e-9 * vectors * size * size * n,
  });

const leastSquares = (label: string, help: string, method: iterative.IterativeMethod): Solver => ({
  label,
  help,
  rules: [...BY_MISFIT, 'early-stop'],
  workload: basisFree,
  step: steps.leastSquaresStep(method),
});

const dataSpace = (label: string, method: iterative.IterativeMethod, isForComparison = false): Solver => ({
  label,
  help: `${label} solves the data-space system (AAᵀ + α²I)y = r at a known α, and stores no basis.`,
  rules: BY_MISFIT,
  isForComparison,
  workload: basisFree,
  step: steps.dataSpaceStep(method),
});

const REGISTRY = {
  gkb: {
    label: 'Golub–Kahan',
    help: 'Golub–Kahan projects each problem on a small subspace, and takes every rule.',
    rules: ['tupre', 'upre', ...BY_MISFIT, 'secant', 'gcv', 'wgcv', 'l-curve'],
    subspace: usualSubspace,
    workload: (m, n, size) => ({
      products: 2 * size,
      bytes: 16 * m * size + 80 * n,
      seconds: size * (1.5e-9 * size * m + 9e-9 * n),
    }),
    step: steps.golubKahanStep,
  },
  svd: {
    label: 'Full SVD',
    help: 'The full SVD is exact, and slow beyond a thousand stations.',
    rules: WHOLE_SPECTRUM,
    sizeRefusal: (m) =>
      m > MAX_SVD_STATIONS ? `The full SVD takes at most ${MAX_SVD_STATIONS} stations, and there are ${m}.` : undefined,
    workload: (m, n) => ({
      products: 2 * m,
      bytes: 40 * m * m + 64 * n,
      seconds: m * m * (0.15e-9 * n + 1e-9 * m),
      prefersDense: true,
    }),
    step: steps.svdStep,
  },
  rsvd: {
    label: 'Randomized SVD',
    help: 'The randomized SVD finds the leading singular values from random samples. Its rank must be a sixth of the stations or more.',
    rules: WHOLE_SPECTRUM,
    subspace: (m) => Math.max(200, Math.ceil(m / 5)),
    workload: (m, n, size) => ({
      products: 2 * size,
      bytes: 16 * m * size + 40 * size * size + 80 * n,
      seconds: size * (3e-9 * size * m + 1e-9 * size * size + 9e-9 * n),
    }),
    step: steps.randomizedStep,
  },
  householder: {
    label: 'Householder',
    help: 'Householder reaches the same subspace as Golub–Kahan from the dense matrix. It is a slow check, for small problems.',
    rules: ['tupre', ...BY_MISFIT, 'gcv', 'l-curve'],
    subspace: usualSubspace,
    sizeRefusal: (m, n) =>
      m * n > MAX_DENSE_ENTRIES
        ? `Householder takes at most ${MAX_DENSE_ENTRIES / 1e6} million stations × cells, and there are ${Math.round((m * n) / 1e6)} million.`
        : undefined,
    workload: (m, n, size) => ({ products: m, bytes: 16 * m * n, seconds: 4e-9 * m * n * Math.min(size, m / 3) }),
    step: steps.householderStep,
  },
  recycled: {
    label: 'Recycled Golub–Kahan',
    help: 'Recycling never holds more vectors than the subspace size, however many steps it takes.',
    rules: BY_MISFIT,
    subspace: () => 10,
    isCapped: true,
    workload: (m, n, size) => ({ ...withBasis(1)(m, n, size), products: 4 * TYPICAL_STEPS }),
    step: steps.recycledStep,
  },
  lsmr: leastSquares('LSMR', 'LSMR solves at a known α and stores no basis, or stops early.', iterative.lsmr),
  lsqr: leastSquares('LSQR', 'LSQR solves at a known α and stores no basis, or stops early.', iterative.lsqr),
  craig: {
    ...leastSquares('CRAIG', 'CRAIG stops early, for a quick, smooth model. It is rougher than LSQR.', iterative.craig),
    rules: ['early-stop'],
    isUndamped: true,
  },
  cg: dataSpace('Data-space CG', iterative.cg),
  minres: dataSpace('Data-space MINRES', iterative.minres),
  symmlq: dataSpace('Data-space SYMMLQ', iterative.symmlq),
  flexible: {
    label: 'Flexible Golub–Kahan',
    help: 'Flexible Golub–Kahan reweights at every step. Use it to cross-check a compact body.',
    rules: ['discrepancy'],
    reweights: true,
    subspace: () => 15,
    workload: withBasis(2),
    step: steps.flexibleStep,
  },
  'mm-gks': {
    label: 'MM-GKS',
    help: 'MM-GKS reweights within one growing subspace. Use it to cross-check a compact body.',
    rules: ['discrepancy'],
    reweights: true,
    subspace: () => 20,
    workload: withBasis(3),
    step: steps.majorizedStep,
  },
  gmres: dataSpace('Data-space GMRES', iterative.gmres, true),
  qmr: dataSpace('Data-space QMR', iterative.qmr, true),
  bicg: dataSpace('Data-space BiCG', iterative.bicg, true),
  cgs: dataSpace('Data-space CGS', iterative.cgs, true),
  bicgstab: dataSpace('Data-space Bi-CGSTAB', iterative.bicgstab, true),
  tfqmr: dataSpace('Data-space TFQMR', iterative.tfqmr, true),
} satisfies Record<string, Solver>;

export type SolverName = keyof typeof REGISTRY;

/** The solvers of `projected-l1`. The first is the default. */
export const SOLVERS: Readonly<Record<SolverName, Solver>> = REGISTRY;
export const SOLVER_NAMES = Object.keys(SOLVERS) as SolverName[];

/** Those that a run may have, and that pass the test. */
export const solversThat = (test: (solver: Solver) => unknown) =>
  SOLVER_NAMES.filter((name) => !SOLVERS[name].isForComparison && test(SOLVERS[name]));

export const takesRule = (rule: RuleSetting) => (solver: Solver) =>
  typeof rule === 'number' ? !solver.isUndamped : solver.rules.includes(rule);

/** Bounds and exact values are kept by solving again at the same α, so the solver must have one. */
export const takesConstraints = ({ reweights, isUndamped }: Solver) => !reweights && !isUndamped;
