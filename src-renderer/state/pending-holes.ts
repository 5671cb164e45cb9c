// What is waiting for a dialog.
import { shallowRef } from 'vue';
import type { InputItem } from '#main/contract/records';

/** Without files, the holes that are replaced are read again from their own. */
export const pendingHoles = shallowRef<{ files?: readonly File[]; replace?: InputItem }>();
export const typedHoles = shallowRef<{ replace?: InputItem }>();
/** Each is a file with its companions. */
export const pendingSurfaces = shallowRef<readonly (readonly File[])[]>([]);

/** Typed holes are kept as two tables, like any others. */
export const TYPED_TABLES = { collars: 'Typed collars', intervals: 'Typed samples' };
export const isTyped = ({ data }: InputItem) => data.kind === 'holes' && data.fileName === TYPED_TABLES.collars;
