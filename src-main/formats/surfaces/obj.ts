import type { Format } from '../format';
import { errorAt, quoted, type SourceText } from '../source';
import { forEachLine } from '../text/lines';
import { parseEitherMark, parseNumber } from '../text/numbers';
import { addFan, requireTriangleCount, type Part } from './part';

/** Each object is a part, or each group if the file names no objects. */
function readObj({ name, text }: SourceText): Part[] {
  const coordinates: number[] = [];
  const parts = new Map<string, number[]>();
  const partKey = /^[ \t]*o[ \t]/m.test(text) ? 'o' : 'g';
  let [part, count] = ['surface', 0];
  forEachLine(text, (line, number) => {
    const [key, ...words] = line.split('#')[0].trim().split(/\s+/);
    if (key === partKey) part = words.join(' ') || part;
    else if (key === 'v') {
      const position = words.slice(0, 3).map(parseEitherMark);
      if (position.length < 3 || position.some(Number.isNaN))
        throw errorAt(name, number, 'a vertex needs three numbers.');
      coordinates.push(...position);
    } else if (key === 'f') {
      if (words.length < 3) throw errorAt(name, number, 'a face needs three corners.');
      const corners = words.map((word) => {
        const index = parseNumber(word.split('/')[0]);
        const place = index < 0 ? coordinates.length / 3 + index : index - 1;
        if (coordinates[3 * place] === undefined)
          throw errorAt(name, number, `${quoted(word)} is not one of the vertices above.`);
        return place;
      });
      requireTriangleCount(name, (count += corners.length - 2));
      if (!parts.has(part)) parts.set(part, []);
      addFan(parts.get(part)!, corners);
    }
  });
  return [...parts].map(([title, triangles]) => ({ name: title, coordinates, triangles }));
}

export const OBJ: Format<'wireframes'> = {
  holds: 'wireframes',
  recognize: ({ head }) => /^[ \t]*v([ \t]+[-+.\d][-+.,\deE]*){3}/m.test(head),
  read: (file) => ({ format: 'obj', parts: readObj(file) }),
};
