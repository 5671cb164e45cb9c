// The leading singular triplets (σ, u, v) of A in bounded memory, by the Golub–Kahan–Davidson method (Goldenberg,
// Stathopoulos and Romero 2019), with thick and +1 restarts and soft locking. The paper's matrix is tall, so this runs
// on Aᵀ.
import type { Random } from '#engine/base/random';
import { combine, newDirection, unitVector, type Basis } from './basis';
import type { Operator } from './operator';
import { times, transposed } from './operator-algebra';
import { leadingOrder } from './spectrum';
import { Subspace } from './subspace';
import { symmetricEigen } from './symmetric-eigen';
import { addScaled, dot, norm, scale } from './vectors';

export interface DavidsonOptions {
  readonly count: number;
  /** The most vectors that it may hold on each side. At least three more than `count`. */
  readonly stored: number;
  /** How many a restart keeps. Default: those wanted, and a third of the rest. */
  readonly kept?: number;
  /** On each residual, relative to the largest singular value. */
  readonly tolerance: number;
  readonly maxSteps: number;
  readonly random: Random;
}

export interface Triplets {
  readonly sigma: Float64Array;
  /** In the data space and the model space. */
  readonly left: Basis;
  readonly right: Basis;
  readonly converged: boolean;
  /** Operator products spent finding the triplets, and checking that none was missed. */
  readonly products: { readonly search: number; readonly probe: number };
}

/** R's singular values and right vectors, from RᵀR, which loses nothing of the leading ones. */
function ritzOf(columns: Basis) {
  const size = columns.length;
  const gram = new Float64Array(size * size);
  columns.forEach((column, i) => {
    for (let j = 0; j <= i; j++) gram[i * size + j] = dot(column, columns[j]);
  });
  const eigen = symmetricEigen(gram, size);
  const order = leadingOrder(eigen.values, -1);
  return {
    sigma: order.map((place) => Math.sqrt(Math.max(0, eigen.values[place]))),
    vector(rank: number) {
      const y = unitVector(size, order[rank]);
      eigen.fromEigen(y);
      return y;
    },
  };
}

export function golubKahanDavidson(operator: Operator, options: DavidsonOptions): Triplets {
  const { count, stored, tolerance, random, kept = count + 1 + Math.floor((stored - count - 3) / 3) } = options;
  const space = new Subspace(transposed(operator));
  const products = { search: 0, probe: 0 };
  let phase: keyof typeof products = 'search';
  const expand = (direction: Float64Array) => (products[phase]++, space.add(newDirection(direction, space.vectors)));
  // Within the range of A, since no step could take out a part that lies outside it.
  const expandAtRandom = () => (
    products[phase]++,
    expand(times(operator, new Float64Array(operator.columns).map(random.normal)))
  );
  const leading = (most: number) => {
    const { sigma, vector } = ritzOf(space.columns());
    return { sigma: sigma.slice(0, most), vectors: sigma.slice(0, most).map((_, rank) => vector(rank)) };
  };

  /** Works on each triplet from `first` up to `end` in turn. Returns how many steps that took, or NaN if it gave up. */
  function converge(first: number, end: number, relativeTolerance: number): number {
    let [target, steps] = [first, 0];
    let previous: Float64Array | undefined;
    let ritz: ReturnType<typeof ritzOf> | undefined;
    while (target < end) {
      if (target >= space.size && !expandAtRandom()) break;
      const columns = space.columns();
      if (ritz?.sigma.length !== space.size) ritz = ritzOf(columns);
      const y: Float64Array = ritz.vector(target);
      const sigma = ritz.sigma[target];
      const residual = times(operator, combine(space.images, combine(columns, y)));
      products[phase]++;
      scale(residual, 1 / sigma);
      addScaled(residual, -sigma, space.solution(y));
      if (!(norm(residual) > relativeTolerance * ritz.sigma[0])) {
        target++;
        continue;
      }
      if (products.search + products.probe > 2 * options.maxSteps) return NaN;
      const isFull: boolean = space.size >= stored;
      if (isFull) {
        const { vectors } = leading(kept);
        const earlier =
          previous &&
          newDirection(
            y.map((_, i) => previous![i] ?? 0),
            vectors,
            1e-8,
          );
        space.compress(earlier ? [...vectors, earlier] : vectors);
      }
      [previous, ritz] = [isFull ? unitVector(space.size, target) : y, undefined];
      steps++;
      if (!expand(residual)) target++;
    }
    return steps;
  }

  // A square survey has double singular values, and one starting vector holds only one copy of each.
  expandAtRandom();
  expandAtRandom();
  let steps = 0;
  for (let isMissing = space.size > 0; isMissing && steps === 0;) {
    phase = 'search';
    // Triplets are only locked softly, so they are done once a whole sweep moves none.
    do steps = converge(0, count, tolerance);
    while (steps > 0);
    const found = leading(count);
    space.compress(found.vectors);
    phase = 'probe';
    if (steps !== 0 || found.sigma.length < count) break;
    steps = Number.isNaN(converge(count, count + 1, Math.max(tolerance, 1e-4))) ? NaN : 0;
    isMissing = leading(count).sigma.some((value, i) => value > found.sigma[i] + tolerance * found.sigma[0]);
  }
  if (space.size > 0) space.compress(leading(count).vectors);
  const sigma = Float64Array.from(space.columns(), (column, i) => column[i]);
  return { sigma, left: space.vectors, right: space.images, converged: steps === 0, products };
}
