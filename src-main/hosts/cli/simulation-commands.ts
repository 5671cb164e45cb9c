import type { Commands } from './arguments';

export const SIMULATION_COMMANDS: Commands = {};
