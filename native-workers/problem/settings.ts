// The settings that make a problem: its data, its mesh and its properties.
import { InputError } from '#engine/base/input-error';
import { checked, choicesOf, listSchema, orWords, type ErrorModel } from '#engine/base/typed-values';
import { COMPONENTS, type PropertyName } from '#engine/forward/fields/quantities';
import { OPERATORS, type OperatorKind } from '#engine/forward/operators/choice';
import { REGIONALS } from '#engine/survey/regional';
import type { Survey } from '#engine/survey/survey';
import {
  boundsSetting,
  choiceSetting,
  errorSetting,
  integerSetting,
  listSetting,
  measuring,
  numberSetting,
  componentsSensitiveTo,
  setting,
  type ValuesOf,
} from './setting';
import type { RockUnit } from './unit-settings';

const GRAVITY = [componentsSensitiveTo('density')];
const MAGNETIC = [componentsSensitiveTo('susceptibility')];

const MESH_LENGTH = { group: 'Mesh', unit: 'm', min: 0.01, max: 1e6 } as const;
const DENSITY_CONTRAST = { group: 'Model', unit: 'g/cm³', min: -25, max: 25, needs: GRAVITY } as const;
const SUSCEPTIBILITY_CONTRAST = { group: 'Model', unit: 'SI', min: -20, max: 20, needs: MAGNETIC } as const;

const directionFault = ([inclination, declination]: readonly number[]) =>
  (Math.abs(inclination) > 90 && `the inclination, ${inclination}, is outside -90 to 90.`) ||
  (Math.abs(declination) > 360 && `the declination, ${declination}, is outside -360 to 360.`);

const FIELD_FORM = { form: 'F,I,D', count: [3, 3] } as const;
const FIELD = checked(listSchema(FIELD_FORM), ([intensity, ...angles]) =>
  intensity < 1000 || intensity > 200_000
    ? `${intensity} nT is not a plausible strength of the Earth's field. Give the strength first, as in 50000,65,25.`
    : directionFault(angles),
);

const MAGNETIZATION_FORM = { form: 'I,D|vector|induced', count: [2, 2] } as const;
const MAGNETIZATION = orWords(checked(listSchema(MAGNETIZATION_FORM), directionFault), {
  vector: 'vector',
  induced: 'induced',
});

export const DATA_SETTINGS = {
  field: setting(
    {
      label: 'Inducing field',
      help: 'The inducing field’s strength, inclination and declination, such as 50000,65,25. The declination is from true north where the coordinate system is known, and else from grid north.',
      automatic: "The file's, else the IGRF",
      group: 'Model',
      type: 'field',
      unit: 'nT and degrees',
      needs: MAGNETIC,
      ...FIELD_FORM,
    },
    FIELD,
  ),
  error: errorSetting({
    label: 'Standard deviation',
    help: 'A percentage of each reading plus a floor, such as 2%+0.05. It sets how closely the data are fitted.',
    automatic: "The file's, else estimated",
    group: 'Data',
    unit: 'mGal',
    needs: [measuring('mGal')],
  }),
  gradientError: errorSetting({
    label: 'Standard deviation of gradients',
    help: 'A percentage of each reading plus a floor, such as 2%+3.',
    automatic: "The file's, else estimated",
    group: 'Data',
    unit: 'E',
    needs: [measuring('E')],
  }),
  magneticError: errorSetting({
    label: 'Standard deviation of magnetics',
    help: 'A percentage of each reading plus a floor, such as 2%+5.',
    automatic: "The file's, else estimated",
    group: 'Data',
    unit: 'nT',
    needs: MAGNETIC,
  }),
  misfit: choiceSetting({
    label: 'Misfit',
    help: 'A robust misfit finds outliers, the few stations that disagree with their neighbours, and gives them no weight.',
    automatic: 'Least squares',
    group: 'Data',
    choices: [
      { value: 'least-squares', label: 'Least squares' },
      { value: 'robust', label: 'Robust to outliers' },
    ],
  }),
  regional: choiceSetting({
    label: 'Regional field',
    help: 'A level, a plane or a quadratic surface to solve for with the model. Choose none for readings that are already a residual.',
    automatic: 'Chosen from the data',
    group: 'Data',
    choices: choicesOf(REGIONALS),
  }),
  clearance: numberSetting({
    label: 'Flying height',
    help: 'The height of an airborne survey above the ground.',
    automatic: 'From the terrain or the file, else estimated',
    group: 'Data',
    unit: 'm',
    min: 0,
    max: 1e6,
  }),
  elevation: numberSetting({
    label: 'Station elevation',
    help: 'The level of a survey whose file has no heights.',
    automatic: "The file's",
    group: 'Data',
    unit: 'm',
    min: -2e4,
    max: 1e6,
  }),
};

