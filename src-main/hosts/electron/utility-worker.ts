import { utilityProcess } from 'electron';
import { builtFile } from '../../jobs/installation';
import type { StartWorker } from '../../jobs/lane';

export const utilityWorker: StartWorker = (onMessage, onExit) => {
  const child = utilityProcess.fork(builtFile('node', 'worker.js'), [], { serviceName: 'Plumbline engine' });
  child.on('message', onMessage);
  child.on('exit', (code) => onExit(`code ${code}`));
  return { send: (message) => child.postMessage(message), kill: () => child.kill() };
};
