import { shallowRef, watch } from 'vue';
import type { ControlRole } from '#main/contract/basement';
import type { FileUse } from '#main/contract/constraints';
import type { InputKind } from '#main/contract/imports';
import type { InputItem } from '#main/contract/records';
import { call } from './calls';
import {
  droppedUnits,
  isEditingUnits,
  pendingControl,
  pendingHoles,
  pendingPositions,
  pendingSurfaces,
} from './dialogs';
import { askForFiles, bytesOf, contentsOf, isLocated, signatureOf, type GivenFile } from './files';
import { select } from './selection';
import { draftInputs, inform, project, projectPath, state, whileBusy } from './state';

export interface PendingImport {
  /** Without it, the stored file of `replace` is read again. */
  readonly file?: GivenFile;
  /** Sidecar files, such as a .prj or a .dfn. */
  readonly companions?: readonly GivenFile[];
  readonly kind?: InputKind;
  /** Of control, which has a dialog of its own. */
  readonly role?: ControlRole;
  readonly replace?: InputItem;
}

/** The dialog shows the first. */
export const pendingImports = shallowRef<readonly PendingImport[]>([]);

async function openProject(file: GivenFile): Promise<void> {
  if (isLocated(file)) return call('project.open', { key: file.key });
  await call('project.upload', { name: file.name, bytes: await bytesOf(file) });
  inform(`This is a copy of ${file.name}, in ${state.value.projectsFolder!.path}. The original is unchanged.`);
}

/** Map layers are put in the project's coordinate system, so they wait for the imports that give it one. */
const pendingLayers = shallowRef<readonly GivenFile[]>([]);

watch([project, pendingImports, pendingLayers], ([opened, imports, layers]) => {
  if (!opened || imports.length > 0 || layers.length === 0) return;
  pendingLayers.value = [];
  void importLayers(layers);
});

// A project that is opened from outside the window must not take what was meant for the one before.
watch(projectPath, (_, former) => {
  if (!former) return;
  [pendingImports.value, pendingSurfaces.value, pendingLayers.value] = [[], [], []];
  pendingControl.value = [];
  pendingHoles.value = pendingPositions.value = undefined;
});

/** Files that only describe or complete another of the same name. */
const COMPANION = /\.(dfn|des|met|prj|gi|xml|dbf|shx|cpg|sb[nx]|qix|qmd|ovr|[pjt][a-z]+w|wld)$/i;
const stemOf = ({ name }: GivenFile) =>
  name
    .replace(/(\.gz)?$/i, '')
    .replace(/(\.aux)?\.\w+$/i, '')
    .toLowerCase();

/** Each main file with its companions. */
export function withSidecars(files: readonly GivenFile[]): { file: GivenFile; companions: GivenFile[] }[] {
  const isHeadedBy = (file: GivenFile, header: GivenFile) =>
    header.name.toLowerCase() === `${file.name.toLowerCase()}.ers`;
  const isNamedAfter = (file: GivenFile, main: GivenFile) =>
    isHeadedBy(file, main) ||
    (COMPANION.test(file.name) &&
      !COMPANION.test(main.name) &&
      [stemOf(main), main.name.toLowerCase()].includes(stemOf(file)));
  const foundFor = (file: GivenFile) => (isLocated(file) ? file.companionOf : undefined);
  const belongsTo = (file: GivenFile, main: GivenFile) =>
    foundFor(file) ? isLocated(main) && main.key === foundFor(file) : !foundFor(main) && isNamedAfter(file, main);
  const mains = files.filter((file) => !files.some((main) => belongsTo(file, main)));
  return mains.map((main) => ({ file: main, companions: files.filter((file) => belongsTo(file, main)) }));
}

async function usesOf(files: readonly GivenFile[], kind?: InputKind): Promise<FileUse[]> {
  if (kind || files.length === 0)
    return files.map(() => (kind === 'holes' ? 'holes' : kind === 'region' ? 'surface' : 'other'));
  return call('files.recognize', { files: await contentsOf(await Promise.all(files.map(signatureOf))) });
}

export async function takeFiles(files: readonly GivenFile[], options: Omit<PendingImport, 'file'> = {}): Promise<void> {
  const saved = files.find(({ name }) => name.endsWith('.plumbline'));
  if (saved) return whileBusy(`Opening ${saved.name}`, () => openProject(saved));
  if (isEditingUnits.value) return void (droppedUnits.value = files[0]);
  const all = withSidecars(files);
  const addControl = (groups: typeof all, role?: ControlRole) => {
    const added = groups.map(({ file, companions }) => ({
      files: [file, ...companions],
      role,
      replace: options.replace,
    }));
    pendingControl.value = [...pendingControl.value, ...added];
  };
  if ((options.replace?.data.kind ?? options.kind) === 'control') return addControl(all, options.role);
  const uses = await usesOf(
    all.map(({ file }) => file),
    options.replace?.data.kind ?? options.kind,
  );
  const [holes, surfaces, layers, groups] = ['holes', 'surface', 'layer', 'other'].map((use) =>
    all.filter((_, i) => uses[i] === use),
  );
  for (const role of ['wells', 'contrasts'] as const)
    addControl(
      all.filter((_, i) => uses[i] === role),
      role,
    );
  if (holes.length > 0) {
    // Tables that are dropped one by one gather in the one dialog.
    const earlier =
      pendingHoles.value?.files?.filter(({ name }) => !holes.some(({ file }) => file.name === name)) ?? [];
    pendingHoles.value = {
      replace: options.replace ?? pendingHoles.value?.replace,
      files: [...earlier, ...holes.map(({ file }) => file)],
    };
  }
  pendingSurfaces.value = [...pendingSurfaces.value, ...surfaces.map(({ file, companions }) => [file, ...companions])];
  pendingImports.value = [...pendingImports.value, ...groups.map((group) => ({ ...options, ...group }))];
  pendingLayers.value = [...pendingLayers.value, ...layers.flatMap(({ file, companions }) => [file, ...companions])];
  if (layers.length > 0 && !project.value && groups.length === 0)
    inform(`${layers[0].file.name} will be a map layer once a survey is imported.`);
}

export function chooseFile(options: Omit<PendingImport, 'file'> = {}): void {
  void askForFiles().then((files) => takeFiles(files, options));
}

export async function importLayers(files: readonly GivenFile[]): Promise<void> {
  const [id] = await whileBusy(`Reading ${files[0].name}`, async () =>
    call('layer.import', { files: await contentsOf(files) }),
  );
  select({ type: 'document', id });
}

export const forwardModel = (id: number) => whileBusy('Forward modelling', () => call('model.forward', { id }));

export async function importModel(files: readonly GivenFile[]): Promise<void> {
  const id = await whileBusy(`Reading ${files[0].name}`, async () =>
    call('model.import', { files: await contentsOf(files) }),
  );
  select({ type: 'document', id });
  if (draftInputs.value.some(({ data }) => data.kind === 'survey')) await forwardModel(id);
}
