import type { Download } from '../../../src-main/api/delivery';
import { Refusal } from '../../app/calls';

/** As a download, so that the host asks before it replaces a file, or picks another name. */
export function saveFile({ name, bytes }: Download): void {
  const href = URL.createObjectURL(new Blob([bytes as BlobPart]));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** What was typed in a field, or undefined if it is empty. */
export function typedNumber(label: string, text: string): number | undefined {
  const value = Number(text.replace('−', '-'));
  if (!Number.isFinite(value))
    throw new Refusal(`${label}: "${text}" is not a number. Use a point for decimals, and no commas.`);
  return text.trim() ? value : undefined;
}
