// Estimates the noise level from the Golub–Kahan bidiagonalization of A and b (Hnětynková, Plešinger and Strakoš, 2009;
// Hnětynková, Kubínová and Plešinger, 2017). The first entry of the last left singular vector of the k × k bidiagonal
// matrix falls with k, until it stagnates at about ‖noise‖/‖b‖.
import { projectBidiagonal, type Bidiagonal } from '#engine/numerics/linalg/golub-kahan';

type Entries = Pick<Bidiagonal, 'entries' | 'length'>;

/** φₖ(0) and ψₖ(0) from k = 0: how much of the data's own noise is in uₖ₊₁, and of Aᵀ times it in vₖ₊₁. */
export function amplificationFactors({ entries, length }: Entries) {
  const [phi, psi] = [[1 / length], [] as number[]];
  entries.forEach((entry, i) => {
    if (i % 2 === 1) phi.push((-entries[i - 1] * phi.at(-1)!) / entry);
    else psi.push((phi.at(-1)! - (i > 0 ? entries[i - 1] * psi.at(-1)! : 0)) / entry);
  });
  return { phi, psi };
}

export interface RevealedNoise {
  /** p(k) from k = 1: the share of the data along the least singular vector of the square bidiagonal matrix. */
  readonly curve: readonly number[];
  /** If the curve levels off by the test (4.9). Both levels are ‖noise‖/‖b‖, by (4.6) and by (4.8), which reads about half. */
  readonly plateau?: { readonly step: number; readonly level: number; readonly secondLevel: number };
  /** Where the curve falls most slowly, which is a fair guess when there is no plateau. */
  readonly flattest?: { readonly step: number; readonly level: number };
}

const LOOK_AHEAD = 3;
const ZETA = 0.5;
const FIRST_FLAT_STEP = 3;

export function revealNoise(bidiagonal: Entries): RevealedNoise {
  const { entries, length } = bidiagonal;
  const curve = Array.from(
    { length: entries.length >> 1 },
    (_, i) => Math.abs(projectBidiagonal(entries.slice(0, 2 * i + 1), length).coefficients.at(-1)!) / length,
  );
  const p = (k: number) => curve[k - 1];
  const steps = curve.map((_, i) => i + 1);
  const step = steps.find((k) => p(k + 1) / p(k + 1 + LOOK_AHEAD) < (p(k) / p(k + 1)) ** ZETA);
  const fall = (k: number) => Math.log(p(k) / p(k + LOOK_AHEAD)) / Math.log((k + LOOK_AHEAD) / k);
  const [flattest] = steps.slice(FIRST_FLAT_STEP - 1, -LOOK_AHEAD).sort((a, b) => fall(a) - fall(b));
  const { phi } = amplificationFactors(bidiagonal);
  return {
    curve,
    ...(step && { plateau: { step, level: p(step + 1), secondLevel: 0.5 / Math.abs(phi[step] * length) } }),
    ...(flattest && { flattest: { step: flattest, level: p(flattest) } }),
  };
}
