import { createInjectionState } from '@vueuse/core';
import type { DocumentItem } from '#main/contract/records';
import { useBackdrop } from './use-backdrop';
import { useEditor } from './use-editor';

const [provideEditor, injected] = createInjectionState((item: () => DocumentItem) => {
  const editor = useEditor(item);
  return { editor, backdrop: useBackdrop(editor) };
});

export { provideEditor };

/** The open profile, for the canvas and the forms, which all change it. */
export const useOpenEditor = () => injected()!;
