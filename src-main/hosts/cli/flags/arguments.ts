import { parseArgs } from 'node:util';
import { InputError } from '#engine/base/input-error';
import { parseNumber } from '#main/formats/text/numbers';

export interface Flag {
  readonly name: string;
  /** What to call its value in the help. A switch has none. */
  readonly value?: string;
  readonly help: string;
  readonly repeats?: boolean;
  /** Its heading in the full help. */
  readonly section?: string;
}

/** `usage` is as the help shows it: `--out FOLDER`, or `--json` for a switch. */
export function flag(usage: string, help: string): Flag {
  const [name, value] = usage.slice(2).split(' ');
  return { name, value, help };
}

export const LAB_SECTION = "Lab: the comparison solvers and the papers' tools";

export const JSON_FLAG = flag('--json', 'Print the result as JSON');

export const inSection = (section: string, flags: readonly Flag[]) => flags.map((flag) => ({ ...flag, section }));

export interface Arguments {
  readonly operands: readonly string[];
  /** A switch that is given is "". */
  readonly flags: Readonly<Record<string, string | undefined>>;
  /** Every value of each flag that was given more than once. */
  readonly repeated?: Readonly<Record<string, readonly string[]>>;
}

export interface Command {
  readonly usage: string;
  readonly summary: string;
  /** Least and most. */
  readonly operands: readonly [number, number];
  readonly flags: readonly Flag[];
  /** The flags that a job needs, in order. --help then lists only these, and --help-all the rest. */
  readonly mainFlags?: readonly string[];
  readonly examples?: readonly string[];
  run(args: Arguments): void | Promise<void>;
}

export function parseArguments({ usage, operands: [least, most], flags: known }: Command, args: string[]): Arguments {
  const options = Object.fromEntries(
    known.map(({ name, value }) => [name, { type: value ? ('string' as const) : ('boolean' as const) }]),
  );
  // Strict parsing would take a negative value for a flag.
  const { tokens, positionals } = parseArgs({ args, options, strict: false, tokens: true, allowPositionals: true });
  const flags: Record<string, string> = {};
  const repeated: Record<string, string[]> = {};
  for (const token of tokens) {
    if (token.kind !== 'option') continue;
    const flag = known.find(({ name }) => name === token.name);
    if (!flag)
      throw new InputError(
        `There is no flag ${token.rawName}. Usage: plumbline ${usage}. Add --help-all to list the flags.`,
      );
    if (flag.value && (!token.value || (!token.inlineValue && token.value.startsWith('--'))))
      throw new InputError(`${token.rawName} needs a value: ${flag.value}.`);
    if (!flag.value && token.value !== undefined) throw new InputError(`${token.rawName} takes no value.`);
    if (flag.name in flags && flag.value) {
      if (!flag.repeats) throw new InputError(`${token.rawName} is given twice.`);
      (repeated[flag.name] ??= [flags[flag.name]]).push(token.value!);
    }
    flags[flag.name] = token.value ?? '';
  }
  if (positionals.length < least || positionals.length > most) {
    throw new InputError(
      `${positionals.length < least ? 'A file is missing' : `"${positionals[most]}" is one argument too many`}. Usage: plumbline ${usage}`,
    );
  }
  return { operands: positionals, flags, repeated };
}

export function required({ flags }: Arguments, name: string): string {
  const value = flags[name];
  if (value === undefined) throw new InputError(`--${name} is required. Add --help to list the flags.`);
  return value;
}

export function oneOf<T extends string>({ flags }: Arguments, name: string, choices: readonly T[]): T | undefined {
  const value = flags[name];
  const choice = choices.find((candidate) => candidate.toLowerCase() === value?.toLowerCase());
  if (value !== undefined && !choice)
    throw new InputError(`--${name}: "${value}" is not one of ${choices.join(', ')}.`);
  return choice;
}

export function wholeNumber({ flags }: Arguments, name: string, most: number): number | undefined {
  const value = flags[name];
  if (value !== undefined && !(/^\d+$/.test(value) && Number(value) <= most))
    throw new InputError(`--${name}: "${value}" is not a whole number from 0 to ${most}.`);
  return value === undefined ? undefined : Number(value);
}

/** The id of a run or an input. */
export const idOf = (args: Arguments, name: string) => wholeNumber(args, name, 2 ** 31);

export function numbers({ flags }: Arguments, name: string, count: number): number[] | undefined {
  const values = flags[name]?.split(',').map((text) => parseNumber(text));
  if (values && (values.length !== count || values.some(Number.isNaN))) {
    throw new InputError(
      `--${name}: "${flags[name]}" is not ${count === 1 ? 'a number' : `${count} numbers with commas between them`}.`,
    );
  }
  return values;
}
