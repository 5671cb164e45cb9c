// The messages between a window and its host: MessagePack, in which arrays stay binary.
import { decode, encode, ExtensionCodec } from '@msgpack/msgpack';
import type { AppEvent, Reply } from './contract';

export interface Request {
  readonly id: number;
  readonly name: string;
  readonly argument: unknown;
}

export type Response = { readonly id: number; readonly reply: Reply } | { readonly event: AppEvent };

/** What Electron's preload script gives the page. Messages cross as bytes, since Vue's proxies cannot be cloned. */
export interface Bridge {
  call(request: Uint8Array): Promise<Uint8Array>;
  listen(listener: (message: Uint8Array) => void): void;
  locate(files: readonly unknown[]): Promise<Reply | undefined>;
}

const extensionCodec = new ExtensionCodec();
extensionCodec.register({
  type: 0,
  encode: (value) =>
    value instanceof Float64Array ? new Uint8Array(value.buffer, value.byteOffset, value.byteLength) : null,
  decode: (bytes) => new Float64Array(new Uint8Array(bytes).buffer),
});

export const toWire = (message: Request | Response) => encode(message, { extensionCodec, ignoreUndefined: true });
export const fromWire = (bytes: ArrayBuffer | Uint8Array) => decode(bytes, { extensionCodec });
