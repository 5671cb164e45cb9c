import type { Commands } from './arguments';

export const SOLVER_COMMANDS: Commands = {};
