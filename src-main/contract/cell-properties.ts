// What a run's cell properties are called, and what each belongs to.
import { COMPONENTS, MAGNETIZATION, PROPERTIES, PROPERTY_NAMES, type PropertyName } from './quantities';
import type { CellProperty, Settings } from './records';
import { componentsOf, type SurveyFacts } from './survey-facts';

export { directionOf } from '#engine/forward/fields/magnetic';

type PropertyFacts = Omit<CellProperty, 'values'>;

export interface Legend {
  readonly title: string;
  /** Empty for a dimensionless fraction. */
  readonly unit: string;
}

/** The threshold for the depth of investigation: a cell whose data support, from 0 to 1, is lower is unconstrained. */
export const SUPPORT_THRESHOLD = 0.5;

/** The names for rock of positive and of negative contrast. */
const SIGN_NAMES = { density: ['Dense', 'Light'], susceptibility: ['Magnetic', 'Negative'] } as const;

export const signName = (property: PropertyName | undefined, sign: number): string =>
  (property ? SIGN_NAMES[property] : ['Positive', 'Negative'])[sign < 0 ? 1 : 0];

export const isInverted = (name: string): name is PropertyName => Object.hasOwn(PROPERTIES, name);
export const isMagnetization = (name: string) => (MAGNETIZATION as readonly string[]).includes(name);
export const invertedAmong = (all: readonly PropertyFacts[]) => all.map(({ name }) => name).filter(isInverted);

/** The inverted property that a cell property is, or was derived from. */
export const sourcePropertyOf = ({ name, about }: PropertyFacts, all: readonly PropertyFacts[]): PropertyName =>
  about ?? (isInverted(name) ? name : isMagnetization(name) ? 'susceptibility' : invertedAmong(all)[0]);

/** The map of data support by which views fade a property, if the run has one. */
export const supportMapOf = <P extends PropertyFacts>(property: PropertyName, all: readonly P[]) =>
  all.find((one) => one.fades && sourcePropertyOf(one, all) === property);

export function legendOf({ name, title, unit }: PropertyFacts, all: readonly PropertyFacts[] = []): Legend {
  if (isMagnetization(name)) return { title: name.replace('magnetization-', 'Magnetization, '), unit };
  if (!isInverted(name)) return { title: title ?? name, unit };
  const isAmplitude = name === 'susceptibility' && all.some((one) => isMagnetization(one.name));
  return { title: title ?? (isAmplitude ? 'Magnetization amplitude' : PROPERTIES[name].label), unit };
}

export const propertyLegend = (name: PropertyName) => legendOf({ name, unit: PROPERTIES[name].unit });

/** From a finished run's settings, in which each property has its own bounds. */
export const boundsOf = (settings: Settings, property: PropertyName) =>
  (property === 'density' ? settings.bounds : settings.susceptibilityBounds) ?? null;
export const rockTypesOf = (settings: Settings, property: PropertyName) =>
  (property === 'density' ? settings.rockTypes : settings.susceptibilityTypes) ?? null;

/** The properties that a run of these inputs would be inverted for. */
export const propertiesSensed = (inputs: readonly { readonly data: SurveyFacts }[]) =>
  PROPERTY_NAMES.filter((name) =>
    inputs.some(({ data }) => componentsOf(data).some((component) => COMPONENTS[component].property === name)),
  );
