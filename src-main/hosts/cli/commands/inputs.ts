import { InputError } from '#engine/base/input-error';
import { importHandlers } from '#main/app/services/imports';
import { ProjectFile } from '#main/app/store/project-file';
import { flag, idOf, JSON_FLAG, oneOf, type Command } from '../flags/arguments';
import { FIELD_FLAG, SURVEY_FLAGS, tableChoicesOf } from '../flags/table-flags';
import { print, printJson, warn } from '../output';
import { withSession } from '../with-session';

export const inputsCommand: Command = {
  usage: 'inputs PROJECT [--input ID [--use-as survey|terrain]] [--json]',
  summary: "Lists a project's inputs, or reads one again in another role or with other columns and units.",
  operands: [1, 1],
  flags: [
    flag('--input ID', 'The survey or terrain to import again, from the original file that the project keeps'),
    flag('--use-as ROLE', 'Import that input as a survey or as terrain. Default: its present role'),
    JSON_FLAG,
    ...SURVEY_FLAGS,
    FIELD_FLAG,
  ],
  async run(args) {
    const [path] = args.operands;
    const id = idOf(args, 'input');
    const stray = Object.keys(args.flags).find((name) => name !== 'json');
    if (id === undefined && stray) throw new InputError(`--${stray} needs the input that it is for (--input ID).`);
    if (id !== undefined) {
      const kind = oneOf(args, 'use-as', ['survey', 'terrain'] as const);
      // A choice that no flag gives keeps its earlier value.
      const choices = Object.fromEntries(Object.entries(tableChoicesOf(args)).filter(([, one]) => one !== undefined));
      await withSession(async (session) => {
        session.open(path);
        const stored = () => session.project.inputs.list().find((input) => input.id === id)?.data;
        if (!stored()?.choices) throw new InputError(`${path} has no survey or terrain ${id}.`);
        const handlers = importHandlers(session);
        handlers['import.stage']({ input: id });
        await handlers['import.accept']({ replace: id, kind, choices });
        warn(stored()!.inspection.warnings);
      });
    }
    const inputs = ProjectFile.read(path, (project) =>
      project.inputs.list().map(({ id, name, data }) => ({ id, name, kind: data.kind, count: data.inspection.count })),
    );
    const rows = inputs.map(({ id, name, kind }) => `${String(id).padEnd(4)} ${kind.padEnd(10)} ${name}`);
    if ('json' in args.flags) printJson(inputs);
    else print(rows.join('\n') || 'The project has no inputs.');
  },
};
