import { InputError } from '#engine/base/input-error';
import { bytesOf } from '#main/formats/export/bytes';
import type { Picture } from './blocks';

function sizeOf(file: Buffer): Omit<Picture, 'bytes'> | undefined {
  if (file.length > 24 && file.toString('latin1', 0, 8) === '\x89PNG\r\n\x1a\n')
    return { type: 'png', width: file.readUInt32BE(16), height: file.readUInt32BE(20) };
  if (file[0] !== 0xff || file[1] !== 0xd8) return undefined;
  // A JPEG's size is in its start-of-frame segment.
  for (let at = 2; at + 9 < file.length && file[at] === 0xff; at += 2 + file.readUInt16BE(at + 2)) {
    if (file[at + 1] >= 0xc0 && file[at + 1] <= 0xc3)
      return { type: 'jpg', width: file.readUInt16BE(at + 7), height: file.readUInt16BE(at + 5) };
  }
  return undefined;
}

/** A PNG or JPEG, at the size that fills a box. */
export function pictureOf(name: string, bytes: Uint8Array, boxWidth: number, boxHeight: number): Picture {
  const size = sizeOf(bytesOf(bytes));
  if (!size?.width || !size.height)
    throw new InputError(`${name} is not a PNG or JPEG picture. Save it as one of those.`);
  const scale = Math.min(boxWidth / size.width, boxHeight / size.height);
  return { bytes, type: size.type, width: Math.ceil(scale * size.width), height: Math.ceil(scale * size.height) };
}
