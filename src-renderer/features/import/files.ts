import { shallowRef } from 'vue';
import type { InputKind } from '../../../src-main/api/imports';
import type { InputItem } from '../../../src-main/api/records';
import { call, Refusal, valueOf } from '../../app/calls';
import { info, notice, whileBusy } from '../../app/state';
import { transport } from '../../app/transport';

export interface PendingImport {
  /** Without a file, the input that is replaced is read again from its own original. */
  readonly file?: File;
  readonly kind?: InputKind;
  readonly replace?: InputItem;
}

/** The dialog shows the first. */
export const pendingImports = shallowRef<readonly PendingImport[]>([]);

export async function bytesOf(file: File): Promise<Uint8Array> {
  const limit = info.value!.maxFileBytes;
  if (file.size > limit)
    throw new Refusal(
      `${file.name} is larger than ${limit / 2 ** 20} MiB, which is the limit for a file given to the window.`,
    );
  return new Uint8Array(await file.arrayBuffer());
}

async function openProject(file: File): Promise<void> {
  if (transport.openInPlace) return void valueOf(await transport.openInPlace(file));
  await call('project.upload', { name: file.name, bytes: await bytesOf(file) });
  notice.value = {
    text: `This is a copy of ${file.name}, in ${info.value!.projectsFolder}. The original is unchanged.`,
    isError: false,
  };
}

export async function takeFiles(files: readonly File[], wishes: Omit<PendingImport, 'file'> = {}): Promise<void> {
  const project = files.find(({ name }) => name.endsWith('.plumbline'));
  if (project) return whileBusy(`Opening ${project.name}`, () => openProject(project));
  pendingImports.value = [...pendingImports.value, ...files.map((file) => ({ ...wishes, file }))];
}

export function chooseFile({ accept = '', ...wishes }: Omit<PendingImport, 'file'> & { accept?: string } = {}): void {
  const picker = Object.assign(document.createElement('input'), {
    type: 'file',
    accept,
    multiple: !accept && !wishes.replace,
  });
  picker.addEventListener('change', () => void takeFiles([...picker.files!], wishes));
  picker.click();
}
