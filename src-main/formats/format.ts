// What a file format provides. registry.ts lists them all.
import { InputError } from '#engine/base/input-error';
import type { MapShape } from '#main/contract/layers';
import { isArchive } from './archive';
import type { GridFile } from './grids/grid-file';
import type { TextTable } from './holes/text-table';
import { hasExtension, type SourceFile, type SourceText } from './source';
import type { Part } from './surfaces/part';
import type { Table } from './tables/table';
import { decodeText } from './text/decode';

/** Text formats are recognized by this much of a file's start. */
const HEAD_BYTES = 65_536;

/** A file as the formats see it. It is decoded only if one asks for its text. */
export class Candidate implements SourceFile, SourceText {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly companions: readonly SourceFile[];
  #head?: string;
  #text?: string;

  constructor({ name, bytes, companions = [] }: SourceFile) {
    this.name = name;
    this.bytes = bytes;
    this.companions = companions;
  }

  /** Throws an `InputError` for a binary or empty file. */
  get text(): string {
    return (this.#text ??= decodeText(this).text);
  }

  /** The start of the text. Empty for a binary file or an archive. */
  get head(): string {
    try {
      const start = { name: this.name, bytes: this.bytes.subarray(0, HEAD_BYTES) };
      // A character cut in two makes UTF-8 pass for Windows-1252, which turns its byte-order mark into letters.
      return (this.#head ??= isArchive(this) ? '' : decodeText(start).text.replace(/^\xef\xbb\xbf/, ''));
    } catch (error) {
      if (error instanceof InputError) return (this.#head = '');
      throw error;
    }
  }

  /** The first companion with this extension, packed or not. */
  companion(extension: string): SourceFile | undefined {
    return this.companions.find(({ name }) => hasExtension(name, [extension]));
  }
}

/** What each kind of format is read into. */
export interface Contents {
  readonly table: Table;
  readonly grid: GridFile;
  readonly mesh: SourceText;
  readonly model: SourceText;
  readonly wireframes: { readonly format: string; readonly parts: readonly Part[] };
  readonly log: TextTable;
  /** `crs` is the coordinate system that the format implies or the file states. */
  readonly layer: { readonly picture: Picture } | { readonly shapes: MapShape[]; readonly crs?: string };
}

export type Holding = keyof Contents;

export interface Format<Holds extends Holding> {
  readonly holds: Holds;
  /** By content, and by name only where the content has no signature. */
  recognize(file: Candidate): boolean;
  /** Extensions of its sidecar files, named as NAME.ext or NAME.EXT.ext. */
  readonly companions?: readonly string[];
  /** For a format that is a header and a data file. */
  readonly pair?: {
    /** The header's extension. */
    readonly header: string;
    /** The names that the other half may have. None, if the file is neither half. */
    otherHalf(file: Candidate): string[];
  };
  read(file: Candidate): Contents[Holds] | Promise<Contents[Holds]>;
}

export interface Picture {
  readonly width: number;
  readonly height: number;
  /** The file itself, which the window decodes, or else raw RGBA. */
  readonly bytes: Uint8Array;
  readonly isBare: boolean;
  /** East is a × u + b × v + c and north is d × u + e × v + f, with u and v as fractions of the width and height. */
  readonly affine: readonly number[];
  readonly crs?: string;
}
