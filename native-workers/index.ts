// What scripts may import. Everything here is pure numerics: `openEngine` of the package supplies the threads.

export { InputError } from './input-error';
export { seededRandom, type Random } from './random';

export { cellCount, centresOf, edgesOf, type Mesh } from './geometry/mesh';
export { pointsFrom, type Points } from './geometry/points';
export type { Constraint } from './constraints/constraint';
export type { ForwardRequest } from './inversion/forward';
export type { Inputs, Survey } from './inversion/inputs';
export type { Inversion, Observer, Outcome } from './inversion/invert';
export { SETTING_FIELDS } from './inversion/setting-fields';
export type { Settings } from './inversion/settings';
export { box, ellipsoid, type Body } from './synthetic/bodies';
export { cubicMesh } from './synthetic/meshes';
export { relativeError, trueModel, type Recipe } from './synthetic/recipe';

export type { Operator } from './linalg/operator';
export * from './linalg/operator-algebra';
export { scaleColumns, scaleRows } from './operators/weighted';
export * from './linalg/iterative';
export { Bidiagonalization, type BidiagonalOptions } from './linalg/bidiagonalization';
export { constrainedCraig } from './linalg/constrained-craig';
export type { Equalities } from './linalg/equalities';
export { gaussNewton } from './linalg/gauss-newton';
export { decompositionOf, golubKahan } from './linalg/golub-kahan';
export { golubKahanDavidson, type Triplets } from './linalg/golub-kahan-davidson';
export { householder } from './linalg/householder';
export { interiorPoint } from './linalg/interior-point';
export { randomizedSvd } from './linalg/randomized-svd';
export type { Decomposition, Projection } from './linalg/spectrum';
export { fullSvd } from './linalg/svd';
export { RULES, type RuleName } from './regularization/rules';
export { exactCorrection } from './solvers/augmented-lagrangian';
export { flexibleGolubKahan } from './solvers/flexible-golub-kahan';
export { generalizedKrylov } from './solvers/generalized-krylov';
export { chooseAlpha, golubKahanSpace, hybrid, misfitBounds } from './solvers/hybrid';
export { krylovTikhonov, restartedTotalVariation } from './solvers/krylov-tikhonov';
export { amplificationFactors, revealNoise } from './solvers/noise-revealing';
export { recycledGolubKahan } from './solvers/recycling';
export type { Regularized } from './solvers/regularized';
export { TOOL_NAMES, type ToolName } from './solvers/tools/names';
export type { Findings } from './solvers/tools/tool';
