// Pictures with a place on the map: a GeoTIFF, or a PNG, JPEG or TIFF with a world file.
import { InputError } from '#engine/base/input-error';
import type { Candidate, Format, Picture } from '../format';
import { startsWith } from '../grids/binary';
import { isTiff, openTiff, placeTiff } from '../grids/geotiff';
import { MAX_COORDINATE } from '../limits';
import { refusing, type SourceFile } from '../source';
import { decodeText } from '../text/decode';
import { parseEitherMark } from '../text/numbers';

const MAX_PIXELS = 150e6;
/** A TIFF is thinned to this many pixels along its longer side. */
const MAX_BARE_SIDE = 4096;
const WORLD_FILES = ['pgw', 'pngw', 'jgw', 'jpgw', 'jpw', 'tfw', 'tifw', 'wld'];

const isPng = (bytes: Uint8Array) => startsWith(bytes, '\x89PNG');
const isJpeg = (bytes: Uint8Array) => startsWith(bytes, '\xff\xd8\xff');
function sizeOf(bytes: Buffer): [number, number] {
  if (isPng(bytes)) return [bytes.readUInt32BE(16), bytes.readUInt32BE(20)];
  // A JPEG's size is in its first start-of-frame segment.
  let at = 2;
  while (bytes[at + 1] >> 4 !== 0xc || [0xc4, 0xc8, 0xcc].includes(bytes[at + 1])) at += 2 + bytes.readUInt16BE(at + 2);
  return [bytes.readUInt16BE(at + 7), bytes.readUInt16BE(at + 5)];
}

/** For pixels from the picture's outer corner. A world file itself gives the centre of the first. */
function readWorldFile(file: SourceFile): number[] {
  const numbers = decodeText(file).text.trim().split(/\s+/).map(parseEitherMark);
  const [a, d, b, e, c, f] = numbers;
  if (numbers.length !== 6 || !numbers.every((number) => Math.abs(number) < MAX_COORDINATE) || a * e === b * d)
    throw new InputError(`${file.name} must hold the six numbers of a world file, one to a line.`);
  return [a, b, c - (a + b) / 2, d, e, f - (d + e) / 2];
}

function requirePixels(name: string, width: number, height: number): void {
  if (width * height > MAX_PIXELS)
    throw new InputError(`${name} has over ${MAX_PIXELS / 1e6} million pixels, which is the limit. Crop or shrink it.`);
}

const overWhole = (affine: readonly number[], width: number, height: number) =>
  affine.map((term, i) => term * [width, height, 1][i % 3]);

async function readTiffPicture(file: SourceFile, world?: number[]): Promise<Picture> {
  const image = await openTiff(file);
  const [columns, rows] = [image.getWidth(), image.getHeight()];
  requirePixels(file.name, columns, rows);
  if (image.getBitsPerSample() > 8)
    throw new InputError(`${file.name} holds values, not colours. Import it as terrain or as a survey.`);
  const { affine, crs } = world ? { affine: world, crs: undefined } : await placeTiff(file.name, image);
  const [width, height] = [columns, rows].map((side) =>
    Math.ceil(side * Math.min(1, MAX_BARE_SIDE / Math.max(columns, rows))),
  );
  const colours = (await image.readRGB({ interleave: true, enableAlpha: true, width, height })) as Uint8Array;
  const depth = colours.length / (width * height);
  const bytes = new Uint8Array(4 * width * height);
  for (let at = 0; at < bytes.length; at++) bytes[at] = (at & 3) < depth ? colours[depth * (at >> 2) + (at & 3)] : 255;
  return { width, height, bytes, isBare: true, affine: overWhole(affine, columns, rows), crs };
}

async function readPicture(file: Candidate): Promise<Picture> {
  const worldFile = WORLD_FILES.map((extension) => file.companion(extension)).find(Boolean);
  const world = worldFile && readWorldFile(worldFile);
  if (isTiff(file.bytes)) return readTiffPicture(file, world);
  if (!world)
    throw new InputError(`${file.name} does not say where it lies. Give its world file (.pgw, .jgw or .wld) with it.`);
  const [width, height] = sizeOf(Buffer.from(file.bytes));
  requirePixels(file.name, width, height);
  return { width, height, bytes: file.bytes, isBare: false, affine: overWhole(world, width, height) };
}

export const PICTURE: Format<'layer'> = {
  holds: 'layer',
  recognize: ({ bytes }) => isPng(bytes) || isJpeg(bytes) || isTiff(bytes),
  companions: [...WORLD_FILES, 'prj', 'ovr'],
  async read(file) {
    const damaged = `${file.name} is damaged, or is a kind of picture that Plumbline does not read.`;
    return { picture: await readPicture(file).catch(refusing(damaged)) };
  },
};
