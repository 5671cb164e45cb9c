// Self-demagnetization (Lelièvre and Oldenburg 2006, doi:10.1111/j.1365-246X.2006.02964.x), as an integral equation.
// A cell of susceptibility χ is magnetized by the inducing field H₀ and by the field of every cell, itself included:
//   M = χ·H,   H = H₀ − N·M,   and so   δM = (I + χ·N)⁻¹·H·δχ.
// Fields are in units of |H₀|, so M is in SI. Vectors list all the east parts, then north, then down, on the map.
import type { Domain } from '#engine/geometry/domain';
import { cg } from '#engine/numerics/iterative/cg';
import { solve } from '#engine/numerics/iterative/iteration';
import type { CellVector, Operator } from '#engine/numerics/linalg/operator';
import { residualOf, symmetricOperator, times } from '#engine/numerics/linalg/operator-algebra';
import { addScaled, norm, peakOf } from '#engine/numerics/linalg/vectors';
import { partsAlong, uniformVectors, vectorsOf } from '../fields/cell-vectors';
import type { Vector } from '../fields/magnetic';
import { chained, type Forward } from '../forward';
import { STRONG } from './choice';
import { strongBoxes, type StrongBox } from './strong-rock';

export interface Effort {
  /** In SI. The solve is over boxes round the cells that pass this, or a third of the peak. */
  readonly least: number;
  /** The most prisms in a box's lattice. */
  readonly lattice: number;
  /** On the relative residual. */
  readonly tolerance: number;
}

const ACCURATE: Effort = { least: STRONG, lattice: 2 ** 18, tolerance: 3e-4 };
/** For derivatives and searches. */
export const QUICK: Effort = { least: 0.15, lattice: 4000, tolerance: 0.02 };
const MAX_STEPS = 300;
/** The relative error of the derivative. */
const DERIVATIVE_ERROR = 0.15;

const boxesOf = (domain: Domain, model: CellVector, { least, lattice }: Effort) =>
  strongBoxes(domain, model, Math.min(least, peakOf(model) / 3), lattice);

/** A box's susceptibilities, once for each part of a vector. Rock less magnetic than its host is taken as weak. */
function susceptibilitiesIn({ cells }: StrongBox, model: CellVector): Float64Array {
  const values = new Float64Array(3 * cells.length);
  for (let at = 0; at < cells.length; at++) if (model[cells[at]] > 0) values[at] = model[cells[at]];
  return values.copyWithin(cells.length, 0, cells.length).copyWithin(2 * cells.length, 0, cells.length);
}

function gathered({ cells }: StrongBox, vectors: CellVector): Float64Array {
  const [own, count] = [new Float64Array(3 * cells.length), vectors.length / 3];
  for (let part = 0, to = 0; part < 3; part++)
    for (let at = 0; at < cells.length; at++, to++) if (cells[at] >= 0) own[to] = vectors[part * count + cells[at]];
  return own;
}

function scatter({ cells }: StrongBox, own: Float64Array, vectors: CellVector): void {
  const count = vectors.length / 3;
  for (let part = 0, from = 0; part < 3; part++)
    for (let at = 0; at < cells.length; at++, from++) if (cells[at] >= 0) vectors[part * count + cells[at]] = own[from];
}

export interface SolveOptions {
  readonly effort?: Effort;
  /** The internal field of a similar model, to start from. */
  readonly guess?: Float32Array;
  /** It may throw, to cancel. */
  poll?(): void;
}

/** By conjugate gradients on (1/χ + N)·M = H₀, scaled to be symmetric and to have a diagonal near 1. */
function fieldInBox(
  box: StrongBox,
  chi: Float64Array,
  source: Float64Array,
  { effort = ACCURATE, guess, poll }: SolveOptions,
) {
  const { volumes } = box;
  const roots = chi.map((_, at) => Math.sqrt(volumes[at % volumes.length]));
  const scales = chi.map((value) => Math.sqrt(value / (1 + value / 3)));
  const demagnetizing = (x: Float64Array, out: Float64Array) => {
    for (let at = 0; at < out.length; at++) out[at] = (x[at] * scales[at]) / roots[at];
    box.demagnetize(out);
  };
  const system = symmetricOperator(chi.length, (x, out) => {
    poll?.();
    demagnetizing(x, out);
    for (let at = 0; at < out.length; at++) out[at] = scales[at] * roots[at] * out[at] + x[at] / (1 + chi[at] / 3);
  });
  const right = source.map((value, at) => value * scales[at] * roots[at]);
  const start = guess && gathered(box, guess).map((value, at) => value * scales[at] * roots[at] * (1 + chi[at] / 3));
  const left = start ? residualOf(system, right, start) : right;
  const { x } = solve(cg, system, left, { noise: effort.tolerance * norm(right), maxSteps: MAX_STEPS });
  if (start) addScaled(x, 1, start);
  const field = new Float64Array(chi.length);
  demagnetizing(x, field);
  // In strong rock H₀ − N·M is a small difference, and M/χ is the more accurate.
  return field.map((own, at) => (chi[at] > 1 ? (x[at] * scales[at]) / roots[at] / chi[at] : source[at] - own));
}

