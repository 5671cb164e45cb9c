import { ref } from 'vue';

export const PAGES = ['Ensemble', 'Posterior', 'Depth', 'Required?', 'Recovery', 'Holes'] as const;
export const trustPage = ref<(typeof PAGES)[number]>('Ensemble');
