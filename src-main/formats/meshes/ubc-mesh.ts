import { InputError } from '#engine/base/input-error';
import { counted } from '#engine/base/wording';
import { MAX_CELLS, type Mesh } from '#engine/geometry/mesh';
import type { Format } from '../format';
import { LIMITS } from '../limits';
import { errorAt, quoted, type SourceText } from '../source';
import { firstUbcLines, forEachLine, ubcWords } from '../text/lines';
import { parseNumber } from '../text/numbers';

/** Fortran's list input lets commas separate values too. */
const valuesOf = (words: readonly string[]) =>
  words
    .join(' ')
    .replace(/\s*\*\s*/g, '*')
    .split(/[\s,]+/)
    .filter(Boolean);

/** Three counts, a corner, then widths: unlike a table of three columns, they add up to the counts. */
export function isUbcMesh(text: string): boolean {
  const lines = firstUbcLines(text, 200).map(({ words }) => valuesOf(words));
  const [counts, corner, ...widths] = lines;
  if (
    counts?.length !== 3 ||
    !counts.every((word) => /^[1-9]\d*$/.test(word)) ||
    corner?.length !== 3 ||
    widths.length === 0
  )
    return false;
  const declared = counts.reduce((sum, word) => sum + Number(word), 0);
  return (
    widths.some((words) => words.length !== 3 || words.some((word) => /\d\*\d/.test(word))) ||
    3 * widths.length === declared
  );
}

export function readUbcMesh({ name, text }: SourceText): Mesh {
  const [first, second, third, fourth, fifth] = firstUbcLines(text, 5).map(({ number, words }) => ({
    number,
    words: valuesOf(words),
  }));
  const counts = first?.words.map((word) => parseNumber(word)) ?? [];
  if (counts.length !== 3 || !counts.every((count) => Number.isInteger(count) && count > 0)) {
    throw errorAt(name, first?.number ?? 1, 'a UBC-GIF mesh starts with three cell counts: east, north and vertical.');
  }
  const cells = counts[0] * counts[1] * counts[2];
  if (cells > MAX_CELLS || Math.max(...counts) > LIMITS.cellsAlongAxis) {
    const gibibytes = Math.ceil((cells * 130) / 2 ** 30).toLocaleString('en');
    throw errorAt(
      name,
      first.number,
      `${counted(cells, 'cell')} would need about ${gibibytes} GiB of memory. The limit is ${counted(MAX_CELLS, 'cell')}, and ${LIMITS.cellsAlongAxis.toLocaleString('en')} along an axis. Use larger cells.`,
    );
  }
  const [east, north, top] = second?.words.map((word) => parseNumber(word)) ?? [];
  if (second?.words.length !== 3 || Number.isNaN(east + north + top)) {
    throw errorAt(
      name,
      second?.number ?? first.number + 1,
      'expected the east, north and elevation of the top south-west corner.',
    );
  }

  const declared = counts[0] + counts[1] + counts[2];
  const isOctree =
    third?.words.length === 3 &&
    fourth?.words.length === 1 &&
    fifth?.words.length === 4 &&
    !/\*/.test(third.words.join() + fourth.words[0]) &&
    declared !== 8;
  if (isOctree) throw new InputError(`${name} is an octree mesh. Plumbline reads tensor meshes.`);
  const widths: number[] = [];
  let lastLine = second.number;
  forEachLine(text, (line, number) => {
    for (const word of number > second.number ? valuesOf(ubcWords(line)) : []) {
      const parts = word.split('*').map((part) => parseNumber(part));
      const [repeat, width] = parts.length === 2 ? parts : [1, parts.length === 1 ? parts[0] : NaN];
      if (!(width > 0) || !Number.isInteger(repeat) || repeat < 1)
        throw errorAt(name, number, `${quoted(word)} is not a cell width above zero, such as 25 or 48*25.`);
      if (widths.length + repeat > declared)
        throw errorAt(
          name,
          number,
          `there are more cell widths than the ${counts.join(' + ')} that line ${first.number} declares.`,
        );
      for (let i = 0; i < repeat; i++) widths.push(width);
      lastLine = number;
    }
  });
  if (widths.length < declared)
    throw errorAt(
      name,
      lastLine,
      `the file ends after ${counted(widths.length, 'cell width')}, and line ${first.number} declares ${counts.join(' + ')}.`,
    );
  return { origin: [east, north, top], dx: widths.splice(0, counts[0]), dy: widths.splice(0, counts[1]), dz: widths };
}

export function writeUbcMesh({ origin, dx, dy, dz }: Mesh): string {
  return [[dx.length, dy.length, dz.length], origin, dx, dy, dz].map((line) => `${line.join(' ')}\n`).join('');
}

export const UBC_MESH: Format<'mesh'> = {
  holds: 'mesh',
  recognize: ({ text }) => isUbcMesh(text),
  read: (file) => file,
};
