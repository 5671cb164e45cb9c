import * as z from 'zod/mini';
import { InputError } from '#engine/base/input-error';
import { choiceSchema, converted, isBlank, numberSchema, parsed, type Schema } from '#engine/base/typed-values';
import { compareGridding } from './compare-gridding';
import { compareRules } from './compare-rules';
import { compareSolvers } from './compare-solvers';
import { fitBody } from './fit-body';
import { grid } from './grid';
import type { ToolName } from './names';
import { noise } from './noise';
import { quickLook } from './quick-look';
import { spectrum } from './spectrum';
import type { ToolSetup } from './tool-setup';
import type { Findings, Tool, ToolField } from './tool';

export const TOOLS: Readonly<Record<ToolName, Tool<Record<string, never>>>> = {
  'compare-solvers': compareSolvers,
  'compare-rules': compareRules,
  noise,
  'quick-look': quickLook,
  spectrum,
  'fit-body': fitBody,
  grid,
  'compare-gridding': compareGridding,
};

function schemaOf({ type, choices = [], ...limits }: ToolField): Schema<unknown> {
  if (type === 'choice') return choiceSchema(choices);
  if (type !== 'choices') return numberSchema(limits, type === 'integer');
  const distinct = z.transform((names: string[]) => (names.length > 0 ? [...new Set(names)] : undefined));
  const split = (value: unknown) => (Array.isArray(value) ? value : String(value).split(/[\s,;]+/)).filter(Boolean);
  return converted(split, z.pipe(z.array(choiceSchema(choices)), distinct));
}

/** Checks a tool's options as they were typed. `placeOf` says where the user gave one, for the message. */
export function readOptions(
  name: ToolName,
  given: Readonly<Record<string, unknown>>,
  placeOf: (field: ToolField) => string = ({ label }) => label,
): Record<string, unknown> {
  const { label, fields } = TOOLS[name];
  const unknownKey = Object.keys(given).find((key) => !fields.some((field) => field.key === key));
  if (unknownKey !== undefined) throw new InputError(`${label} has no option ${unknownKey}.`);
  const entries = fields.map((field) => [
    field.key,
    isBlank(given[field.key]) ? undefined : parsed(schemaOf(field), given[field.key], () => placeOf(field)),
  ]);
  return Object.fromEntries(entries);
}

export function runTool(name: ToolName, setup: ToolSetup, options: Readonly<Record<string, unknown>> = {}): Findings {
  return TOOLS[name].run(setup, readOptions(name, options) as Record<string, never>);
}
