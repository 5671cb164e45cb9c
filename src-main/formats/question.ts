// A file that can be read in several ways, which would give different models, is not guessed at.
import { InputError } from '../../native-workers/input-error';
import { COLUMN_FLAGS, type ColumnRole, type Question, type TableChoices } from '../api/imports';

const flag = (name: string, value: unknown) => {
  const text = String(value ?? 'none');
  return value === true ? `--${name}` : `--${name} ${/^[\w.,:/=+-]+$/.test(text) ? text : `"${text}"`}`;
};

/** The flags that make these choices. */
function flagsOf({ columns = {}, ...rest }: TableChoices): string {
  return [
    ...Object.entries(columns).map(([role, column]) => flag(COLUMN_FLAGS[role as ColumnRole], column)),
    ...Object.entries(rest).map(([key, value]) => flag(key.replace(/[A-Z]/g, '-$&').toLowerCase(), value)),
  ].join(' ');
}

/** Thrown while a file is read. The window asks its question, and the command line refuses with its message. */
export class Ambiguity extends InputError {
  constructor(readonly question: Question) {
    const answers = question.answers.map(({ label, choices }) => `${label} (${flagsOf(choices)})`);
    super(`${question.text} Say which: ${answers.slice(0, -1).join('; ')}; or ${answers.at(-1)}.`);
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
export function requireAnswers(questions: readonly Question[], given: TableChoices): void {
  const open = questions.find((question) => !isAnswered(question, given));
  if (open) throw new Ambiguity(open);
}
