import type { Handlers } from '../api/contract';
import type { Session } from './session';

export function simulationHandlers(_session: Session) {
  return {} satisfies Partial<Handlers>;
}
