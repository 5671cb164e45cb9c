// The defaults of `projected-l1`, and the combinations that it refuses.
import { InputError } from '#engine/base/input-error';
import { DEPTH_EXPONENT } from '#engine/forward/depth-weight';
import type { CommonSettings } from '#engine/methods/method';
import { RULES } from '#engine/numerics/parameter-choice/rules';
import { estimatesErrors, type Problem } from '#engine/problem/problem';
import { exactValuesOf } from './exact-values';
import { SOLVERS, solversThat, takesConstraints, takesRule, type SolverName } from './registry';
import type { SolverSettings } from './settings';
import type { RuleSetting } from './step';

export const hasExactConstraints = ({ boundsBy, holeAverages, totalMass }: SolverSettings) =>
  boundsBy === 'interior-point' || holeAverages !== null || totalMass !== null;

function check(
  name: SolverName,
  rule: RuleSetting,
  settings: CommonSettings & SolverSettings,
  { observed, domain }: Problem,
): void {
  const solver = SOLVERS[name];
  const sizeRefusal = solver.sizeRefusal?.(observed.length, domain.count);
  if (sizeRefusal) throw new InputError(`${sizeRefusal} Use the gkb solver.`);
  if (!takesRule(rule)(solver)) {
    throw new InputError(
      `The ${name} solver cannot use ${typeof rule === 'number' ? 'a fixed α' : `the rule ${rule}`}. Choose the rule ${solver.rules.join(' or ')}, or the solver ${solversThat(takesRule(rule)).join(' or ')}.`,
    );
  }
  const isConstrained = hasExactConstraints(settings);
  if (isConstrained && (!takesConstraints(solver) || rule === 'early-stop')) {
    throw new InputError(
      `Hole averages, a total mass and the interior point method do not work with ${takesConstraints(solver) ? 'early stopping' : `the ${name} solver`}. Leave the solver and the rule automatic.`,
    );
  }
  if (isConstrained && settings.coupling)
    throw new InputError('Coupling would undo hole averages, a total mass and the interior point method. Set it to 0.');
  if (isConstrained && settings.tiles)
    throw new InputError(
      'Hole averages, a total mass and the interior point method need the area in one piece, not tiles.',
    );
  if (solver.reweights && settings.stabilizer && settings.stabilizer !== 'l1')
    throw new InputError(`The ${name} solver has only the l1 stabilizer. Leave the stabilizer automatic.`);
}

export function resolveSolver(
  settings: CommonSettings & SolverSettings,
  problem: Problem,
): Partial<CommonSettings & SolverSettings> {
  const solver = settings.solver ?? (settings.rule === 'early-stop' ? 'lsqr' : 'gkb');
  const rule = settings.rule ?? SOLVERS[solver].rules[0];
  check(solver, rule, settings, problem);
  const isBounded = problem.cellBounds || problem.bounds.some(Number.isFinite);
  const isExact = exactValuesOf(problem, settings) !== undefined;
  const needsErrors = typeof rule === 'number' || rule === 'early-stop' || RULES[rule].needsErrors;
  return {
    solver,
    rule,
    stabilizer: settings.stabilizer ?? (rule === 'early-stop' ? 'l2' : 'l1'),
    stop: settings.stop ?? (estimatesErrors(problem) && !needsErrors ? 'settled' : 'fit'),
    boundsBy: settings.boundsBy ?? (isExact && isBounded ? 'interior-point' : 'clipping'),
    coupling: isExact || settings.boundsBy === 'interior-point' ? 0 : settings.coupling,
    weighting: settings.weighting ?? 'depth',
    depthExponent: settings.depthExponent ?? DEPTH_EXPONENT,
    maxIterations: settings.maxIterations ?? 50,
  };
}
