/// <reference types="vite/types/importMeta.d.ts" />
// A new export format is a file in this folder that exports `WRITERS`, and a line in the contract's `EXPORT_FORMATS`.
import type { Extension } from '#main/contract/export-formats';
import type { Writer, Writers } from './content';

export function writerFor(extension: Extension): Writer | undefined {
  const modules = import.meta.glob<{ WRITERS?: Writers }>(['./*.ts', '!./*.test.ts'], { eager: true });
  return Object.values(modules).find(({ WRITERS }) => WRITERS?.[extension])?.WRITERS![extension];
}
