import type { GridFile } from '../grid-file';
import type { SourceFile } from '../source';

/** The grid that a file holds, or undefined if it is no grid. */
export async function readGrid(_file: SourceFile): Promise<GridFile | undefined> {
  return undefined;
}

/** Base names of the other files that this one needs. */
export function gridCompanionNames(_file: SourceFile): string[] {
  return [];
}
