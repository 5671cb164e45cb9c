import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { InputError } from '#engine/base/input-error';
import { findElectron, hasDisplay, openInBrowser } from '#main/hosts/browser/launch';
import { serve } from '#main/hosts/browser/server';
import { electronArguments, PACKAGE_ROOT } from '#main/runtime/installation';
import { flag, wholeNumber, type Arguments, type Command } from '../flags/arguments';
import { print, printStatus, convergenceText } from '../output';
import { closeOnSignals } from '../signals';

const FLAGS = [
  flag('--port N', "The browser host's port. Default: any that is free"),
  flag('--example ore-body|cube', 'Open an example, and invert it the first time'),
];

async function startServer(args: Arguments) {
  const server = await serve(wholeNumber(args, 'port', 65535) ?? 0);
  closeOnSignals(server.close);
  const { application } = server;
  try {
    if (args.operands[0]) application.session.open(args.operands[0]);
    else if (args.flags.example) await application.showExample(args.flags.example);
  } catch (error) {
    server.close();
    throw error;
  }
  return server;
}

export const serveCommand: Command = {
  usage: 'serve [PROJECT] [--port N]',
  summary:
    "Starts the browser host and prints the window's address. It opens nothing, and listens on this machine only.",
  operands: [0, 1],
  flags: FLAGS,
  async run(args) {
    const { address, closed } = await startServer(args);
    print(address);
    await closed;
  },
};

export const windowCommand: Command = {
  usage: '[PROJECT]',
  summary: 'Opens the window: in Electron where it is installed, else in a browser.',
  // A mistyped command comes here, with its own operands.
  operands: [0, Infinity],
  flags: FLAGS,
  async run(args) {
    const [project] = args.operands;
    if (project && !existsSync(project))
      throw new InputError(
        `"${project}" is neither a command nor a project that exists. Run plumbline --help for the commands.`,
      );
    if (args.operands.length > 1) throw new InputError('The window opens one project at a time.');
    // Electron refuses to start as root.
    const electron = hasDisplay() && process.getuid?.() !== 0 && findElectron();
    if (electron) {
      const example = args.flags.example ? [`--example=${args.flags.example}`] : [];
      const program = process.versions.electron ? electronArguments('window') : [PACKAGE_ROOT];
      const child = spawn(electron, [...program, ...example, ...args.operands], { stdio: 'inherit' });
      const started = performance.now();
      const code = await new Promise((resolve) => child.on('exit', resolve).on('error', resolve));
      if (code === 0 || performance.now() - started > 10_000) return;
      printStatus('Electron could not start, so the window opens in a browser.');
    }

    const { address, invite, application, close, closed } = await startServer(args);
    if (hasDisplay()) openInBrowser(invite, close);
    else {
      if (application.session.path) await application.session.queue.add([]);
      const run = application.session.state().project?.runs.at(-1);
      if (run?.summary) print(`${application.session.path}, ${run.name}. ${convergenceText(run.summary)}`);
      printStatus(
        'There is no display. Open this address in a browser on this machine, or through an SSH tunnel. Ctrl+C stops it.',
      );
    }
    print(address);
    await closed;
  },
};