/** H in every rock cell, where H₀ is `inducing`. */
export function internalField(domain: Domain, model: CellVector, inducing: Vector, options: SolveOptions = {}) {
  const field = uniformVectors(inducing, domain.count);
  for (const box of boxesOf(domain, model, options.effort ?? ACCURATE))
    scatter(box, fieldInBox(box, susceptibilitiesIn(box, model), gathered(box, field), options), field);
  return field;
}

/**
 * (I + χ·N)⁻¹ or its transpose, in place, by Chebyshev's iteration. Unlike conjugate gradients it is exactly linear,
 * and the two are exactly each other's transpose, as the inversion's solver needs.
 */
function boxResponse(box: StrongBox, model: CellVector) {
  const chi = susceptibilitiesIn(box, model);
  const damping = chi.map((value) => 1 / (1 + value / 2));
  const [low, high] = [1 / (1 + peakOf(chi) / 2), 2 - 1 / (1 + peakOf(chi) / 2)];
  const count = Math.max(1, Math.ceil(Math.acosh(1 / DERIVATIVE_ERROR) / Math.acosh(1 / (1 - low))));
  const steps = Array.from({ length: count }, (_, i) => 1 / (1 + (high - 1) * Math.cos((Math.PI * (i + 0.5)) / count)));
  const volumes = chi.map((_, at) => box.volumes[at % box.volumes.length]);
  const [x, product] = [chi.slice(), chi.slice()];
  return (vectors: CellVector, isTransposed: boolean) => {
    const right = gathered(box, vectors);
    if (isTransposed) for (let at = 0; at < x.length; at++) right[at] /= volumes[at];
    for (let at = 0; at < x.length; at++) x[at] = steps[0] * damping[at] * right[at];
    for (const step of steps.slice(1)) {
      for (let at = 0; at < x.length; at++) product[at] = isTransposed ? chi[at] * x[at] : x[at];
      box.demagnetize(product);
      for (let at = 0; at < x.length; at++)
        x[at] += step * damping[at] * (right[at] - x[at] - (isTransposed ? product[at] : chi[at] * product[at]));
    }
    if (isTransposed) for (let at = 0; at < x.length; at++) x[at] *= volumes[at];
    scatter(box, x, vectors);
  };
}

/** The derivative of the magnetization with respect to susceptibility, at a model whose internal field is `field`. */
function magnetizationDerivative(domain: Domain, model: CellVector, field: Float32Array): Operator {
  const responses = boxesOf(domain, model, QUICK).map((box) => boxResponse(box, model));
  const vectors = new Float32Array(field.length);
  return {
    rows: field.length,
    columns: domain.count,
    apply(x, out) {
      vectorsOf(x, field, out);
      for (const respond of responses) respond(out, false);
    },
    applyTranspose(y, out) {
      vectors.set(y);
      for (const respond of responses) respond(vectors, true);
      partsAlong(vectors, field, out);
    },
  };
}

/** From the susceptibility of rock cells to data. `sensitivity` is that of the data to the cells' vectors. */
export function demagnetizedForward(
  sensitivity: Operator,
  domain: Domain,
  inducing: Vector,
  options: SolveOptions = {},
) {
  let last: { model: Float64Array; field: Float32Array } | undefined;
  const fieldOf = (model: Float64Array) => {
    if (!last?.model.every((value, cell) => value === model[cell]))
      last = {
        model: model.slice(),
        field: internalField(domain, model, inducing, { ...options, guess: last?.field }),
      };
    return last.field;
  };
  const forward: Forward = {
    predict: (model) => times(sensitivity, vectorsOf(model, fieldOf(model))),
    linearize: (model) => chained(sensitivity, magnetizationDerivative(domain, model, fieldOf(model))),
  };
  return { ...forward, fieldOf };
}
