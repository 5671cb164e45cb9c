/** Reads a range of memory at full speed: the benchmark for products that are limited by memory bandwidth. */
export function readMemory(task: i32, _thread: i32, start: usize, bytes: usize): void {
  const first = start + <usize>task * bytes;
  let seen = i32x4.splat(0);
  for (let at = first; at < first + bytes; at += 64) {
    const upper = v128.or(v128.load(at), v128.load(at, 16));
    seen = v128.or(seen, v128.or(upper, v128.or(v128.load(at, 32), v128.load(at, 48))));
  }
  v128.store(first, seen);
}
