const CLEAR = 256;
const END = 257;
const TABLE_SIZE = 4096;

/** At most `limit` bytes of TIFF's LZW. The library's decoder has no bound, and can loop for ever on damaged data. */
export function expandLzw(input: Uint8Array, limit: number): Uint8Array {
  const output = new Uint8Array(Math.min(limit, input.length * TABLE_SIZE));
  // Every entry is a stretch of the output so far.
  const [starts, lengths] = [new Uint32Array(TABLE_SIZE), new Uint32Array(TABLE_SIZE)];
  let [entries, written, previousLength, pending, pendingBits] = [END + 1, 0, 0, 0, 0];
  for (let read = 0; read < input.length && written < output.length; read++) {
    pending = ((pending << 8) | input[read]) & 0xffffff;
    pendingBits += 8;
    // The writer is one entry ahead, and widens its codes one entry early.
    const width = Math.min(12, 32 - Math.clz32(entries + 1));
    if (pendingBits < width) continue;
    pendingBits -= width;
    const code = (pending >> pendingBits) & ((1 << width) - 1);
    if (code === END) break;
    if (code === CLEAR) {
      [entries, previousLength] = [END + 1, 0];
      continue;
    }
    if (previousLength > 0 && entries < TABLE_SIZE) {
      starts[entries] = written - previousLength;
      lengths[entries++] = previousLength + 1;
    }
    if (code >= entries) throw new RangeError('The LZW code is not in the table.');
    previousLength = code < CLEAR ? 1 : lengths[code];
    if (code < CLEAR) output[written] = code;
    else for (let i = 0; i < previousLength; i++) output[written + i] = output[starts[code] + i];
    written += previousLength;
  }
  return output.subarray(0, written);
}
