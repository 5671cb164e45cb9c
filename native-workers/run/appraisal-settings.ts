// The settings that ask for a run to be appraised. Contrasts are in the unit of the appraised property, and positions
// are east, north and elevation on the map.
import {
  choiceSetting,
  integerSetting,
  listSetting,
  numberSetting,
  componentsSensitiveTo,
  type ValuesOf,
} from '#engine/problem/setting';

export const APPRAISAL_SETTINGS = {
  ensemble: integerSetting({
    label: 'Number of ensemble members',
    help: 'Each member is inverted with other noise, weighting, bounds and stabilizer, to show the spread of models that fit. 30 is usual.',
    automatic: 'No ensemble',
    min: 2,
    max: 200,
  }),
  samples: integerSetting({
    label: 'Number of posterior samples',
    help: 'Models drawn from the posterior, for standard deviations, probabilities and tonnages. 200 is usual, and 1000 for a Markov chain.',
    automatic: 'None',
    min: 20,
    max: 100_000,
  }),
  sampler: choiceSetting({
    label: 'Sampler',
    help: 'The exact sampler gives independent samples. The others are Gibbs chains, named for their proposal.',
    automatic: 'Exact up to 2,500 readings, then Lanczos',
    choices: [
      { value: 'exact', label: 'Exact, in data space' },
      { value: 'lanczos', label: 'Gibbs, Lanczos proposal' },
      { value: 'low-rank', label: 'Gibbs, low-rank proposal' },
    ],
  }),
  investigation: choiceSetting({
    label: 'Depth of investigation',
    help: 'Maps the depth-of-investigation index and the resolution, so that views can fade what the data do not constrain.',
    automatic: 'Not mapped',
    choices: [{ value: 'on', label: 'Map it' }],
  }),
  testBody: listSetting({
    label: 'Body to test',
    help: 'The easting, northing and elevation of a point in a body. Finds whether the data require it, how deep its top can be and how low its contrast.',
    automatic: 'None',
    form: 'X,Y,Z',
    count: [3, 3],
    unit: 'm',
    min: -1e8,
    max: 1e8,
  }),
  plant: listSetting({
    label: 'Test body to insert',
    help: 'Tests the recovery of a block: the easting, northing and elevation of its centre, its contrast, its width in metres, and its thickness if that differs.',
    automatic: 'None',
    form: 'X,Y,Z,CONTRAST,WIDTH[,THICKNESS]',
    count: [5, 6],
    min: -1e8,
    max: 1e8,
  }),
  checkerboard: listSetting({
    label: 'Checkerboard to insert',
    help: 'Tests the recovery of a checkerboard: the width of its blocks in metres, and their contrast.',
    automatic: 'None',
    form: 'WIDTH,CONTRAST',
    count: [2, 2],
    min: -25,
    max: 1e6,
  }),
  cutoff: numberSetting({
    label: 'Cut-off of appraisals',
    help: 'The contrast that makes a body, for an ensemble, a posterior or a test. It is negative for light rock.',
    automatic: "The main body's",
    min: -25,
    max: 25,
  }),
  appraise: choiceSetting({
    label: 'Property to appraise',
    help: 'Which model of a joint run is appraised.',
    automatic: 'Density',
    choices: [
      { value: 'density', label: 'Density' },
      { value: 'susceptibility', label: 'Susceptibility' },
    ],
    needs: [componentsSensitiveTo('density'), componentsSensitiveTo('susceptibility')],
  }),
};

export type AppraisalSettings = ValuesOf<typeof APPRAISAL_SETTINGS>;
