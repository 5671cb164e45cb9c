// The final correction of a tiled run. Tiles that each fit their own data need not fit all the data once merged, so the
// merged model is given the minimum-norm update that does.
import { DEPTH_EXPONENT } from '#engine/forward/depth-weight';
import type { PropertyName } from '#engine/forward/fields/quantities';
import { OperatorCache } from '#engine/forward/operators/cache';
import type { OperatorKind, Workload } from '#engine/forward/operators/choice';
import type { Layout, Sensitivity } from '#engine/forward/operators/sensitivity';
import { picked } from '#engine/geometry/points';
import { fittedModels, productsPerSolve } from '#engine/methods/fitted-models';
import type { Method } from '#engine/methods/method';
import type { CellVector } from '#engine/numerics/linalg/operator';
import { residualOf } from '#engine/numerics/linalg/operator-algebra';
import { addScaled, dot } from '#engine/numerics/linalg/vectors';
import { setCellLimits } from '#engine/priors/cell-limits';
import { extraExponent } from '#engine/priors/weighting';
import { unitsOf, type Problem } from '#engine/problem/problem';
import { refitPrior } from '../fitting';
import { METHODS } from '../methods';
import { RUNTIME_BYTES } from '../plan';
import { regrouped, windowOf } from './cut';
import type { Tile } from './layout';

const BYTES_PER_CELL = 130;

export function correctionWorkload(problems: readonly Problem[]): Workload {
  const cells = problems.length * problems[0].domain.count;
  const products = Math.max(...problems.map(productsPerSolve));
  return { products, bytes: RUNTIME_BYTES + BYTES_PER_CELL * cells, seconds: 5e-7 * cells };
}

/** Its first iterate is the merged model. `misfits` receives each property's χ² as merged. */
export function correctionMethod(
  merged: ReadonlyMap<PropertyName, Float32Array>,
  mayCorrect: boolean,
  misfits: Map<PropertyName, number>,
): Method {
  return {
    ...METHODS.compact,
    estimateGround: undefined,
    *iterate(context) {
      const { problem, settings, operator, data } = context;
      const model = merged.get(problem.property)!;
      const limits = { lower: new Float32Array(model.length), upper: new Float32Array(model.length) };
      setCellLimits(limits, problem, settings.bounds ? undefined : unitsOf(problem)?.range);
      model.forEach((value, cell) => (model[cell] = Math.max(limits.lower[cell], Math.min(limits.upper[cell], value))));
      const residual = residualOf(operator, data, model);
      const chiSquared = dot(residual, residual);
      if (!misfits.has(problem.property)) misfits.set(problem.property, chiSquared);
      yield { model, chiSquared, alpha: null, diagnostics: {}, progress: 0, state: { numbers: {}, arrays: { model } } };
      if (context.isFitted(residual)) return 'target-reached';
      if (!mayCorrect) return 'stalled';

      const depthExponent = settings.depthExponent ?? DEPTH_EXPONENT + extraExponent(problem);
      const once = {
        ...settings,
        depthExponent,
        weighting: settings.weighting ?? 'depth',
        maxIterations: 1,
      };
      return yield* fittedModels({ ...context, settings: once }, ({ weights, background }) => {
        const centre = background ? model.map((value, cell) => value - background[cell]) : model;
        return refitPrior(context, weights, centre);
      });
    },
  };
}

/** For an area whose operator does not fit in memory: it finds a model's field one tile's cells at a time. */
export class PiecewiseCache extends OperatorCache {
  constructor(
    private readonly pieces: OperatorCache,
    private readonly tiles: readonly Tile[],
  ) {
    super(pieces.pool);
  }

  override get(layouts: readonly Layout[], kind: OperatorKind, level: number) {
    return { operators: layouts.map((layout) => this.operatorFor(layout, kind, level)), reused: false };
  }

  private operatorFor(layout: Layout, kind: OperatorKind, level: number): Sensitivity {
    // The stations are in the mesh's frame already, and the pieces stay in it.
    const whole = { ...layout.domain, mesh: { ...layout.domain.mesh, rotation: 0 } };
    const [field, part] = [0, 1].map(() => new Float64Array(layout.stations.x.length));
    const last = new Float32Array(whole.count);
    const apply = (model: CellVector, out: CellVector) => {
      if (last.some((value, cell) => value !== model[cell])) {
        last.set(model);
        field.fill(0);
        for (const { east, north } of this.tiles) {
          const { domain, sources } = regrouped(whole, windowOf(east.own, north.own));
          if (domain.count === 0) continue;
          this.pieces.get([{ ...layout, domain }], kind, level).operators[0].apply(picked(model, sources), part);
          addScaled(field, 1, part);
        }
      }
      out.set(field);
    };
    const applyTranspose = () => {
      throw new Error('An operator in pieces has no transpose.');
    };
    return { rows: field.length, columns: whole.count, apply, applyTranspose, storedBytes: 0, release() {} };
  }
}
