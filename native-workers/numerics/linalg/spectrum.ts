/** What a parameter rule needs to know of min ‖A h − r‖² + α²‖h‖². */
export interface Spectrum {
  /** Singular values of A, or of its projection, largest first. */
  readonly sigma: Float64Array;
  /** r along each left singular vector. */
  readonly coefficients: Float64Array;
}

export interface Projection extends Spectrum {
  /** The squared length of the part of r outside those vectors. */
  readonly leftover: number;
  /** How many data the projected problem has. */
  readonly dimension: number;
}

export interface SmallProblem extends Projection {
  /** The Tikhonov solution over the leading `kept` singular values, in the subspace's own basis. */
  coordinates(alpha: number, kept?: number): Float64Array;
}

export interface Decomposition extends Projection {
  /** The vector y for which h = Aᵀy is the Tikhonov solution over the leading `kept` singular values. */
  dataSpaceSolution(alpha: number, kept: number): Float64Array;
}

/** Places of the values above a share of the greatest, largest first. */
export function leadingOrder(values: Float64Array, share: number): number[] {
  const order = Array.from(values.keys()).sort((a, b) => values[b] - values[a]);
  return order.filter((place) => values[place] > share * values[order[0]]);
}
