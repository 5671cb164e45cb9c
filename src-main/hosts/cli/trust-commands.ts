import type { Commands } from './arguments';

export const TRUST_COMMANDS: Commands = {
  trust: async () => (await import('./trust')).trustCommand,
  drill: async () => (await import('./drill')).drillCommand,
};
