import { parseEitherMark } from './numbers';

export type Axis = 'latitude' | 'longitude';

export interface Angle {
  /** Negative to the south and west. */
  readonly degrees: number;
  /** Known from a hemisphere letter. */
  readonly axis?: Axis;
  /** A marked angle (12°30′) is unambiguous. A lettered one (12N) could be a station, and a bare one (10:30) a time. */
  readonly form: 'marked' | 'lettered' | 'bare';
}

const PART = String.raw`(\d{1,3}(?:[.,]\d+)?)`;
const ANGLE = new RegExp(
  String.raw`^([NSEW])? ?([+\-−–])?${PART}` +
    String.raw`(?:(?: ?[°º˚d:] ?| )${PART}(?:(?: ?['′’m:] ?| )${PART} ?(?:["″”]|''|′′|’’|(?<=m[ \d.,]+)s)?| ?['′’m])?| ?[°º˚])?` +
    String.raw` ?([NSEWnsew])?$`,
);

/** Degrees with minutes, seconds or a hemisphere, such as 26°15'48"S, S26:15:48 or -26d15m48s. */
export function parseAngle(cell: string): Angle | undefined {
  const text = cell.length > 40 ? '' : cell.trim().replace(/\s+/g, ' ');
  const match = ANGLE.exec(text);
  if (!match) return undefined;
  const [, before, sign, whole, minutes, seconds, after] = match;
  const letter = (before ?? after)?.toUpperCase();
  const parts = [whole, minutes, seconds].filter(Boolean).map(parseEitherMark);
  const size = parts.reduce((sum, part, i) => sum + part / 60 ** i, 0);
  const axis = letter ? ('NS'.includes(letter) ? 'latitude' : 'longitude') : undefined;
  const isNegative = letter ? 'SW'.includes(letter) : sign !== undefined && sign !== '+';
  const hasMark = /[°º˚]|d.*m/.test(text);

  const isInOrder = parts.slice(0, -1).every(Number.isInteger) && parts.slice(1).every((part) => part < 60);
  const contradicts = (before && after) || (letter && sign && (sign !== '+') !== isNegative);
  if (!isInOrder || contradicts || size > (axis === 'latitude' ? 90 : 360)) return undefined;
  if (parts.length === 1 && !letter && !hasMark) return undefined;
  const form = hasMark || (letter && parts.length > 1) ? 'marked' : letter ? 'lettered' : 'bare';
  return { degrees: isNegative ? -size : size, axis, form };
}
