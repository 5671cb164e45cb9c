import { parseNumber } from '../text/numbers';

/** A text attribute, or the numbers of a numeric one. */
export type Attribute = (name: string) => string | readonly number[] | undefined;

/** What classic netCDF and netCDF-4 have in common. */
export interface Variable {
  readonly name: string;
  /** The slowest first. */
  readonly dimensions: readonly { readonly name: string; readonly size: number }[];
  /** As "Int16" or "Float32", or undefined if it holds no numbers. */
  readonly type: string | undefined;
  readonly attribute: Attribute;
  read(): Float64Array;
}

export interface Dataset {
  readonly format: string;
  readonly variables: readonly Variable[];
  readonly attribute: Attribute;
}

export function textOf(holder: { readonly attribute: Attribute } | undefined, name: string): string | undefined {
  const value = holder?.attribute(name);
  return (typeof value === 'string' && value.replaceAll('\0', '').trim()) || undefined;
}

export function numbersOf({ attribute }: Variable, name: string): readonly number[] {
  const value = attribute(name) ?? [];
  return typeof value === 'string' ? [parseNumber(value.replace(/f?\0*$/, ''))] : value;
}
