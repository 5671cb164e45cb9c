import type { Block } from '../blocks';
import type { Study } from '../study';

export function trustSection(_study: Study): Block[] {
  return [];
}
