import { fork } from 'node:child_process';
import type { FromWorker } from '#main/app/worker/jobs';
import { builtFile } from '#main/runtime/installation';
import type { StartWorker } from './worker-client';

export const forkWorker: StartWorker = (onMessage, onExit) => {
  const child = fork(builtFile('node', 'worker.js'), {
    serialization: 'advanced',
    execArgv: [],
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  child.on('message', (message) => onMessage(message as FromWorker));
  child.on('exit', (code, signal) => onExit(signal ?? `code ${code}`));
  child.on('error', (error) => onExit(error.message));
  return { send: (message) => child.send(message), kill: () => child.kill('SIGKILL') };
};
