import { counted, integerText } from '#engine/base/wording';
import { errorAt, quoted, type SourceText } from '../source';
import { parseEitherMark } from '../text/numbers';

export const lineAt = (text: string, position: number) => {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < position; at = text.indexOf('\n', at + 1)) line++;
  return line;
};

export function endsEarly({ name, text }: SourceText, found: number, declared: number): Error {
  return errorAt(
    name,
    lineAt(text, text.trimEnd().length),
    `the file ends after ${counted(found, 'value')}, and its header declares ${integerText(declared)}.`,
  );
}

export function runsOver({ name, text }: SourceText, position: number, declared: number): Error {
  return errorAt(name, lineAt(text, position), `there are more values than the ${integerText(declared)} declared.`);
}

/** Exactly `count` numbers, from `start` to the end of the text, however they are wrapped. */
export function readTextValues(source: SourceText, start: number, count: number, blankWord?: string): Float64Array {
  const { name, text } = source;
  // A value takes a character and a separator, so a false count cannot claim memory.
  const values = new Float64Array(Math.min(count, Math.ceil(text.length / 2)));
  const words = /\S+/g;
  words.lastIndex = start;
  let found = 0;
  for (let match = words.exec(text); match; match = words.exec(text)) {
    if (found === count) throw runsOver(source, match.index, count);
    const value = parseEitherMark(match[0]);
    if (Number.isNaN(value) && match[0] !== blankWord && !/^([+-]?nan|\*)$/i.test(match[0]))
      throw errorAt(name, lineAt(text, match.index), `${quoted(match[0])} is not a number.`);
    values[found++] = value;
  }
  if (found < count) throw endsEarly(source, found, count);
  return values;
}
