import { faultAt, quoted, type SourceText } from '../source';
import { forEachLine } from '../text/lines';
import { parseEitherMark, parseNumber } from '../text/numbers';
import { faultIn } from './faults';

export interface ErsHeader {
  /** The value at a path below DatasetHeader, such as RasterInfo.NrOfLines. Of repeated blocks, the first counts. */
  text(path: string): string | undefined;
  /** It is an error if it is absent and there is no fallback. */
  number(path: string, fallback?: number): number;
  /** Degrees, from degrees:minutes:seconds. */
  angle(path: string, fallback?: number): number;
  readonly isComplete: boolean;
}

function parseAngle(text: string): number {
  const [degrees, minutes = 0, seconds = 0] = text.split(':').map((part) => parseNumber(part));
  // The sign is read from the text, because -0:30:0 has none in its degrees.
  return (text.startsWith('-') ? -1 : 1) * (Math.abs(degrees) + minutes / 60 + seconds / 3600);
}

export function readErsHeader({ name, text }: SourceText): ErsHeader {
  const entries = new Map<string, { value: string; line: number }>();
  const blocks: string[] = [];
  forEachLine(text, (raw, line) => {
    const content = raw.trim();
    const [, block, edge] = /^(\w+)\s+(begin|end)\b/i.exec(content) ?? [];
    if (edge?.toLowerCase() === 'begin') blocks.push(block);
    else if (edge) blocks.pop();
    const [, key, inQuotes, bare] = /^(\w+)\s*=\s*(?:"([^"]*)"|([^#]*))/.exec(content) ?? [];
    if (!key || blocks.length > 3) return;
    const path = [...blocks.slice(1), key].join('.').toLowerCase();
    if (!entries.has(path)) entries.set(path, { value: (inQuotes ?? bare).trim(), line });
  });
  const parsedBy = (parse: (text: string) => number) => (path: string, fallback?: number) => {
    const entry = entries.get(path.toLowerCase());
    if (!entry) {
      if (fallback === undefined) throw faultIn(name, 'header', `${path} is missing.`);
      return fallback;
    }
    const value = parse(entry.value);
    if (Number.isNaN(value)) throw faultAt(name, entry.line, `${path} needs a number, not ${quoted(entry.value)}.`);
    return value;
  };
  return {
    text: (path) => entries.get(path.toLowerCase())?.value,
    number: parsedBy(parseEitherMark),
    angle: parsedBy(parseAngle),
    isComplete: blocks.length === 0,
  };
}
