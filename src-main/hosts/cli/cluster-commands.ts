import type { Commands } from './arguments';

export const CLUSTER_COMMANDS: Commands = {
  tasks: async () => (await import('./slurm-runs')).tasksCommand,
  retry: async () => (await import('./slurm-runs')).retryCommand,
  cancel: async () => (await import('./slurm-runs')).cancelCommand,
  task: async () => (await import('./task')).taskCommand,
};
