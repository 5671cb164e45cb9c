import type { Commands } from './arguments';

export const SIMULATION_COMMANDS: Commands = {
  simulate: async () => (await import('./simulate')).simulateCommand,
};
