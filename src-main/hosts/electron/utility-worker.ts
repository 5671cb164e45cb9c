import { deserialize } from 'node:v8';
import { utilityProcess } from 'electron';
import type { StartWorker } from '#main/app/queue/worker-client';
import type { FromWorker } from '#main/app/worker/jobs';
import { builtFile } from '#main/runtime/installation';
import { log } from './log';

export const utilityWorker: StartWorker = (onMessage, onExit) => {
  const child = utilityProcess.fork(builtFile('node', 'worker.js'), [], {
    serviceName: 'Plumbline engine',
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  child.stderr?.on('data', (text) => log('Worker:', String(text)));
  child.on('message', (bytes: Uint8Array) => onMessage(deserialize(bytes) as FromWorker));
  child.on('error', (type) => onExit(type));
  child.on('exit', (code) => onExit(`code ${code}`));
  return {
    send: (message) => child.postMessage(message),
    // One that has not yet started cannot be killed.
    kill: () => child.kill() || child.once('spawn', () => child.kill()),
  };
};
