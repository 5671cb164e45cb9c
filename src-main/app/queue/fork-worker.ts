import { spawn } from 'node:child_process';
import type { FromWorker } from '#main/app/worker/jobs';
import { builtFile, electronArguments } from '#main/runtime/installation';
import type { StartWorker } from './worker-client';

export const forkWorker: StartWorker = (onMessage, onExit) => {
  const words = process.versions.electron ? electronArguments('worker') : [builtFile('node', 'worker.js')];
  const child = spawn(process.execPath, words, {
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
  });
  child.on('message', (message) => onMessage(message as FromWorker));
  child.on('exit', (code, signal) => onExit(signal ?? `code ${code}`));
  child.on('error', (error) => onExit(error.message));
  return { send: (message) => child.send(message), kill: () => child.kill('SIGKILL') };
};
