import { InputError } from '#engine/base/input-error';
import { counted } from '#engine/base/wording';
import { quoted } from '../source';

/** One surface of a file, in the file's own units. */
export interface Part {
  readonly name: string;
  /** x, y and z of each vertex in turn. */
  readonly coordinates: ArrayLike<number>;
  /** Three vertices for each triangle, counted from 0. */
  readonly triangles: ArrayLike<number>;
}

export const MAX_TRIANGLES = 2_000_000;

export function requireTriangleCount(name: string, count: number): void {
  if (count > MAX_TRIANGLES)
    throw new InputError(
      `${name} has more than ${counted(MAX_TRIANGLES, 'triangle')}, which is the limit. Simplify it.`,
    );
}

export function requireWhole(fileName: string, { name, coordinates, triangles }: Part): void {
  const fault = (cause: string) => new InputError(`${fileName}, ${quoted(name)}: ${cause}`);
  requireTriangleCount(fileName, triangles.length / 3);
  if (triangles.length % 3 !== 0) throw fault('its last triangle is incomplete.');
  for (let at = 0; at < triangles.length; at++) {
    const start = 3 * triangles[at];
    if (
      !Number.isInteger(triangles[at]) ||
      !(Math.hypot(coordinates[start], coordinates[start + 1], coordinates[start + 2]) < 1e9)
    )
      throw fault(`triangle ${Math.floor(at / 3) + 1} has a corner with no position.`);
  }
}

/** A polygon as triangles that fan out from its first corner. */
export function addFan(triangles: number[], corners: readonly number[]): void {
  for (let i = 2; i < corners.length; i++) triangles.push(corners[0], corners[i - 1], corners[i]);
}
