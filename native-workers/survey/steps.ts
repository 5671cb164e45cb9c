import * as z from 'zod/mini';
import { InputError, withErrorContext } from '#engine/base/input-error';
import { choiceSchema, converted, isBlank, numberSchema, parsed, type Schema } from '#engine/base/typed-values';
import { errors, estimateErrors } from './field/error-steps';
import { constant, continuation, polynomial } from './field/regional-steps';
import { diurnal } from './magnetic/diurnal';
import { mainField } from './magnetic/main-field';
import { pole } from './magnetic/pole';
import { thin, thinBlocks, thinLines } from './quality/decimate';
import { drape } from './quality/drape';
import { crop, excludeArea, excludeLines, excludeRange, excludeStations } from './quality/exclude';
import { level } from './quality/level';
import { microLevel } from './quality/micro-level';
import { outliers } from './quality/outliers';
import { repeats } from './quality/repeats';
import { tieLines } from './quality/tie-lines';
import { bouguer } from './reduction/bouguer';
import { drift } from './reduction/drift';
import { freeAir } from './reduction/free-air';
import { isostatic } from './reduction/isostatic';
import { normalGravity } from './reduction/normal-gravity';
import { positions } from './reduction/positions';
import { terrain } from './reduction/terrain';
import { tide } from './reduction/tide';
import { tie } from './reduction/tie';
import type { Step, StepContext, StepDefinition, StepField, StepResult, StepType } from './step';
import { unitOf, type SurveyData } from './survey-data';

/** By heading, in the order of the menu. The steps' keys are stored in projects. */
const MENU: Record<string, Record<string, StepDefinition>> = {
  'Meter readings': { positions, tide, drift, tie },
  Reductions: { 'normal-gravity': normalGravity, 'free-air': freeAir, bouguer, terrain, isostatic },
  Magnetics: { diurnal, igrf: mainField, pole },
  'Quality control': {
    'exclude-area': excludeArea,
    crop,
    'exclude-range': excludeRange,
    'exclude-lines': excludeLines,
    'exclude-stations': excludeStations,
    repeats,
    outliers,
    'thin-blocks': thinBlocks,
    'thin-lines': thinLines,
    thin,
    'tie-lines': tieLines,
    'micro-level': microLevel,
    level,
    drape,
  },
  'Regional field': { constant, polynomial, continuation },
  'Standard deviations': { errors, 'estimate-errors': estimateErrors },
};

export const STEP_TYPES: Readonly<Record<string, StepType>> = Object.fromEntries(
  Object.entries(MENU).flatMap(([group, steps]) =>
    Object.entries(steps).map(([type, step]) => [type, { ...step, group }]),
  ),
);

const listOf = (item: z.ZodMiniType, least: number, wanted: string) =>
  z.custom((value) => z.array(item).check(z.minLength(least)).safeParse(value).success, `this must be ${wanted}.`);

const PAIR = z.tuple([z.number(), z.number()]);
const POSITION = z.object({ station: z.string(), x: z.number(), y: z.number(), z: z.number() });
const TEXT = converted(
  (value) => (typeof value === 'object' ? value : String(value).trim()),
  z.string('this must be text.'),
);

const SCHEMAS: Readonly<Record<StepField['type'], (field: StepField) => Schema<unknown>>> = {
  number: (field) => numberSchema(field),
  integer: (field) => numberSchema(field, true),
  choice: ({ choices = [] }) => choiceSchema(choices),
  switch: () => z.boolean('this must be true or false.'),
  text: () => TEXT,
  names: () =>
    converted(
      (value) => (typeof value === 'object' ? value : String(value).split(/[,;]/)),
      z.pipe(
        z.array(TEXT, 'this must be text.'),
        z.transform((names) => names.filter(Boolean)),
      ),
    ),
  polygon: () => listOf(PAIR, 3, 'three or more corners, each [east, north]'),
  positions: () => listOf(POSITION, 1, 'a table of stations with their x, y and z'),
  base: () => listOf(PAIR, 2, "a base station's readings, each [time, field]"),
};

function parameterFrom(value: unknown, field: StepField): unknown {
  const isEmpty = (field.type === 'text' ? !value : isBlank(value)) || (Array.isArray(value) && value.length === 0);
  if (!isEmpty) return parsed(SCHEMAS[field.type](field), value, () => field.key);
  if (field.default === undefined && field.automatic === undefined)
    throw new InputError([`${field.key}: this is needed.`, field.needed].filter(Boolean).join(' '));
  return field.default ?? null;
}

export const suits = ({ type }: Step, { component = 'gz' }: SurveyData) =>
  !Object.hasOwn(STEP_TYPES, type) || (STEP_TYPES[type].only ?? component) === component;

/** Checks a step as it was typed or saved, and applies it. `place` names it in a refusal. */
export function applyStep(
  data: SurveyData,
  { type, off, ...given }: Step,
  context: StepContext,
  place: string,
): StepResult {
  if (off) return { data, note: '' };
  if (!Object.hasOwn(STEP_TYPES, type))
    throw new InputError(`${place}: there is no step "${type}". They are ${Object.keys(STEP_TYPES).join(', ')}.`);
  const { fields, only, aboveGround, apply } = STEP_TYPES[type];
  return withErrorContext(`${place} (${type})`, () => {
    if (!suits({ type }, data)) {
      const held = data.component ?? 'gz';
      throw new InputError(
        `This step is for ${only === 'tmi' ? 'magnetics' : 'vertical gravity'}, and the survey holds ${held} in ${unitOf(data)}. Remove the step, or put it on another survey.`,
      );
    }
    if (aboveGround && data.placement === 'borehole')
      throw new InputError('This step is for stations above the rock, and these are down a borehole. Remove it.');
    const stray = Object.keys(given).find((key) => !fields.some((field) => field.key === key));
    if (stray !== undefined)
      throw new InputError(`it has no "${stray}". It takes ${fields.map(({ key }) => key).join(', ') || 'nothing'}.`);
    const parameters = fields.map((field) => [field.key, parameterFrom(given[field.key], field)]);
    return apply(data, Object.fromEntries(parameters) as never, context);
  });
}
