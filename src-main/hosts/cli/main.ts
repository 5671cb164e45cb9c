import { InputError } from '#engine/base/input-error';
import { TOOL_NAMES } from '#engine/lab/tools/names';
import { VERSION } from '#main/runtime/installation';
import { helpFor, parseArguments, type Commands } from './flags/arguments';
import { print, tell } from './output';

const COMMANDS: Commands = {
  '': async () => (await import('./commands/window')).windowCommand,
  serve: async () => (await import('./commands/window')).serveCommand,
  inspect: async () => (await import('./commands/inspect')).inspectCommand,
  forward: async () => (await import('./commands/forward')).forwardCommand,
  prepare: async () => (await import('./commands/prepare')).prepareCommand,
  invert: async () => (await import('./commands/invert')).invertCommand,
  inputs: async () => (await import('./commands/inputs')).inputsCommand,
  runs: async () => (await import('./commands/runs')).runsCommand,
  bin: async () => (await import('./commands/bin')).binCommand,
  bodies: async () => (await import('./commands/bodies')).bodiesCommand,
  check: async () => (await import('./commands/check')).checkCommand,
  resume: async () => (await import('./commands/project-runs')).resumeCommand,
  batch: async () => (await import('./commands/project-runs')).batchCommand,
  ...Object.fromEntries(
    TOOL_NAMES.map((name) => [name, async () => (await import('./commands/tool-command')).toolCommand(name)]),
  ),
  trust: async () => (await import('./commands/trust')).trustCommand,
  drill: async () => (await import('./commands/drill')).drillCommand,
  tasks: async () => (await import('./commands/slurm-runs')).tasksCommand,
  retry: async () => (await import('./commands/slurm-runs')).retryCommand,
  cancel: async () => (await import('./commands/slurm-runs')).cancelCommand,
  task: async () => (await import('./commands/task')).taskCommand,
  simulate: async () => (await import('./commands/simulate')).simulateCommand,
  export: async () => (await import('./commands/export')).exportCommand,
  report: async () => (await import('./commands/report')).reportCommand,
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
