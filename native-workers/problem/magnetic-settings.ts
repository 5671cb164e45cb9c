// The settings of magnetic, gradient and joint runs.
import { COMPONENT_NAMES, COMPONENTS, type PropertyName } from '#engine/forward/fields/quantities';
import { LP_STABILIZERS, type LpStabilizerName } from '#engine/priors/lp-stabilizer';
import { choicesOf, type FieldsFor, type Settings } from './settings';

export interface MagneticSettings {
  /** In SI. */
  readonly susceptibilityBounds: Settings['bounds'];
  readonly susceptibilityTypes: Settings['rockTypes'];
  /** Intensity in nT, inclination, and declination from true north. */
  readonly field: readonly number[] | null;
  /** An inclination and a declination, or `vector` to solve for them. Null is along the field. */
  readonly magnetization: readonly number[] | 'vector' | null;
  readonly coupling: number | null;
  readonly gradientError: Settings['error'];
  readonly magneticError: Settings['error'];
  readonly magneticExponent: number | null;
  readonly lpStabilizer: LpStabilizerName | null;
  /** For each property, the first α and the factor by which it shrinks. */
  readonly schedule: readonly number[] | null;
}

export const sensing = (property: PropertyName) =>
  COMPONENT_NAMES.filter((name) => COMPONENTS[name].property === property);
export const measuring = (unit: string) => COMPONENT_NAMES.filter((name) => COMPONENTS[name].unit === unit);

const MAGNETIC = [sensing('susceptibility')];

export const MAGNETIC_FIELDS: FieldsFor<MagneticSettings> = {
  susceptibilityBounds: {
    label: 'Susceptibility',
    help: 'The least and greatest susceptibility above that of the host rock. With no least, it stays above zero unless the data need less.',
    automatic: 'No limit',
    group: 'Model',
    type: 'range',
    unit: 'SI',
    min: -20,
    max: 20,
    needs: MAGNETIC,
  },
  susceptibilityTypes: {
    label: 'Magnetic rock types',
    help: 'The susceptibilities of the rocks that you expect, such as 0.02,0.1. The model is drawn toward them and zero.',
    automatic: 'Any susceptibility',
    group: 'Model',
    type: 'list',
    form: 'A,B,...',
    count: [1, 8],
    unit: 'SI',
    min: -20,
    max: 20,
    needs: MAGNETIC,
  },
  field: {
    label: 'Inducing field',
    help: 'Its strength, inclination and declination, such as 50000,65,25. The declination is from true north where the coordinate system is known, and else from grid north.',
    automatic: "The file's, else the IGRF",
    group: 'Model',
    type: 'field',
    form: 'F,I,D',
    count: [3, 3],
    unit: 'nT and degrees',
    needs: MAGNETIC,
  },
  magnetization: {
    label: 'Magnetization',
    help: 'For remanent rock: its inclination and declination, such as -40,120, or the word vector to solve for a direction in every cell.',
    automatic: 'Along the field',
    group: 'Model',
    type: 'magnetization',
    form: 'I,D|vector',
    count: [2, 2],
    unit: 'degrees',
    needs: MAGNETIC,
  },
  coupling: {
    label: 'Coupling',
    help: 'The weight of the cross-gradient, which gives density and susceptibility the same shapes. 1 is the automatic weight, and 0 inverts them separately.',
    automatic: 'From the models',
    group: 'Model',
    type: 'number',
    min: 0,
    max: 1e15,
    needs: [sensing('density'), ...MAGNETIC],
  },
  gradientError: {
    label: 'Standard deviation of gradients',
    help: 'A percentage of each reading plus a floor, such as 2%+3.',
    automatic: "The file's, else estimated",
    group: 'Data',
    type: 'error',
    unit: 'E',
    needs: [measuring('E')],
  },
  magneticError: {
    label: 'Standard deviation of magnetics',
    help: 'A percentage of each reading plus a floor, such as 2%+5.',
    automatic: "The file's, else estimated",
    group: 'Data',
    type: 'error',
    unit: 'nT',
    needs: MAGNETIC,
  },
  magneticExponent: {
    label: 'Magnetic weighting exponent',
    help: 'The weighting exponent for susceptibility. A greater one puts bodies deeper.',
    automatic: "The method's",
    group: 'Advanced',
    type: 'number',
    min: 0,
    max: 3,
    needs: MAGNETIC,
  },
  lpStabilizer: {
    label: 'Lp stabilizer',
    help: 'L1 and minimum support make compact bodies; total variation and minimum gradient support make blocks.',
    automatic: 'L1',
    group: 'Advanced',
    type: 'choice',
    choices: choicesOf(LP_STABILIZERS),
  },
  schedule: {
    label: 'Schedule for α',
    help: "The first α and its factor at each iteration, for density and then susceptibility, such as 20000,0.9,50000,0.95. With it, a coupling is the paper's λ.",
    automatic: 'From the data, shrinking by 0.9',
    group: 'Advanced',
    type: 'list',
    form: 'ALPHA,FACTOR[,ALPHA,FACTOR]',
    count: [2, 4],
    min: 0,
    max: 1e15,
  },
};
