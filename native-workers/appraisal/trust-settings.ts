// The settings of the geostatistical method, and those that ask for a run to be appraised.
import type { PropertyName } from '#engine/forward/fields/quantities';
import { sensing } from '#engine/problem/magnetic-settings';
import type { FieldsFor } from '#engine/problem/settings';

export type CovarianceName = 'matern' | 'gamma-exponential';
export type SamplerName = 'exact' | 'lanczos' | 'low-rank';

interface PriorSettings {
  readonly covariance: CovarianceName | null;
  /** Matérn's ν, or the exponent γ. */
  readonly smoothness: number | null;
  readonly hybrid: 'lsqr' | 'lsmr' | null;
}

/** Contrasts are in the unit of the appraised property, and positions are east, north and elevation on the map. */
export interface AppraisalSettings {
  readonly ensemble: number | null;
  readonly samples: number | null;
  readonly sampler: SamplerName | null;
  readonly investigation: 'on' | null;
  /** A position in the body. */
  readonly testBody: readonly number[] | null;
  /** The centre, the contrast, the width and perhaps the thickness. */
  readonly plant: readonly number[] | null;
  /** The width of a block, and its contrast. */
  readonly checkerboard: readonly number[] | null;
  readonly cutoff: number | null;
  readonly appraise: PropertyName | null;
}

export type TrustSettings = PriorSettings & AppraisalSettings;

export const TRUST_FIELDS: FieldsFor<TrustSettings> = {
  covariance: {
    label: 'Covariance',
    help: 'How the likeness of two cells falls with the distance between them.',
    automatic: 'Matérn',
    group: 'Model',
    type: 'choice',
    choices: [
      { value: 'matern', label: 'Matérn' },
      { value: 'gamma-exponential', label: 'γ-exponential' },
    ],
  },
  smoothness: {
    label: 'Smoothness',
    help: 'The ν of a Matérn covariance, from 0.1 (rough) to 10, or the γ of a γ-exponential one, up to 2.',
    automatic: '1.5',
    group: 'Model',
    type: 'number',
    min: 0.1,
    max: 10,
  },
  hybrid: {
    label: 'Hybrid solver',
    help: 'gen-LSQR converges to the most probable model. gen-LSMR damps weak components harder, and does not.',
    automatic: 'gen-LSQR',
    group: 'Advanced',
    type: 'choice',
    choices: [
      { value: 'lsqr', label: 'gen-LSQR' },
      { value: 'lsmr', label: 'gen-LSMR' },
    ],
  },
  ensemble: {
    label: 'Ensemble members',
    help: 'Inverts so many more times, with other noise, weighting, bounds and stabilizers, to show a spread of models. 30 is usual.',
    automatic: 'No ensemble',
    group: 'Advanced',
    type: 'integer',
    min: 2,
    max: 200,
  },
  samples: {
    label: 'Posterior samples',
    help: 'Draws so many models from the posterior, for standard deviations, probabilities and tonnages. 200 is usual, and 1000 for a chain.',
    automatic: 'None',
    group: 'Advanced',
    type: 'integer',
    min: 20,
    max: 100_000,
  },
  sampler: {
    label: 'Sampler',
    help: 'The exact route gives independent samples. The others are Gibbs chains, named for their proposal.',
    automatic: 'Exact up to 2,500 readings, then Lanczos',
    group: 'Advanced',
    type: 'choice',
    choices: [
      { value: 'exact', label: 'Exact, in data space' },
      { value: 'lanczos', label: 'Gibbs, Lanczos proposal' },
      { value: 'low-rank', label: 'Gibbs, low-rank proposal' },
    ],
  },
  investigation: {
    label: 'Depth of investigation',
    help: 'Maps how far the data constrain each cell, and the resolution, so that views can fade the rest.',
    automatic: 'Not mapped',
    group: 'Advanced',
    type: 'choice',
    choices: [{ value: 'on', label: 'Map it' }],
  },
  testBody: {
    label: 'Body to test',
    help: 'The easting, northing and elevation of a point in a body. Finds whether the data require it, how deep its top can be and how low its contrast.',
    automatic: 'None',
    group: 'Advanced',
    type: 'list',
    form: 'X,Y,Z',
    count: [3, 3],
    unit: 'm',
    min: -1e8,
    max: 1e8,
  },
  plant: {
    label: 'Body to plant',
    help: 'Tests the recovery of a block: the easting, northing and elevation of its centre, its contrast, its width in metres, and its thickness if that differs.',
    automatic: 'None',
    group: 'Advanced',
    type: 'list',
    form: 'X,Y,Z,CONTRAST,WIDTH[,THICKNESS]',
    count: [5, 6],
    min: -1e8,
    max: 1e8,
  },
  checkerboard: {
    label: 'Checkerboard to plant',
    help: 'Tests the recovery of a checkerboard: the width of its blocks in metres, and their contrast.',
    automatic: 'None',
    group: 'Advanced',
    type: 'list',
    form: 'WIDTH,CONTRAST',
    count: [2, 2],
    min: -25,
    max: 1e6,
  },
  cutoff: {
    label: 'Cut-off of appraisals',
    help: 'The contrast that makes a body, for an ensemble, a posterior or a test. It is negative for light rock.',
    automatic: 'Half the peak',
    group: 'Advanced',
    type: 'number',
    min: -25,
    max: 25,
  },
  appraise: {
    label: 'Property to appraise',
    help: 'Which model of a joint run is appraised.',
    automatic: 'Density',
    group: 'Advanced',
    type: 'choice',
    choices: [
      { value: 'density', label: 'Density' },
      { value: 'susceptibility', label: 'Susceptibility' },
    ],
    needs: [sensing('density'), sensing('susceptibility')],
  },
};
