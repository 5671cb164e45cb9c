/** Hands a file to the host, which asks where it should go or puts it with the downloads. */
export function saveFile(name: string, content: Blob | Uint8Array): void {
  const href = URL.createObjectURL(content instanceof Blob ? content : new Blob([content as BlobPart]));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
