import type { Handlers } from '../api/contract';
import type { Session } from './session';

export function deliveryHandlers(_session: Session) {
  return {} satisfies Partial<Handlers>;
}
