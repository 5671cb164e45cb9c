// Plain data and typed arrays, as MessagePack. V8's own format can differ between Electron and a cluster's Node.
import { randomBytes } from 'node:crypto';
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { decode, encode, ExtensionCodec } from '@msgpack/msgpack';
import { withFileErrors } from '#main/runtime/errors';
import { digestOf } from '#main/runtime/file-identity';

const extensionCodec = new ExtensionCodec();
[Float64Array, Float32Array, Int32Array, Uint32Array, Int16Array, Uint16Array, Int8Array, Uint8Array].forEach(
  (Typed, type) =>
    extensionCodec.register({
      type,
      encode: (value) =>
        value instanceof Typed ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength) : null,
      decode: (bytes) => new Typed(new Uint8Array(bytes).buffer),
    }),
);

export class DamagedFile extends Error {}

/** A reader sees the whole file or none. */
export function writeTaskFile(path: string, value: unknown): void {
  const body = encode(value, { extensionCodec, ignoreUndefined: true, forceIntegerToFloat: true });
  const partial = `${path}.${randomBytes(4).toString('hex')}.partial`;
  withFileErrors(path, () => {
    writeFileSync(partial, encode([digestOf(body), body]), { flush: true });
    renameSync(partial, path);
  });
}

export function readTaskFile<T>(path: string): T {
  const bytes = withFileErrors(path, () => readFileSync(path));
  try {
    const [digest, body] = decode(bytes) as [string, Uint8Array];
    if (digest === digestOf(body)) return decode(body, { extensionCodec }) as T;
  } catch {
    // Cut short, or not MessagePack.
  }
  throw new DamagedFile(`${path} is damaged.`);
}
