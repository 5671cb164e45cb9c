import { shallowRef } from 'vue';

/** Setting this opens the export dialog. `cutOff` is a signed contrast in g/cm³. */
export const exporting = shallowRef<{ run: number; cutOff?: number; choice?: 'bodies' }>();
