// Files that the user gives to the window.
import { useFileDialog } from '@vueuse/core';
import { Refusal } from './calls';
import { info } from './state';

export async function bytesOf(file: File): Promise<Uint8Array> {
  const limit = info.value!.maxFileBytes;
  if (file.size > limit)
    throw new Refusal(
      `${file.name} is larger than ${limit / 2 ** 20} MiB, which is the limit for a file given to the window.`,
    );
  return new Uint8Array(await file.arrayBuffer());
}

export const contentsOf = (files: readonly File[]) =>
  Promise.all(files.map(async (file) => ({ name: file.name, bytes: await bytesOf(file) })));

/** Never settles if the user cancels. With `accept`, only one file can be chosen. */
export function askForFiles(accept = ''): Promise<File[]> {
  const { open, onChange } = useFileDialog({ accept, multiple: !accept });
  open();
  return new Promise((resolve) => onChange((files) => resolve([...files!])));
}

/** Hands a file to the host, which asks where it should go or puts it with the downloads. */
export function saveFile(name: string, content: Blob | Uint8Array): void {
  const href = URL.createObjectURL(content instanceof Blob ? content : new Blob([content as BlobPart]));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
