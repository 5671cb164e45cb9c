/** What a rule for α needs to know of min ‖A h − r‖² + α²‖h‖², with r the weighted data and h the model. */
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

/** Indices of the values above a fraction of the largest, largest first. */
export function leadingOrder(values: Float64Array, fraction: number): number[] {
  const order = Array.from(values.keys()).sort((a, b) => values[b] - values[a]);
  return order.filter((place) => values[place] > fraction * values[order[0]]);
}
