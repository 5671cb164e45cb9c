import { Refusal } from '#window/state/calls';

const MOST_PIXELS_ALONG = 1200;

/** Any picture that the window can decode, as a PNG small enough to mail. */
export async function logoFrom(file: File): Promise<Uint8Array> {
  const picture = await createImageBitmap(file).catch(() => {
    throw new Refusal(`${file.name} is not a picture that Plumbline can read. Use a PNG or JPEG.`);
  });
  const scale = Math.min(1, MOST_PIXELS_ALONG / Math.max(picture.width, picture.height));
  const canvas = new OffscreenCanvas(Math.ceil(scale * picture.width), Math.ceil(scale * picture.height));
  canvas.getContext('2d')!.drawImage(picture, 0, 0, canvas.width, canvas.height);
  return new Uint8Array(await (await canvas.convertToBlob()).arrayBuffer());
}
