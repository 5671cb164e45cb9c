// What the user chose for a stored input, apart from what was derived from it.
import { isDeepStrictEqual } from 'node:util';
import { proposeSteps, type Stage } from '#engine/survey/proposals';
import {
  COLUMN_ROLES,
  withChanges,
  type FileKind,
  type Inspection,
  type ResolvedChoices,
  type TableChoices,
} from '#main/contract/imports';
import type { PackedArrays } from '#main/contract/packed-array';
import type { InputData, RunInput } from '#main/contract/records';
import { withColumnsNamed } from '#main/formats/columns/choices';
import { openFile } from '#main/formats/open-file';
import { findCrs } from '#main/geodesy/crs-catalogue';
import { naturalCrs } from '#main/geodesy/placement';
import { originalOf } from '#main/runtime/packing';
import { partsOf, restoreFiles } from '#main/workflows/inputs/stored-inputs';
import { interpretFile } from '#main/workflows/read/parse-file';

/** An input that is being replaced, as far as it bears on how its successor is read. */
export interface ReplacedInput extends Stage, Pick<InputData, 'steps'> {
  readonly kind?: FileKind;
  readonly chosen: TableChoices;
  /** The project's working system comes from it. */
  readonly leads: boolean;
  /** The system that it is in, and the one that it would be in alone. */
  readonly crs?: string;
  readonly ownCrs?: string;
}

/** The system that a table would be put in if the project had nothing else. */
export function ownCrs(choices: ResolvedChoices | undefined, inspect: () => Inspection): string | undefined {
  if (choices?.toCrs) return findCrs(choices.toCrs).label;
  if (!choices?.crs && choices?.lengthUnit !== 'deg') return undefined;
  return naturalCrs(choices, () => {
    const { xRange, yRange } = inspect();
    return [xRange, yRange].map(([low, high] = [0, 0]) => (low + high) / 2);
  }).label;
}

/** The system that the user converted it to. Format 1 records the one that it went into, for whatever reason. */
export function chosenSystem({ id, data }: RunInput, inputs: readonly RunInput[]): string | undefined {
  if (data.chosen || !data.choices?.toCrs) return data.chosen?.toCrs ?? undefined;
  const { toCrs } = data.choices;
  const isDerived =
    toCrs === ownCrs({ ...data.choices, toCrs: null }, () => data.inspection) ||
    inputs.some((other) => other.id < id && other.data.inspection.crs === toCrs);
  return isDerived ? undefined : toCrs;
}

/** Those that others are derived from come first. */
const FIRST_CHOICES = ['component', 'others', 'crs', 'mineGrid', 'lengthUnit', 'clearance'] as const;

/** For format 1, they are the choices that differ from what is detected. */
export async function ownChoices(
  input: RunInput,
  inputs: readonly RunInput[],
  arrays: PackedArrays,
): Promise<TableChoices> {
  const { data } = input;
  if (data.chosen || !data.choices) return data.chosen ?? {};
  const { columns, toCrs, ...rest } = data.choices;
  const keys = [...FIRST_CHOICES, ...(Object.keys(rest) as (keyof typeof rest)[])].filter((key) => key in rest);
  const file = originalOf(data, arrays);
  const opened = await openFile(file);
  let chosen: TableChoices = { toCrs: chosenSystem(input, inputs) };
  for (;;) {
    const { table } = await interpretFile(file, { kind: data.kind as FileKind, choices: chosen }, async () => opened);
    const found = table!.choices;
    const role = COLUMN_ROLES.find(
      (one) => one in columns && !(one in (chosen.columns ?? {})) && found.columns[one] !== columns[one],
    );
    const key = keys.find((one) => !(one in chosen) && !isDeepStrictEqual(found[one], rest[one]));
    if (role) chosen = withChanges(chosen, { columns: { [role]: columns[role] } });
    else if (key) chosen = { ...chosen, [key]: rest[key] };
    else return opened.holds === 'table' ? withColumnsNamed(opened.table, chosen) : chosen;
  }
}

/** The working system is one that the user asked for, else that of the first survey, else that of the first input. */
function leads(input: RunInput, inputs: readonly RunInput[]): boolean {
  const placed = inputs.filter(({ id, data }) => id === input.id || data.inspection.crs);
  const leader =
    placed.find((one) => one.id <= input.id && chosenSystem(one, inputs)) ??
    placed.find(({ data }) => data.kind === 'survey') ??
    placed[0];
  return leader.id === input.id;
}

/** `arrays` holds those of the input `id`. */
export async function formerInput({
  id,
  inputs,
  arrays,
}: {
  id: number;
  inputs: readonly RunInput[];
  arrays: PackedArrays;
}): Promise<ReplacedInput> {
  const input = inputs.find((one) => one.id === id)!;
  const { kind, choices, inspection, steps, component } = input.data;
  const chosen = await ownChoices(input, inputs, arrays);
  return {
    kind: kind === 'survey' || kind === 'terrain' ? kind : undefined,
    chosen,
    leads: choices !== undefined && leads(input, inputs),
    crs: inspection.crs,
    ownCrs: ownCrs(choices && { ...choices, toCrs: chosen.toCrs ?? null }, () => inspection),
    steps,
    channel: inspection.channel,
    proposal: component && proposeSteps(partsOf(restoreFiles([input], arrays)[0])[0]),
  };
}
