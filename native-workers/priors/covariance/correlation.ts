// Equations 5 and 6 of Chung and Saibaba (2016). Distances are in correlation lengths.

export type CovarianceName = 'matern' | 'gamma-exponential';
export type Correlation = (distance: number) => number;

const TABLE_SIZE = 4096;
/** Here even the smoothest Matérn function is all but zero. */
const TABLE_END = 60;

/** x^ν·K_ν(x), scaled to 1 at zero, is a mean of Gaussians under a gamma distribution: no Bessel function is needed. */
function tabulatedMatern(smoothness: number): (x: number) => number {
  const scales = Array.from({ length: Math.ceil(4 * (5 + 25 / smoothness)) }, (_, i) => Math.exp(5 - i / 4));
  const weights = scales.map((u) => u ** smoothness * Math.exp(-u));
  const at = (x: number) => weights.reduce((sum, weight, i) => sum + weight * Math.exp((-x * x) / (4 * scales[i])), 0);
  // Even steps in √x, since a rough function is steepest at zero.
  const table = Float64Array.from({ length: TABLE_SIZE + 1 }, (_, i) => at(TABLE_END * (i / TABLE_SIZE) ** 2));
  return (x) => {
    const place = TABLE_SIZE * Math.sqrt(x / TABLE_END);
    const i = Math.floor(place);
    return i < TABLE_SIZE ? (table[i] + (place - i) * (table[i + 1] - table[i])) / table[0] : 0;
  };
}

export function correlationOf(name: CovarianceName, smoothness: number): Correlation {
  if (name === 'gamma-exponential') return (distance) => Math.exp(-(distance ** smoothness));
  const matern = smoothness === 1.5 ? (x: number) => (1 + x) * Math.exp(-x) : tabulatedMatern(smoothness);
  return (distance) => matern(Math.sqrt(2 * smoothness) * distance);
}
