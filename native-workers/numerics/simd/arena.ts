import {
  MAX_PAGES,
  PAGE_BYTES,
  type Address,
  type KernelArguments,
  type KernelInstance,
  type KernelName,
} from './kernels';

type NumberArray = Float64Array | Float32Array | Int32Array;
interface ArrayType<T> {
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}
export type Dispatch = (kernel: number, taskCount: number, values: readonly number[]) => void;

const ALIGNMENT = 64;

/** A bump allocator over one WebAssembly memory, freed all at once. An array's `byteOffset` is its address. */
export class Arena {
  inUse = true;
  private top: Address;
  /** Memory past this point has never been handed out, so it is still zero. */
  private highWater: Address;
  /** A memory has a new buffer each time it grows. */
  private readonly buffers = new WeakSet<ArrayBufferLike>();

  constructor(
    private readonly instance: KernelInstance,
    private readonly threads: number,
    private readonly dispatch: Dispatch,
  ) {
    this.top = this.highWater = instance.firstFreeByte;
  }

  get heldBytes(): number {
    return this.highWater;
  }

  get usedBytes(): number {
    return this.inUse ? this.top : 0;
  }

  /** Zeroed memory, with slack after it for kernels that read whole vectors. */
  reserve(bytes: number): Address {
    const { memory } = this.instance;
    const start = Math.ceil(this.top / ALIGNMENT) * ALIGNMENT;
    this.top = start + bytes + 16;
    const pages = Math.ceil(this.top / PAGE_BYTES);
    if (pages > MAX_PAGES) throw new RangeError('One WebAssembly memory cannot hold this much.');
    const missing = pages - memory.buffer.byteLength / PAGE_BYTES;
    if (missing > 0) memory.grow(missing);
    if (start < this.highWater)
      new Uint8Array(memory.buffer, start, Math.min(this.top, this.highWater) - start).fill(0);
    this.highWater = Math.max(this.highWater, this.top);
    return start;
  }

  array<T extends NumberArray>(type: ArrayType<T>, length: number): T {
    const address = this.reserve(length * type.BYTES_PER_ELEMENT);
    const { buffer } = this.instance.memory;
    this.buffers.add(buffer);
    return new type(buffer, address, length);
  }

  /** Whether a kernel can be given the array's `byteOffset`. */
  holds(values: NumberArray): boolean {
    return this.buffers.has(values.buffer);
  }

  copy(type: ArrayType<NumberArray>, values: ArrayLike<number>): Address {
    const array = this.array(type, values.length);
    array.set(values);
    return array.byteOffset;
  }

  /** Working space for every thread. Returns the address of the list of their addresses. */
  scratch(bytesPerThread: number): Address {
    const addresses = Array.from({ length: this.threads }, () => this.reserve(bytesPerThread + ALIGNMENT));
    return this.copy(Int32Array, addresses);
  }

  /** Runs a kernel's tasks 0 to `taskCount` − 1 on all threads, and returns when they are done. */
  run<K extends KernelName>(kernel: K, taskCount: number, ...values: KernelArguments[K]): void {
    if (taskCount > 0) this.dispatch(this.instance.names.indexOf(kernel), taskCount, values);
  }

  release(): void {
    this.top = this.instance.firstFreeByte;
    this.inUse = false;
  }
}