export const MESH_SETTINGS = {
  cellSize: numberSetting({
    label: 'Cell size',
    help: 'The width of the core cells of a designed mesh.',
    automatic: 'From the station spacing',
    ...MESH_LENGTH,
  }),
  topLayer: numberSetting({
    label: 'Top layer',
    help: 'The thickness of a designed mesh’s layers through the relief. Those below thicken with depth.',
    automatic: 'From the relief and the cell size',
    ...MESH_LENGTH,
  }),
  depth: numberSetting({
    label: 'Depth',
    help: 'How far a designed mesh reaches below the lowest ground.',
    automatic: "Half the survey's width",
    ...MESH_LENGTH,
  }),
};

/** In g/cm³. */
export const DENSITY_SETTINGS = {
  bounds: boundsSetting({
    label: 'Density contrast',
    help: 'The least and greatest contrast with the host rock. Known bounds constrain a model more than any other setting.',
    automatic: 'One sign, if that fits',
    ...DENSITY_CONTRAST,
  }),
  rockTypes: listSetting({
    label: 'Rock types',
    help: 'The contrasts of the rocks that you expect, such as -0.3,0.8: a short way to write rock units, with the host as the first.',
    automatic: 'Any density',
    form: 'A,B,...',
    count: [1, 8],
    ...DENSITY_CONTRAST,
  }),
  background: numberSetting({
    label: 'Background density',
    help: 'The density that contrasts are relative to.',
    automatic: 'The host unit, else the reduction density, else 2.67',
    group: 'Constraints',
    unit: 'g/cm³',
    min: 0.9,
    max: 6,
    needs: GRAVITY,
  }),
  depthExponent: numberSetting({
    label: 'Weighting exponent',
    help: 'The β of the weights, distance^−β, for density. A greater one puts bodies deeper.',
    automatic: "The method's",
    min: 0,
    max: 3,
    needs: GRAVITY,
  }),
};

/** In SI. */
export const SUSCEPTIBILITY_SETTINGS = {
  bounds: boundsSetting({
    key: 'susceptibilityBounds',
    label: 'Susceptibility',
    help: 'The least and greatest susceptibility above that of the host rock. With no least, it stays above zero unless the data need less.',
    automatic: 'No limit',
    ...SUSCEPTIBILITY_CONTRAST,
  }),
  rockTypes: listSetting({
    key: 'susceptibilityTypes',
    label: 'Magnetic rock types',
    help: 'The susceptibilities of the rocks that you expect, such as 0.02,0.1: a short way to write rock units, with a host of zero.',
    automatic: 'Any susceptibility',
    form: 'A,B,...',
    count: [1, 8],
    ...SUSCEPTIBILITY_CONTRAST,
  }),
  magnetization: setting(
    {
      label: 'Magnetization',
      help: 'For remanent rock: its inclination and declination, such as -40,120, or the word vector to solve for a direction in every cell. The word induced rules out remanence.',
      automatic: 'Induced, if that fits',
      group: 'Model',
      type: 'magnetization',
      unit: 'degrees',
      needs: MAGNETIC,
      ...MAGNETIZATION_FORM,
    },
    MAGNETIZATION,
  ),
  demagnetization: choiceSetting({
    label: 'Self-demagnetization',
    help: 'Strongly magnetic rock weakens and turns the field inside itself. Without this, such a body comes out too weak, and with the wrong dip.',
    automatic: 'Above 0.1 SI',
    group: 'Model',
    choices: [
      { value: 'on', label: 'Always' },
      { value: 'off', label: 'Never' },
    ],
    needs: MAGNETIC,
  }),
  depthExponent: numberSetting({
    key: 'magneticExponent',
    label: 'Magnetic weighting exponent',
    help: 'The β of the weights, distance^−β, for susceptibility. A greater one puts bodies deeper.',
    automatic: "The method's",
    min: 0,
    max: 3,
    needs: MAGNETIC,
  }),
};

