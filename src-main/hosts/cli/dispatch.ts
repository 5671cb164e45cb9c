import { InputError, messageOf } from '#engine/base/input-error';
import { TOOL_NAMES } from '#engine/lab/tools/names';
import { LAB_SECTION, parseArguments, type Command } from './flags/arguments';
import { print, printStatus } from './output';

/** Each loads only what it needs, since a whole inversion can take less time than loading everything. */
const SECTIONS: Readonly<Record<string, Record<string, () => Promise<Command>>>> = {
  'The window': {
    '': async () => (await import('./commands/window')).windowCommand,
    serve: async () => (await import('./commands/window')).serveCommand,
  },
  'From a survey to a model': {
    inspect: async () => (await import('./commands/inspect')).inspectCommand,
    prepare: async () => (await import('./commands/prepare')).prepareCommand,
    depths: async () => (await import('./commands/depths')).depthsCommand,
    'fit-body': async () => (await import('./commands/fit-body')).fitBodyCommand,
    invert: async () => (await import('./commands/invert')).invertCommand,
    basement: async () => (await import('./commands/basement')).basementCommand,
  },
  'Interpreting a run': {
    check: async () => (await import('./commands/check')).checkCommand,
    bodies: async () => (await import('./commands/bodies')).bodiesCommand,
    trust: async () => (await import('./commands/trust')).trustCommand,
    drill: async () => (await import('./commands/drill')).drillCommand,
    export: async () => (await import('./commands/export')).exportCommand,
    report: async () => (await import('./commands/report')).reportCommand,
  },
  Modelling: {
    forward: async () => (await import('./commands/forward')).forwardCommand,
    profile: async () => (await import('./commands/profile')).profileCommand,
    simulate: async () => (await import('./commands/simulate')).simulateCommand,
  },
  Projects: {
    inputs: async () => (await import('./commands/inputs')).inputsCommand,
    runs: async () => (await import('./commands/runs')).runsCommand,
    bin: async () => (await import('./commands/bin')).binCommand,
    resume: async () => (await import('./commands/project-runs')).resumeCommand,
  },
  'Sweeps and clusters': {
    batch: async () => (await import('./commands/project-runs')).batchCommand,
    tasks: async () => (await import('./commands/slurm-runs')).tasksCommand,
    retry: async () => (await import('./commands/slurm-runs')).retryCommand,
    cancel: async () => (await import('./commands/slurm-runs')).cancelCommand,
    task: async () => (await import('./commands/task')).taskCommand,
  },
  [LAB_SECTION]: Object.fromEntries(
    TOOL_NAMES.filter((name) => name !== 'fit-body').map((name) => [
      name,
      async () => (await import('./commands/tool-command')).toolCommand(name),
    ]),
  ),
};

const COMMANDS: (typeof SECTIONS)[string] = Object.assign({}, ...Object.values(SECTIONS));

async function help(name: string, showsAll: boolean): Promise<string> {
  const { helpFor, overview } = await import('./help');
  if (name !== '') return helpFor(await COMMANDS[name](), showsAll);
  const entries = Object.entries(SECTIONS).flatMap(([heading, commands]) =>
    Object.entries(commands).map(async ([one, load]) => ({ heading, name: one, summary: (await load()).summary })),
  );
  return overview(await Promise.all(entries));
}

async function main(words: string[]): Promise<void> {
  const name = words[0] && Object.hasOwn(COMMANDS, words[0]) ? words.shift()! : '';
  if (words.some((word) => /^(-h|--help(-all)?)$/.test(word)) || (name === '' && words[0] === 'help'))
    return print(await help(name, words.includes('--help-all')));
  const command = await COMMANDS[name]();
  await command.run(parseArguments(command, words));
}

/** Resolves when the command has ended, with the process's exit code set. */
export function runCommand(words: string[]): Promise<void> {
  // A reader such as `head` may leave early.
  process.stderr.on('error', () => {});
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') return;
    printStatus(`plumbline: the output could not be written (${error.code}).`);
    process.exitCode = 1;
  });
  return main(words).catch((error: unknown) => {
    printStatus(`plumbline: ${messageOf(error)}`);
    if (process.env.PLUMBLINE_DEBUG) console.error(error);
    process.exitCode = error instanceof InputError ? 2 : 1;
  });
}
