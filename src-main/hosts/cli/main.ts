import { InputError } from '../../../native-workers/input-error';
import { VERSION } from '../../jobs/installation';
import { helpFor, parseArguments, type Commands } from './arguments';
import { SOLVER_COMMANDS } from './solver-commands';
import { TRUST_COMMANDS } from './trust-commands';
import { CLUSTER_COMMANDS } from './cluster-commands';
import { SIMULATION_COMMANDS } from './simulation-commands';
import { print, tell } from './output';

const COMMANDS: Commands = {
  '': async () => (await import('./window')).windowCommand,
  serve: async () => (await import('./window')).serveCommand,
  inspect: async () => (await import('./inspect')).inspectCommand,
  forward: async () => (await import('./forward')).forwardCommand,
  prepare: async () => (await import('./prepare')).prepareCommand,
  invert: async () => (await import('./invert')).invertCommand,
  inputs: async () => (await import('./inputs')).inputsCommand,
  runs: async () => (await import('./runs')).runsCommand,
  bin: async () => (await import('./bin')).binCommand,
  bodies: async () => (await import('./bodies')).bodiesCommand,
  check: async () => (await import('./check')).checkCommand,
  resume: async () => (await import('./project-runs')).resumeCommand,
  batch: async () => (await import('./project-runs')).batchCommand,
  ...SOLVER_COMMANDS,
  ...TRUST_COMMANDS,
  ...CLUSTER_COMMANDS,
  ...SIMULATION_COMMANDS,
  export: async () => (await import('./export')).exportCommand,
  report: async () => (await import('./report')).reportCommand,
};

async function overview(): Promise<string> {
  const commands = await Promise.all(Object.values(COMMANDS).map((load) => load()));
  const rows = commands.map(({ usage, summary }) => `  plumbline ${usage}\n      ${summary}`);
  return [
    `Plumbline ${VERSION} turns gravity and magnetic surveys into 3-D models of the ground.`,
    '',
    ...rows,
    '',
    'Add --help to a command for its flags.',
  ].join('\n');
}

async function main(words: string[]): Promise<void> {
  if (words[0] === '--version') return print(VERSION);
  const name = words[0] && Object.hasOwn(COMMANDS, words[0]) ? words.shift()! : '';
  const wantsHelp = words.includes('--help') || words.includes('-h') || (name === '' && words[0] === 'help');
  if (wantsHelp && name === '') return print(await overview());
  const command = await COMMANDS[name]();
  if (wantsHelp) return print(helpFor(command));
  await command.run(parseArguments(command, words));
}

// A reader such as `head` may leave early.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

main(process.argv.slice(2)).catch((error: unknown) => {
  tell(`plumbline: ${error instanceof Error ? error.message : String(error)}`);
  if (process.env.PLUMBLINE_DEBUG) console.error(error);
  process.exitCode = error instanceof InputError ? 2 : 1;
});
