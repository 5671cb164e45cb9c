export interface Random {
  /** In (0, 1). */
  uniform(): number;
  normal(): number;
}

/** A counter hashed by MurmurHash3's finalizer: the same seed gives the same numbers on every machine. */
export function seededRandom(seed: number): Random {
  const mix = (value: number) => {
    value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
    value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
    return (value ^ (value >>> 16)) >>> 0;
  };
  let counter = mix(seed + 1);
  const uniform = () => (mix((counter = (counter + 0x9e3779b9) | 0)) + 0.5) / 2 ** 32;
  return { uniform, normal: () => Math.sqrt(-2 * Math.log(uniform())) * Math.sin(2 * Math.PI * uniform()) };
}
