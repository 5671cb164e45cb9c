import { OPERATORS } from '../operators/choice';
import { RULES } from '../regularization/rules';
import { STABILIZERS } from '../regularization/stabilizers';
import { METHODS, methodsWith } from './methods';
import { SOLVERS } from './projected-l1';
import type { SettingField, SettingKey } from './settings';

const choicesOf = (table: Record<string, { label: string }>) =>
  Object.entries(table).map(([value, { label }]) => ({ value, label }));

const FIELDS: Record<SettingKey, Omit<SettingField, 'key'>> = {
  method: {
    label: 'Method',
    help: Object.values(METHODS)
      .map(({ help }) => help)
      .join(' '),
    automatic: 'Compact bodies',
    group: 'Model',
    type: 'choice',
    choices: choicesOf(METHODS),
  },
  bounds: {
    label: 'Density contrast',
    help: 'The least and greatest contrast with the host rock. Known bounds are the best help that an inversion can have.',
    automatic: 'No limit',
    group: 'Model',
    type: 'range',
    unit: 'g/cm³',
    min: -25,
    max: 25,
  },
  error: {
    label: 'Standard deviation',
    help: 'A percentage of each reading plus a floor, such as 2%+0.05. It sets how closely the data are fitted.',
    automatic: "The file's, else 2% + 1% of the range",
    group: 'Data',
    type: 'error',
    unit: 'mGal',
  },
  regional: {
    label: 'Regional field',
    help: 'A level or a plane to solve for along with the model, so that it makes no bodies.',
    automatic: 'None',
    group: 'Data',
    type: 'choice',
    choices: [
      { value: 'level', label: 'A level' },
      { value: 'plane', label: 'A plane' },
    ],
  },
  background: {
    label: 'Background density',
    help: 'The density that contrasts are relative to.',
    automatic: 'The reduction density, else 2.67',
    group: 'Constraints',
    type: 'number',
    unit: 'g/cm³',
    min: 0.9,
    max: 6,
  },
  clearance: {
    label: 'Flying height',
    help: 'The height of an airborne survey above the ground.',
    automatic: 'A ground survey',
    group: 'Data',
    type: 'number',
    unit: 'm',
    min: 0,
    max: 1e6,
  },
  elevation: {
    label: 'Station elevation',
    help: 'The level of a survey whose file has no heights.',
    automatic: "The file's",
    group: 'Data',
    type: 'number',
    unit: 'm',
    min: -2e4,
    max: 1e6,
  },
  cellSize: {
    label: 'Cell size',
    help: 'The width of the core cells of a designed mesh.',
    automatic: 'From the station spacing',
    group: 'Mesh',
    type: 'number',
    unit: 'm',
    min: 0.01,
    max: 1e6,
  },
  depth: {
    label: 'Depth',
    help: 'How far a designed mesh reaches below the lowest ground.',
    automatic: "Half the survey's width",
    group: 'Mesh',
    type: 'number',
    unit: 'm',
    min: 0.01,
    max: 1e6,
  },
  solver: {
    label: 'Solver',
    help: 'How each reweighted problem is decomposed.',
    automatic: 'Golub–Kahan',
    group: 'Advanced',
    type: 'choice',
    choices: choicesOf(SOLVERS),
  },
  rule: {
    label: 'Rule for α',
    help: 'How the regularization parameter is chosen. A number fixes it.',
    automatic: "The solver's",
    group: 'Advanced',
    type: 'choice',
    choices: choicesOf(RULES),
    orNumber: true,
  },
  stabilizer: {
    label: 'Stabilizer',
    help: 'Minimum support focuses harder than L1, and may not converge.',
    automatic: 'L1',
    group: 'Advanced',
    type: 'choice',
    choices: choicesOf(STABILIZERS),
  },
  subspace: {
    label: 'Subspace size',
    help: 'Golub–Kahan steps in each iteration.',
    automatic: 'From the station count',
    group: 'Advanced',
    type: 'integer',
    min: 1,
    max: 5000,
  },
  maxIterations: {
    label: 'Iteration limit',
    help: 'The most reweightings that a run may take.',
    automatic: "The method's",
    group: 'Advanced',
    type: 'integer',
    min: 1,
    max: 1000,
  },
  operator: {
    label: 'Operator',
    help: 'How the field of a model is computed. Every run is checked against exact prisms.',
    automatic: 'The quickest that fits',
    group: 'Advanced',
    type: 'choice',
    choices: Object.keys(OPERATORS).map((value) => ({
      value,
      label: value === 'fft' ? 'FFT' : value[0].toUpperCase() + value.slice(1),
    })),
  },
  threads: {
    label: 'Threads',
    help: 'The model does not depend on it.',
    automatic: 'All cores',
    group: 'Advanced',
    type: 'integer',
    min: 1,
    max: 256,
  },
  seed: {
    label: 'Seed',
    help: 'Picks the stations at which the operator is checked.',
    automatic: '1',
    group: 'Advanced',
    type: 'integer',
    min: 0,
    max: 2 ** 32 - 1,
  },
};

export const SETTING_FIELDS: readonly SettingField[] = (Object.keys(FIELDS) as SettingKey[]).map((key) => ({
  key,
  ...FIELDS[key],
  methods: methodsWith(key),
}));
