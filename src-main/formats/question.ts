// Ambiguities: where a file can be read in ways that give different models, the user is asked.
import { InputError } from '#engine/base/input-error';
import { flagOf } from '#engine/base/typed-values';
import { COLUMN_FLAGS, type ColumnRole, type Question, type TableChoices } from '#main/contract/imports';

const flag = (name: string, value: unknown) => {
  const text = String(value ?? 'none');
  return value === true ? `--${name}` : `--${name} ${/^[\w.,:/=+-]+$/.test(text) ? text : `"${text}"`}`;
};

/** The flags that make these choices. */
function flagsOf({ columns = {}, ...rest }: TableChoices): string {
  return [
    ...Object.entries(columns).map(([role, column]) => flag(COLUMN_FLAGS[role as ColumnRole], column)),
    ...Object.entries(rest).map(([key, value]) => flag(flagOf(key).slice(2), value)),
  ].join(' ');
}

/** Thrown while a file is read. The window asks its question, and the command line refuses with its message. */
export class Ambiguity extends InputError {
  /** `setting` takes the choices in a settings file, for a file that a command's flags may not apply to. */
  constructor(
    readonly question: Question,
    setting?: string,
  ) {
    const answers = question.answers.map(({ label, choices }) => `${label} (${flagsOf(choices)})`);
    const example = JSON.stringify(question.answers[0].choices);
    const elsewhere = setting ? ` In a run, give it in the settings file, as in "${setting}": ${example}.` : '';
    super(`${question.text} Say which: ${answers.slice(0, -1).join('; ')}; or ${answers.at(-1)}.${elsewhere}`);
  }
}

/** Whether the user has made the first choice of any answer, whatever was chosen. */
export function isAnswered({ answers }: Question, given: TableChoices): boolean {
  return answers.some(({ choices }) => {
    const [key] = Object.keys(choices) as (keyof TableChoices)[];
    if (key !== 'columns') return (given[key] ?? undefined) !== undefined;
    return given.columns?.[Object.keys(choices.columns!)[0] as ColumnRole] !== undefined;
  });
}

/** Throws the first question that is still open. */
export function requireAnswers(questions: readonly Question[], given: TableChoices, setting?: string): void {
  const open = questions.find((question) => !isAnswered(question, given));
  if (open) throw new Ambiguity(open, setting);
}

/** The warnings and questions that reading a table raises. */
export interface Diagnostics {
  readonly warnings: string[];
  readonly questions: Question[];
}
