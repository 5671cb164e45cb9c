// Plain data and typed arrays, as MessagePack. V8's own format can differ between Electron and a cluster's Node.
import { createHash, randomBytes } from 'node:crypto';
import { readFileSync, renameSync, writeFileSync } from 'node:fs';
import { decode, encode, ExtensionCodec } from '@msgpack/msgpack';
import { explaining } from '#main/runtime/file-faults';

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

const digestOf = (bytes: Uint8Array) => createHash('sha256').update(bytes).digest('hex');

export class DamagedFile extends Error {}

/** A reader sees the whole file or none. */
export function writeTaskFile(path: string, value: unknown): void {
  const body = encode(value, { extensionCodec, ignoreUndefined: true, forceIntegerToFloat: true });
  const partial = `${path}.${randomBytes(4).toString('hex')}.partial`;
  explaining(path, () => {
    writeFileSync(partial, encode([digestOf(body), body]), { flush: true });
    renameSync(partial, path);
  });
}

export function readTaskFile<T>(path: string): T {
  const bytes = explaining(path, () => readFileSync(path));
  try {
    const [digest, body] = decode(bytes) as [string, Uint8Array];
    if (digest === digestOf(body)) return decode(body, { extensionCodec }) as T;
  } catch {
    // Cut short, or not MessagePack.
  }
  throw new DamagedFile(`${path} is damaged.`);
}
