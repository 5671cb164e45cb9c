// The parts that the contract's schemas share. Each error names the field and its unit, since the window shows it.
import { z } from 'zod';
import { figure } from '#engine/base/wording';

const grouped = (limit: number) => figure(limit, 9);

/** `label` starts a sentence, as in "The azimuth". `unit` follows the last number, so most begin with a space. */
export function numberWithin(label: string, min: number, max: number, unit = '') {
  const error = `${label} must be a number from ${grouped(min)} to ${grouped(max)}${unit}.`;
  return z.number(error).min(min, error).max(max, error);
}

export function positiveNumber(label: string, unit: string) {
  const error = `${label} must be above zero, in ${unit}.`;
  return z.number(error).positive(error);
}

export const anyNumber = (label: string, unit: string) => z.number(`${label} must be a number, in ${unit}.`);

export const textUpTo = (label: string, max: number) =>
  z.string().max(max, `${label} can have at most ${grouped(max)} characters.`);

export const requiredText = (label: string, max = 200) =>
  z
    .string()
    .trim()
    .min(1, `${label} cannot be empty.`)
    .max(max, `${label} can have at most ${grouped(max)} characters.`);

export const name = requiredText('A name');
export const crsName = requiredText('The coordinate system');
export const cutOff = z.number('The cut-off must be a number.');
export const heightOffset = anyNumber('The height offset', 'metres');
export const meshRotation = numberWithin('The mesh’s rotation', -360, 360, '°');
export const coordinate = numberWithin('A coordinate', -1e8, 1e8, ' m');

const anyCoordinate = anyNumber('A coordinate', 'metres');
/** Easting and northing, in metres. */
export const point2D = z.tuple([anyCoordinate, anyCoordinate]);
/** Easting, northing and elevation, in metres. */
export const point3D = z.tuple([anyCoordinate, anyCoordinate, anyCoordinate]);

export const polygonOf = <T extends z.ZodType>(point: T, max: number) =>
  z
    .array(point)
    .min(3, 'A polygon needs three corners.')
    .max(max, `A polygon can have at most ${grouped(max)} corners.`)
    .readonly();

/** What a `section` shape has besides its corners and its length. See `Section`. */
export const sectionStrike = {
  strike: numberWithin('A strike', -360, 360, '°').optional(),
  ahead: numberWithin('The share of a length that lies ahead', 0, 1).optional(),
};

export const hasStrikeIfUneven = [
  (shape: object) => !('ahead' in shape) || 'strike' in shape,
  'A section that has more of its length on one side needs a strike, toward which "ahead" is counted.',
] as const;

const tiePoint = z
  .array(z.number('Give all four numbers of both tie points.'))
  .length(4, 'A tie point is x, y, east and north.');
export const mineGrid = z.array(tiePoint.readonly()).length(2, 'A mine grid is tied by two points.').readonly();

/** A column's name, or its number from 1. */
export const column = z.union([z.string(), z.number().int().positive('Columns are numbered from 1.')]);

/** Settings or options as typed. The engine's own schema checks them. */
export const typedValues = z.record(z.string(), z.unknown());

export const bytes = z.instanceof(Uint8Array) as z.ZodType<Uint8Array>;
export const file = z.object({ name: textUpTo('A file’s name', 1000).min(1), bytes });
export const filesUpTo = (max: number) =>
  z
    .array(file)
    .min(1, 'Choose a file to import.')
    .max(max, `At most ${grouped(max)} files can be imported at once.`);

const widths = z
  .array(positiveNumber('A cell width', 'metres'))
  .min(1, 'A mesh needs a cell along each axis.')
  .max(20_000, 'A mesh can have at most 20,000 cells along an axis.')
  .readonly();

export const meshSchema = z.strictObject({
  origin: point3D.readonly(),
  dx: widths,
  dy: widths,
  dz: widths,
  rotation: meshRotation.optional(),
});
