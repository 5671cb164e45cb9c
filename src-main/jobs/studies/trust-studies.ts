import type { Study } from './study';

export const TRUST_STUDIES: readonly Study[] = [];
