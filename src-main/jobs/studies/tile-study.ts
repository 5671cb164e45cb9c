import type { Study } from './study';

export const tileStudy = { isAsked: () => false } as unknown as Study;
