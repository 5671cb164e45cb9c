// Files on the user's disk, for a host with dialogs of its own. The window never names a path: it gets a key.
import { z } from 'zod';
import { query, nothing } from './call';
import { file } from './schema-parts';

/** Enough to recognize a format, unless it is a zip or a TIFF. */
export const SIGNATURE_BYTES = 2 ** 17;

/** A file that the user chose or dropped, or that was found beside one. */
export interface LocatedFile {
  readonly key: string;
  readonly name: string;
  readonly start: Uint8Array;
  /** The key of the file that it was found beside. */
  readonly companionOf?: string;
}

/** In a call, it stands for the file's bytes, which the host then reads. */
export const fileKey = z.uuid();

export const FILE_CALLS = {
  /** None, if the user backs out. */
  'files.choose': query(nothing).gives<LocatedFile[]>(),
  /** Gives the path once the file is written, or null if the user backs out. */
  'file.save': query(file).gives<string | null>(),
  /** Shows a file that was saved, in the system's file manager. */
  'file.show': query(z.object({ path: z.string() })),
  'log.show': query(nothing),
};
