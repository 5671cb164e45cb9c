import { shallowRef } from 'vue';

/** Setting this opens the export dialog. */
export const exporting = shallowRef<{ run: number; property?: string; choice?: 'bodies' }>();
