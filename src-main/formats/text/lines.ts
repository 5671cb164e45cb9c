/** Calls `visit` with each line and its number, until it returns false. */
export function forEachLine(text: string, visit: (line: string, number: number) => boolean | void): void {
  for (let start = 0, number = 1; start < text.length; number++) {
    const found = text.indexOf('\n', start);
    const end = found < 0 ? text.length : found;
    if (visit(text.slice(start, end), number) === false) return;
    start = end + 1;
  }
}

export interface WordLine {
  readonly number: number;
  readonly words: string[];
}

/** The words of a line of a UBC-GIF file, where `!` starts a comment. */
export function ubcWords(line: string): string[] {
  const comment = line.indexOf('!');
  const content = (comment < 0 ? line : line.slice(0, comment)).trim();
  return content === '' || content.startsWith('#') ? [] : content.split(/\s+/);
}

/** The first lines of a UBC-GIF file that hold anything. */
export function firstUbcLines(text: string, count: number): WordLine[] {
  const found: WordLine[] = [];
  forEachLine(text, (line, number) => {
    const words = ubcWords(line);
    if (words.length > 0) found.push({ number, words });
    return found.length < count;
  });
  return found;
}
