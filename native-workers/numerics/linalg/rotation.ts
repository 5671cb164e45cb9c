/** The plane rotation that takes (a, b) to (length, 0). */
export function rotation(a: number, b: number): [cos: number, sin: number, length: number] {
  const length = Math.hypot(a, b);
  return length === 0 ? [1, 0, 0] : [a / length, b / length, length];
}
