import { ref } from 'vue';
import type { CellView } from '#main/contract/constraints';

/** What the views show of the constraints' cells, in place of the model. */
export const cellView = ref<CellView | ''>('');
