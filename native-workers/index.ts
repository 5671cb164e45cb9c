// What scripts may import. Everything here is pure numerics: `openEngine` of the package supplies the threads.

export { InputError } from './base/input-error';
export { seededRandom, type Random } from './base/random';

export { cellCount, centresOf, edgesOf, type Mesh } from './geometry/mesh';
export { pointsFrom, type Points } from './geometry/points';
export type { Constraint } from './problem/constraints/constraint';
export type { ForwardRequest } from './run/forward';
export type { Inputs } from './problem/inputs';
export type { Survey } from './survey/survey';
export type { Inversion, Observer, Outcome } from './run/invert';
export { SETTING_FIELDS, type Settings } from './run/settings';
export { box, ellipsoid, type Body } from './geometry/solids';
export { cubicMesh } from './simulation/synthetic/meshes';
export { relativeError, trueModel, type Recipe } from './simulation/synthetic/recipe';

export type { Operator } from './numerics/linalg/operator';
export * from './numerics/linalg/operator-algebra';
export * from './numerics/iterative';
export { Bidiagonalization, type BidiagonalOptions } from './numerics/linalg/bidiagonalization';
export { constrainedCraig } from './numerics/linalg/constrained-craig';
export type { Equalities } from './numerics/linalg/equalities';
export { gaussNewton } from './numerics/linalg/gauss-newton';
export { decompositionOf, golubKahan } from './numerics/linalg/golub-kahan';
export { golubKahanDavidson, type Triplets } from './numerics/linalg/golub-kahan-davidson';
export { householder } from './numerics/linalg/householder';
export { interiorPoint } from './numerics/linalg/interior-point';
export { randomizedSvd } from './numerics/linalg/randomized-svd';
export type { Decomposition, Projection } from './numerics/linalg/spectrum';
export { fullSvd } from './numerics/linalg/svd';
export { RULES, type RuleName } from './numerics/parameter-choice/rules';
export { exactCorrection } from './lab/solvers/augmented-lagrangian';
export { flexibleGolubKahan } from './lab/solvers/flexible-golub-kahan';
export { generalizedKrylov } from './lab/solvers/generalized-krylov';
export { chooseAlpha, golubKahanSpace, hybrid, misfitBounds, type Regularized } from './numerics/hybrid/hybrid';
export { krylovTikhonov, restartedTotalVariation } from './lab/solvers/krylov-tikhonov';
export { amplificationFactors, revealNoise } from './lab/solvers/noise-revealing';
export { recycledGolubKahan } from './lab/solvers/recycling';
export { TOOL_NAMES, type ToolName } from './lab/tools/names';
export type { Findings } from './lab/tools/tool';
