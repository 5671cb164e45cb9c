export type CellType = `${'Int' | 'Uint'}${8 | 16 | 32}` | `Float${32 | 64}`;

export const viewOf = (bytes: Uint8Array) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export const startsWith = (bytes: Uint8Array, signature: string) =>
  [...signature].every((char, i) => bytes[i] === char.charCodeAt(0));

export const cellBytes = (type: CellType) => Number(type.replace(/\D/g, '')) / 8;

export function cellTypeOf(kind: 'Int' | 'Uint' | 'Float' | undefined, bits: number): CellType | undefined {
  const widths = kind === 'Float' ? [32, 64] : [8, 16, 32];
  return kind && widths.includes(bits) ? (`${kind}${bits}` as CellType) : undefined;
}

/** A number as a cell of this type would hold it, so that a no-data value given as text compares equal. */
export const asStored = (value: number, type: CellType) => (type === 'Float32' ? Math.fround(value) : value);

export interface CellRun {
  readonly type: CellType;
  readonly isLittleEndian: boolean;
  readonly start: number;
  /** Bytes from one cell to the next, if other bands lie between them. */
  readonly stride?: number;
}

/** Fills `into` with consecutive cells. */
export function readCells(bytes: Uint8Array, run: CellRun, into: Float64Array): Float64Array {
  const { type, isLittleEndian, start, stride = cellBytes(type) } = run;
  const view = viewOf(bytes);
  const read: (this: DataView, offset: number, isLittleEndian: boolean) => number = view[`get${type}`];
  for (let i = 0; i < into.length; i++) into[i] = read.call(view, start + i * stride, isLittleEndian);
  return into;
}

export const littleEndianCells = (bytes: Uint8Array, type: CellType, start: number, count: number) =>
  readCells(bytes, { type, isLittleEndian: true, start }, new Float64Array(count));
