import type { Argument, CallName, Reply, Result } from '#main/contract/contract';
import { assemble, type ArrayHash, type ArrayOf, type ArrayType, type PackedArray } from '#main/contract/packed-array';
import { transport } from './transport';

/** An error whose message is meant for the user, as opposed to a bug. */
export class Refusal extends Error {
  constructor(
    message: string,
    readonly call?: CallName,
  ) {
    super(message);
  }
}

export function valueOf(reply: Reply, name?: CallName): unknown {
  if ('error' in reply) throw new Refusal(reply.error, name);
  return reply.value;
}

export const successListeners = new Set<(name: CallName) => void>();

export async function call<N extends CallName>(name: N, argument: Argument<N>): Promise<Result<N>> {
  const value = valueOf(await transport.call(name, argument), name) as Result<N>;
  for (const listener of successListeners) listener(name);
  return value;
}

export async function unpack<T extends ArrayType = 'f64'>(packed: PackedArray): Promise<ArrayOf<T>> {
  const inflate = async (chunk: Uint8Array) => {
    const stream = new Blob([chunk as BlobPart]).stream().pipeThrough(new DecompressionStream('deflate'));
    return new Uint8Array(await new Response(stream).arrayBuffer());
  };
  try {
    return assemble<T>(packed, await Promise.all(packed.chunks.map(inflate)));
  } catch {
    throw new Refusal('Some of the data in this project are damaged. Go back to a copy of it.');
  }
}

export async function loadArray<T extends ArrayType = 'f64'>(hash: ArrayHash): Promise<ArrayOf<T>> {
  return unpack<T>(await call('array.get', { hash }));
}

export async function loadArrays<K extends string>(
  hashes: Readonly<Record<string, ArrayHash>>,
  keys: readonly K[],
): Promise<Record<K, Float64Array>> {
  const entries = await Promise.all(keys.map(async (key) => [key, await loadArray(hashes[key])]));
  return Object.fromEntries(entries) as Record<K, Float64Array>;
}
