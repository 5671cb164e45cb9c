// Electron's entry. The one program is the window, the command line, or a process that the command line starts.
import { pathToFileURL } from 'node:url';
import { app } from 'electron';
import { messageOf } from '#engine/base/input-error';
import { builtFile, ROLE_SWITCH } from '#main/runtime/installation';
import { isCommand, wordsOf } from './opening';

const load = (entry: string) => import(/* @vite-ignore */ pathToFileURL(builtFile('node', entry)).href);

const words = wordsOf(process.argv, app.isPackaged);
const role = app.commandLine.getSwitchValue(ROLE_SWITCH) || (isCommand(words[0]) ? 'command' : 'window');

// Electron would show a dialog or a warning, and wait.
if (role !== 'window')
  for (const event of ['uncaughtException', 'unhandledRejection'])
    process.on(event, (error) => {
      console.error(`plumbline: ${messageOf(error)}`);
      process.exit(1);
    });

// Chromium starts only once this module has run, so a command or a worker that ends here never needs a display.
if (role === 'command') {
  process.argv = [process.execPath, 'plumbline', ...words];
  await ((await load('cli.js')) as { ended: Promise<void> }).ended;
  await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write('', done))));
  process.exit(process.exitCode);
} else if (role === 'worker') {
  await load('worker.js');
  await new Promise(() => {});
} else if (role === 'printer') (await import('./printer')).printAndQuit(words);
else (await import('./desktop')).startDesktop(words);
