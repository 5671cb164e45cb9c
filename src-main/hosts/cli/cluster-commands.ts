import type { Commands } from './arguments';

export const CLUSTER_COMMANDS: Commands = {};
