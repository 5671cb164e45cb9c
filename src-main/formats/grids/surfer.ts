import { integerText } from '#engine/base/wording';
import type { Grid } from '#engine/geometry/grid';
import type { Format } from '../format';
import { errorAt, quoted, type SourceFile, type SourceText } from '../source';
import { parseEitherMark } from '../text/numbers';
import { littleEndianCells, startsWith, viewOf } from './binary';
import { errorIn, requireBytes, requireNodes } from './faults';
import type { GridFile } from './grid-file';
import { lineAt, readTextValues } from './text';
import { unpackValues } from './values';

const SURFER_6_HEADER_BYTES = 56;
const GRID_SECTION_BYTES = 72;

const doubles = (bytes: Uint8Array, start: number, count: number) => littleEndianCells(bytes, 'Float64', start, count);

function betweenLimits(columns: number, rows: number, limits: Iterable<number>, stored: Float64Array): Grid {
  const [west, east, south, north] = limits;
  const spacing = [(east - west) / (columns - 1), (north - south) / (rows - 1)] as const;
  return { columns, rows, origin: [west, south], spacing, rotation: 0, values: unpackValues(stored, []) };
}

function readSurferText(source: SourceText): GridFile {
  const { name, text } = source;
  const header = /^\s*DSAA((?:\s+\S+){8})/i.exec(text);
  if (!header) throw errorIn(name, 'header', 'the file ends before the size and limits of the grid.');
  const [columns, rows, ...limits] = [...header[1].matchAll(/\S+/g)].slice(0, 6).map(({ 0: word, index }) => {
    const value = parseEitherMark(word);
    if (!Number.isNaN(value)) return value;
    throw errorAt(name, lineAt(text, header[0].length - header[1].length + index), `${quoted(word)} is not a number.`);
  });
  requireNodes(name, 'header', columns, rows);
  const stored = readTextValues(source, header[0].length, columns * rows);
  return { format: 'Surfer text grid', grid: betweenLimits(columns, rows, limits, stored), warnings: [] };
}

function readSurfer6(file: SourceFile): GridFile {
  const { name, bytes } = file;
  requireBytes(file, SURFER_6_HEADER_BYTES, 'the header');
  const [columns, rows] = [4, 6].map((at) => viewOf(bytes).getInt16(at, true));
  requireNodes(name, 'header', columns, rows);
  requireBytes(file, SURFER_6_HEADER_BYTES + 4 * columns * rows, 'the values');
  const stored = littleEndianCells(bytes, 'Float32', SURFER_6_HEADER_BYTES, columns * rows);
  return { format: 'Surfer 6 grid', grid: betweenLimits(columns, rows, doubles(bytes, 8, 4), stored), warnings: [] };
}

/** The first section with this tag at or after `from`. */
function findSection(file: SourceFile, tag: string, from: number): { start: number; length: number } {
  const view = viewOf(file.bytes);
  for (let at = from; ;) {
    requireBytes(file, at + 8, `the ${tag} section`);
    const section = { start: at + 8, length: view.getUint32(at + 4, true) };
    if (startsWith(file.bytes.subarray(at, at + 4), tag)) return section;
    at = section.start + section.length;
  }
}

function readSurfer7(file: SourceFile): GridFile {
  const { name, bytes } = file;
  const header = findSection(file, 'GRID', 0);
  requireBytes(file, header.start + GRID_SECTION_BYTES, 'the GRID section');
  const [version, rows, columns] = [8, header.start, header.start + 4].map((at) => viewOf(bytes).getInt32(at, true));
  requireNodes(name, 'GRID section', columns, rows);
  const [west, south, eastStep, northStep, , , rotation, blank] = doubles(bytes, header.start + 8, 8);
  const data = findSection(file, 'DATA', header.start + header.length);
  if (data.length !== 8 * columns * rows)
    throw errorIn(name, 'DATA section', `${integerText(data.length)} bytes do not make ${columns} by ${rows} values.`);
  requireBytes(file, data.start + data.length, 'the values');
  const stored = doubles(bytes, data.start, columns * rows);
  // Version 1 blanks everything from its blank upward. Some writers give a low one, and mean only that value.
  const blanksAbove = version === 1 && stored.some((value) => value < blank) && blank > 0;
  const values = unpackValues(blanksAbove ? stored.map((value) => Math.min(value, blank)) : stored, [blank]);
  return {
    format: 'Surfer 7 grid',
    grid: { columns, rows, origin: [west, south], spacing: [eastStep, northStep], rotation: 0, values },
    warnings: rotation
      ? [`${name} gives a rotation of ${rotation}°. Surfer ignores that field, as was done here.`]
      : [],
  };
}

export const SURFER_6: Format<'grid'> = {
  holds: 'grid',
  recognize: ({ bytes }) => startsWith(bytes, 'DSBB') && bytes.subarray(0, 56).includes(0),
  read: readSurfer6,
};

export const SURFER_7: Format<'grid'> = {
  holds: 'grid',
  recognize: ({ bytes }) => startsWith(bytes, 'DSRB') && bytes[7] === 0,
  read: readSurfer7,
};

export const SURFER_TEXT: Format<'grid'> = {
  holds: 'grid',
  recognize: ({ head }) => /^\s*DSAA\s+\d/i.test(head),
  read: readSurferText,
};
