import { TOOL_NAMES } from '../../../native-workers/solvers/tools/names';
import type { Commands } from './arguments';

export const SOLVER_COMMANDS: Commands = Object.fromEntries(
  TOOL_NAMES.map((name) => [name, async () => (await import('./tool-command')).toolCommand(name)]),
);
