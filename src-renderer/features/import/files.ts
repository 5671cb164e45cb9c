import { shallowRef } from 'vue';
import type { InputKind } from '../../../src-main/api/imports';
import type { InputItem } from '../../../src-main/api/records';
import { call, Refusal, valueOf } from '../../app/calls';
import { info, notice, project, whileBusy } from '../../app/state';
import { transport } from '../../app/transport';
import { importLayers } from '../layers/imports';

export interface PendingImport {
  /** Without a file, the input that is replaced is read again from its own original. */
  readonly file?: File;
  /** The files that came with it, for formats that are several. */
  readonly companions?: readonly File[];
  readonly kind?: InputKind;
  readonly replace?: InputItem;
}

/** The dialog shows the first. */
export const pendingImports = shallowRef<readonly PendingImport[]>([]);

async function bytesOf(file: File): Promise<Uint8Array> {
  const limit = info.value!.maxFileBytes;
  if (file.size > limit)
    throw new Refusal(
      `${file.name} is larger than ${limit / 2 ** 20} MiB, which is the limit for a file given to the window.`,
    );
  return new Uint8Array(await file.arrayBuffer());
}

export const contentsOf = (files: readonly File[]) =>
  Promise.all(files.map(async (file) => ({ name: file.name, bytes: await bytesOf(file) })));

async function openProject(file: File): Promise<void> {
  if (transport.openInPlace) return void valueOf(await transport.openInPlace(file));
  await call('project.upload', { name: file.name, bytes: await bytesOf(file) });
  notice.value = {
    text: `This is a copy of ${file.name}, in ${info.value!.projectsFolder}. The original is unchanged.`,
    isError: false,
  };
}

const LAYER_FILE = /\.(shp|kml|kmz|geojson|png|jpe?g)$/i;
/** Files that only describe or complete another of the same name. */
const COMPANION = /\.(dfn|des|met|prj|gi|xml|dbf|shx|cpg|sb[nx]|qix|qmd|[pjt][a-z]+w|wld)$/i;
const stemOf = ({ name }: File) =>
  name
    .replace(/(\.gz)?$/i, '')
    .replace(/\.\w+$/, '')
    .toLowerCase();

/** Each main file with its companions. */
function grouped(files: readonly File[]): { file: File; companions: File[] }[] {
  const isHeadedBy = (file: File, header: File) => header.name.toLowerCase() === `${file.name.toLowerCase()}.ers`;
  const belongsTo = (file: File, main: File) =>
    isHeadedBy(file, main) ||
    (COMPANION.test(file.name) &&
      !COMPANION.test(main.name) &&
      [stemOf(main), main.name.toLowerCase()].includes(stemOf(file)));
  const mains = files.filter((file) => !files.some((main) => belongsTo(file, main)));
  return mains.map((main) => ({ file: main, companions: files.filter((file) => belongsTo(file, main)) }));
}

export async function takeFiles(files: readonly File[], wishes: Omit<PendingImport, 'file'> = {}): Promise<void> {
  const saved = files.find(({ name }) => name.endsWith('.plumbline'));
  if (saved) return whileBusy(`Opening ${saved.name}`, () => openProject(saved));
  const groups = grouped(files);
  const layers = groups.filter(({ file }) => LAYER_FILE.test(file.name) && !wishes.kind && !wishes.replace);
  pendingImports.value = [
    ...pendingImports.value,
    ...groups.filter((group) => !layers.includes(group)).map((group) => ({ ...wishes, ...group })),
  ];
  if (layers.length > 0 && !project.value)
    throw new Refusal(`${layers[0].file.name} is a map layer. Import a survey first, then drop it again.`);
  if (layers.length > 0) await importLayers(layers.flatMap(({ file, companions }) => [file, ...companions]));
}

/** Never settles if the user backs out. */
export function askForFiles(accept = ''): Promise<File[]> {
  const picker = Object.assign(document.createElement('input'), { type: 'file', accept, multiple: !accept });
  picker.click();
  return new Promise((resolve) => picker.addEventListener('change', () => resolve([...picker.files!])));
}

export function chooseFile({ accept, ...wishes }: Omit<PendingImport, 'file'> & { accept?: string } = {}): void {
  void askForFiles(accept).then((files) => takeFiles(files, wishes));
}
