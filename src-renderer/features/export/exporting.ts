import { shallowRef } from 'vue';

/** Setting this opens the export dialog. `cutOff` is a signed contrast of `property`. */
export const exporting = shallowRef<{ run: number; cutOff?: number; property?: string; choice?: 'bodies' }>();
