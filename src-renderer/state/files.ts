// Files that the user gives to the window, and those that it gives back.
import { useFileDialog } from '@vueuse/core';
import { SIGNATURE_BYTES, type LocatedFile } from '#main/contract/files';
import { call, Refusal, valueOf } from './calls';
import { info, inform, whileBusy } from './state';
import { transport } from './transport';

/** A desktop host reads a file itself. In a browser the window has to. */
export type GivenFile = File | LocatedFile;

export const isLocated = (file: GivenFile) => 'key' in file;

export async function bytesOf(file: GivenFile): Promise<Uint8Array> {
  // The services put the bytes in the key's place before they check the call.
  if (isLocated(file)) return file.key as unknown as Uint8Array;
  const limit = info.value!.maxFileBytes;
  if (file.size > limit)
    throw new Refusal(
      `${file.name} is larger than ${limit / 2 ** 20} MiB, which is the limit for a file given to the window.`,
    );
  return new Uint8Array(await file.arrayBuffer());
}

export const contentsOf = (files: readonly GivenFile[]) =>
  Promise.all(files.map(async (file) => ({ name: file.name, bytes: await bytesOf(file) })));

/** Enough of a file to recognize its format: the start, but all of a zip or a TIFF, whose directory may be last. */
export async function signatureOf(file: GivenFile): Promise<GivenFile> {
  const start = new File([isLocated(file) ? (file.start as BlobPart) : file.slice(0, SIGNATURE_BYTES)], file.name);
  return /^(PK|II[*+]|MM.[*+])/.test(await start.slice(0, 4).text()) ? file : start;
}

/** Files for the window itself to read. Never settles if the user cancels. With `accept`, only one can be chosen. */
export function askForUploads(accept = ''): Promise<File[]> {
  const { open, onChange } = useFileDialog({ accept, multiple: !accept });
  open();
  return new Promise((resolve) => onChange((files) => resolve([...files!])));
}

/** Never settles if the user cancels. */
export async function askForFiles(): Promise<GivenFile[]> {
  if (!info.value!.native) return askForUploads();
  const files = await whileBusy('Opening the files', () => call('files.choose', {}));
  return files.length > 0 ? files : new Promise(() => {});
}

/** What is dragged from a mail program may have no path. */
export async function droppedFiles(files: File[]): Promise<GivenFile[]> {
  const reply = await (transport.locate && whileBusy('Opening the files', () => transport.locate!(files)));
  return reply ? (valueOf(reply) as LocatedFile[]) : files;
}

export interface SavedFile {
  /** Its path, if the host tells. */
  readonly name: string;
  readonly show?: { label: string; run(): Promise<unknown> };
}

/** A desktop host asks where, and has written the file when this resolves. Undefined if the user backs out. */
export async function writeFile(name: string, content: Blob | Uint8Array): Promise<SavedFile | undefined> {
  if (info.value!.native) {
    const bytes = content instanceof Blob ? new Uint8Array(await content.arrayBuffer()) : content;
    const path = await call('file.save', { name, bytes });
    return path ? { name: path, show: { label: 'Show in folder', run: () => call('file.show', { path }) } } : undefined;
  }
  const href = URL.createObjectURL(content instanceof Blob ? content : new Blob([content as BlobPart]));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  return { name };
}

/** Writes a file and says so, with any remarks on it. */
export async function saveFile(name: string, content: Blob | Uint8Array, remarks: readonly string[] = []) {
  const saved = await writeFile(name, content);
  if (saved) inform([`Exported ${saved.name}.`, ...remarks].join(' '), saved.show);
}
