import { faultAt, quoted, type SourceText } from '../source';
import { endsEarly, lineAt, runsOver } from './text';

const ZERO = '%'.charCodeAt(0);

/** Calls `visit` with each value, its number of repeats and its place in the text. */
function forEachRun(
  { name, text }: SourceText,
  start: number,
  digits: number,
  visit: (value: number, repeats: number, position: number) => void,
): void {
  // A line that starts with $ is a comment.
  const words = new RegExp(`^\\$.*|\\S{1,${digits}}`, 'gm');
  words.lastIndex = start;
  let repeats = 1;
  let isCountNext = false;
  for (let match = words.exec(text); match; match = words.exec(text)) {
    const [word] = match;
    if (word[0] === '$' && text[match.index - 1] === '\n') continue;
    if (word.length < digits || !(isCountNext ? /^[%-~]+$/ : /^[!"]|^[%-~]+$/).test(word))
      throw faultAt(name, lineAt(text, match.index), `${quoted(word)} is not a base-90 number of ${digits} digits.`);
    let value: number = word[0] === '!' ? NaN : 0;
    for (let i = 0; i < digits; i++) value = value * 90 + word.charCodeAt(i) - ZERO;
    if (isCountNext) [repeats, isCountNext] = [value, false];
    else if (word[0] === '"') isCountNext = true;
    else {
      visit(value, repeats, match.index);
      repeats = 1;
    }
  }
}

/** The values of a compressed GXF grid, where ! is a blank and " introduces a count and the value to repeat. */
export function readBase90(source: SourceText, start: number, count: number, digits: number): Float64Array {
  let found = 0;
  forEachRun(source, start, digits, (_value, repeats, position) => {
    found += repeats;
    if (found > count) throw runsOver(source, position, count);
  });
  if (found < count) throw endsEarly(source, found, count);
  const values = new Float64Array(count);
  let filled = 0;
  forEachRun(source, start, digits, (value, repeats) => values.fill(value, filled, (filled += repeats)));
  return values;
}