export const COMPUTE_SETTINGS = {
  tiles: listSetting({
    label: 'Tiles',
    help: 'Inverts a large area in overlapping tiles, which a cluster can share: how many from west to east and from south to north, such as 3,2.',
    automatic: 'One piece',
    form: 'EAST[,NORTH]',
    count: [1, 2],
    min: 1,
    max: 100,
  }),
  tileOverlap: numberSetting({
    label: 'Tile overlap',
    help: 'How far past its edges a tile includes stations. It should be about the depth of the deepest bodies.',
    automatic: 'A quarter of a tile',
    unit: 'm',
    min: 1,
    max: 1e6,
  }),
  operator: choiceSetting({
    label: 'Operator',
    help: 'How the field of a model is computed. Every run is checked against exact prisms.',
    automatic: 'The quickest that fits',
    choices: (Object.keys(OPERATORS) as OperatorKind[]).map((value) => ({
      value,
      label: value === 'fft' ? 'FFT' : value[0].toUpperCase() + value.slice(1),
    })),
  }),
  threads: integerSetting({
    label: 'Threads',
    help: 'How many threads compute the fields. The model does not depend on it.',
    automatic: 'All cores',
    min: 1,
    max: 256,
  }),
  seed: integerSetting({
    label: 'Seed',
    help: 'The seed of the random numbers for ensembles, posterior samples and the check of the operator.',
    automatic: '1',
    min: 0,
    max: 2 ** 32 - 1,
  }),
};

export type DataSettings = ValuesOf<typeof DATA_SETTINGS>;
export type ComputeSettings = ValuesOf<typeof COMPUTE_SETTINGS>;

export interface ProblemSettings {
  readonly data: DataSettings;
  readonly mesh: ValuesOf<typeof MESH_SETTINGS>;
  readonly properties: {
    readonly density: ValuesOf<typeof DENSITY_SETTINGS>;
    readonly susceptibility: ValuesOf<typeof SUSCEPTIBILITY_SETTINGS>;
  };
  /** Holes whose averages a method honours constrain no single cell. */
  readonly method: {
    readonly name: string | null;
    readonly holeAverages: number | null;
    readonly units: readonly RockUnit[] | null;
  };
  readonly compute: ComputeSettings;
}

/** Of one property, in its own unit. Density has no magnetization. */
export type PropertySettings = ProblemSettings['properties']['susceptibility'];

/** Where a run has susceptibility alone, the manual lets the keys of density, such as `bounds`, stand for its own. */
export function propertySettings(
  property: PropertyName,
  all: readonly PropertyName[],
  { properties: { density, susceptibility } }: Pick<ProblemSettings, 'properties'>,
): PropertySettings {
  const { background, ...shared } = density;
  if (property === 'density') return { ...shared, magnetization: null, demagnetization: null };
  const overrides = all.length === 1 ? Object.entries(shared).filter(([, value]) => value !== null) : [];
  return { ...susceptibility, ...Object.fromEntries(overrides) };
}

export const ERROR_KEYS = { mGal: 'error', E: 'gradientError', nT: 'magneticError' } as const;

/** Where all the readings have one unit, `error` is in that unit. */
export function errorFor({ component }: Survey, all: readonly Survey[], data: DataSettings): ErrorModel | null {
  const units = [...new Set(all.map((survey) => COMPONENTS[survey.component].unit))];
  const own = data[ERROR_KEYS[COMPONENTS[component].unit]];
  if (units.length === 1) return data.error ?? own;
  if (data.error && !units.includes('mGal')) {
    throw new InputError(
      'One standard deviation cannot serve readings in both E and nT. Give each its own (--gradient-error, --magnetic-error).',
    );
  }
  return own;
}
