import { InputError } from '#engine/base/input-error';
import { integerText } from '#engine/base/wording';
import { refusing } from '../source';

const MAX_NODES = 100_000_000;

export const errorIn = (name: string, place: string, cause: string) => new InputError(`${name}, ${place}: ${cause}`);

/** Refuses a declared size that is no size, or too large to hold. */
export function requireNodes(name: string, place: string, columns: number, rows: number): void {
  if (![columns, rows].every((count) => Number.isInteger(count) && count > 0))
    throw errorIn(name, place, `${columns} by ${rows} is not a number of columns and rows.`);
  if (columns * rows > MAX_NODES) {
    throw errorIn(
      name,
      place,
      `${integerText(columns)} by ${integerText(rows)} nodes is more than the limit of ${integerText(MAX_NODES)}. Crop the grid, or make it coarser.`,
    );
  }
}

/** Refuses a file that ends before `end`, which is where `part` does. */
export function requireBytes(file: { name: string; bytes: Uint8Array }, end: number, part: string): void {
  if (end <= file.bytes.length) return;
  throw errorIn(
    file.name,
    `byte ${integerText(file.bytes.length)}`,
    `the file ends, but ${part} should run to byte ${integerText(end)}. Copy or download it again.`,
  );
}

/** Throws what a library threw while it read `place` as the user's error. */
export const refuseDamaged = (name: string, place: string) =>
  refusing(`${name}, ${place}: the file is damaged or incomplete. Copy or export it again.`);
