// Which rows of a problem are which survey's, and what each measures.
import { InputError } from '#engine/base/input-error';
import { integerText } from '#engine/base/wording';
import { rotatedKernel } from '#engine/forward/fields/field-kernel';
import { kernelOf, vectorKernels, type Direction, type InducingField } from '#engine/forward/fields/magnetic';
import { COMPONENTS, type Component, type Placement, type PropertyName } from '#engine/forward/fields/quantities';
import type { Block } from '#engine/forward/operators/stack';
import type { Span } from '#engine/numerics/linalg/operator';
import { spansOf } from '#engine/survey/placement/placement';
import type { RegionalKind } from '#engine/survey/regional';
import type { Survey } from '#engine/survey/survey';
import type { DataSettings, PropertySettings } from './settings';

type MagneticSettings = Pick<DataSettings, 'field'> & Pick<PropertySettings, 'magnetization'>;

/** The rows of one survey: one component from one file. */
export interface Channel extends Span {
  /** Its place among the run's surveys. */
  readonly survey: number;
  readonly name: string;
  readonly component: Component;
  readonly placement: Placement;
  /** Where its standard deviations come from. */
  readonly errors: ErrorSource;
  /** The highest order of regional field that is solved for with its readings. */
  readonly regional?: RegionalKind;
  /** Of a magnetic survey, with declinations from grid north. */
  readonly field?: InducingField;
  readonly magnetization?: Direction;
  readonly atPole?: boolean;
}

/** Rows that share one misfit target. */
export interface Group extends Span {
  readonly name: string;
  /** Set if the group joins several files whose errors were estimated together. */
  readonly files?: readonly Group[];
}

const degrees = (angle: number) => `${Number(angle.toFixed(2))}°`;

/** The inducing field and any given magnetization, turned to grid north. */
export function magnetismOf(
  { name, field: own, convergence = 0, atPole }: Pick<Survey, 'name' | 'field' | 'convergence' | 'atPole'>,
  settings: MagneticSettings,
  notes: string[],
): Pick<Channel, 'field' | 'magnetization' | 'atPole'> {
  const set = settings.field;
  const given = set ? { intensity: set[0], inclination: set[1], declination: set[2], source: 'as set' } : own;
  if (!given) {
    throw new InputError(
      `${name} is magnetic, and its inducing field is not known. Give the field (--field F,I,D), or the survey's coordinate system and date (--crs, --date), from which the IGRF gives it.`,
    );
  }
  const { intensity, inclination, declination, source } = given;
  if (atPole) {
    if (settings.magnetization && settings.magnetization !== 'induced')
      throw new InputError(
        `${name} is reduced to the pole, which fixes its magnetization. Invert the unreduced readings.`,
      );
    notes.push(`${name} is reduced to the pole, so its field is vertical: ${integerText(Math.round(intensity))} nT.`);
    return { field: { intensity, inclination: 90, declination: 0 }, atPole };
  }
  const turned = convergence === 0 ? '' : `, which is ${degrees(declination - convergence)} from grid north`;
  notes.push(
    `${name}: the inducing field is ${source}: ${integerText(Math.round(intensity))} nT, inclination ${degrees(inclination)}, declination ${degrees(declination)}${turned}.`,
  );
  const angles = settings.magnetization;
  return {
    field: { intensity, inclination, declination: declination - convergence },
    ...(Array.isArray(angles) && { magnetization: { inclination: angles[0], declination: angles[1] - convergence } }),
  };
}

/** The surveys that sense a property. `sources` are their rows among all the run's readings. */
export function channelsOf(
  property: PropertyName,
  surveys: readonly Survey[],
  { placements, errors }: { placements: readonly Placement[]; errors: readonly ErrorSource[] },
  settings: MagneticSettings,
  notes: string[],
) {
  const own = Array.from(surveys.keys()).filter((i) => COMPONENTS[surveys[i].component].property === property);
  const [rows, sources] = [spansOf(own.map((i) => surveys[i])), spansOf(surveys)];
  const channels = own.map((survey, place): Channel => {
    const { name, component } = surveys[survey];
    const magnetism = component === 'tmi' && magnetismOf(surveys[survey], settings, notes);
    return {
      ...rows[place],
      survey,
      name,
      component,
      placement: placements[survey],
      errors: errors[survey],
      ...magnetism,
    };
  });
  return { channels, sources: own.map((i) => sources[i]) };
}

/** Joins consecutive spans that have the same key. */
function merged<T extends Span>(spans: readonly T[], keyOf: (span: T, place: number) => unknown): T[] {
  const result: T[] = [];
  spans.forEach((span, i) => {
    const isAlike = i > 0 && keyOf(span, i) === keyOf(spans[i - 1], i - 1);
    result.push(isAlike ? { ...result.pop()!, end: span.end } : span);
  });
  return result;
}

export function blocksOf(
  channels: readonly Pick<Channel, keyof Span | 'component' | 'field' | 'magnetization'>[],
  settings: Pick<PropertySettings, 'magnetization'>,
  rotation = 0,
): Block[] {
  const blocks = channels.map(({ start, end, component, field, magnetization }) => {
    const isVector = field && settings.magnetization === 'vector';
    const kernels = isVector ? vectorKernels(field) : [kernelOf(component, field, magnetization)];
    return { start, end, kernels: kernels.map((kernel) => rotatedKernel(kernel, rotation)) };
  });
  return merged(blocks, ({ kernels }) => kernels.join());
}

/** One group for each file. Consecutive files of one survey share a group. */
export function groupsOf(channels: readonly Channel[], surveys: readonly Survey[], wholes: readonly number[]): Group[] {
  const spans = channels.map(({ start, end, name, survey }) => ({
    ...{ start, end, name: surveys[survey].file?.name ?? name },
    file: surveys[survey].file?.index ?? -1 - survey,
    whole: wholes[survey],
  }));
  const files = merged(spans, ({ file }) => file);
  return merged(files, ({ whole }) => whole).map(({ start, end, name }) => {
    const own = files.filter((file) => file.start >= start && file.end <= end);
    return { start, end, name, ...(own.length > 1 && { files: own }) };
  });
}

export type ErrorSource = 'stated' | 'set' | 'estimated';
