import type { Commands } from './arguments';

export const TRUST_COMMANDS: Commands = {};
