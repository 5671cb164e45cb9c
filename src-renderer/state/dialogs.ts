// Setting one of these opens its dialog.
import { ref, shallowRef } from 'vue';
import type { ControlRole } from '#main/contract/basement';
import type { InputItem } from '#main/contract/records';
import type { GivenFile } from './files';

/** Without `files`, the stored files of `replace` are read again. */
export const pendingHoles = shallowRef<{ files?: readonly GivenFile[]; replace?: InputItem }>();
export const typedHoles = shallowRef<{ replace?: InputItem }>();
/** Each is a file with its companions. */
export const pendingSurfaces = shallowRef<readonly (readonly GivenFile[])[]>([]);

/** Wells and other control. Without `files`, the stored file of `replace` is read again. */
export const pendingControl = shallowRef<
  readonly { files?: readonly GivenFile[]; role?: ControlRole; replace?: InputItem }[]
>([]);

/** Typed holes are kept as two tables, like any others. */
export const TYPED_TABLES = { collars: 'Typed collars', intervals: 'Typed samples' };
export const isTyped = ({ data }: InputItem) => data.kind === 'holes' && data.fileName === TYPED_TABLES.collars;

/** A table of station positions with its sidecar files, and the survey and the index of the step that take it. */
export const pendingPositions = shallowRef<{ files: readonly GivenFile[]; survey: number; step: number }>();

export const exporting = shallowRef<{ run: number; property?: string; choice?: 'bodies' | 'unitBlocks' }>();

export const isEditingUnits = ref(false);
/** A file that is dropped while they are being edited is their table. */
export const droppedUnits = shallowRef<GivenFile>();

/** A question in a dialog. It stays open, with the cause, if `accept` fails. */
export interface Prompt {
  readonly title: string;
  readonly text?: string;
  /** With it, the dialog asks for a name, or for what `label` says, starting from this one. */
  readonly name?: string;
  readonly label?: string;
  readonly action: string;
  accept(name: string): Promise<unknown>;
}

export const prompt = shallowRef<Prompt>();
