// The settings of an inversion for the depth to basement.
import { choiceSetting, componentsSensitiveTo, numberSetting, type ValuesOf } from '#engine/problem/setting';
import type { DataSettings } from '#engine/problem/settings';

const GRAVITY = [componentsSensitiveTo('density')];

export const BASEMENT_SETTINGS = {
  contrast: numberSetting({
    label: 'Contrast of the fill',
    help: 'The fill’s density less the basement’s, so negative for sediments, water or ice.',
    automatic: 'Solved from the wells',
    group: 'Model',
    unit: 'g/cm³',
    min: -4,
    max: 4,
    needs: GRAVITY,
  }),
  basementSusceptibility: numberSetting({
    label: 'Susceptibility of the basement',
    help: 'For magnetics, under a cover that has none.',
    automatic: 'Solved from the wells',
    group: 'Model',
    unit: 'SI',
    min: 1e-6,
    max: 1,
    needs: [['tmi']],
  }),
  compaction: numberSetting({
    label: 'Compaction length',
    help: 'The contrast falls by a factor of e over this depth, from its value at the top (Athy’s law).',
    automatic: 'No compaction',
    group: 'Model',
    unit: 'm',
    min: 1,
    max: 1e6,
    needs: GRAVITY,
  }),
  contrastError: numberSetting({
    label: 'Uncertainty of the contrast',
    help: 'The standard deviation of a given contrast or susceptibility. It widens the range, and does not move the surface.',
    automatic: '5%',
    unit: '%',
    min: 0,
    max: 50,
  }),
  top: numberSetting({
    label: 'Level top',
    help: 'The elevation of a level top for the fill, such as the sea’s surface.',
    automatic: 'The ground',
    group: 'Model',
    unit: 'm',
    min: -2e4,
    max: 2e4,
  }),
  floor: choiceSetting({
    label: 'Floor',
    help: 'A faulted floor may have steps and sharp bends.',
    automatic: 'Chosen from the data',
    group: 'Model',
    choices: [
      { value: 'smooth', label: 'Smooth' },
      { value: 'faulted', label: 'Faulted' },
    ],
  }),
  nodeSpacing: numberSetting({
    label: 'Node spacing',
    help: 'Of the grid on which the depth is found.',
    automatic: 'From the station spacing',
    group: 'Mesh',
    unit: 'm',
    min: 0.01,
    max: 1e6,
  }),
};

/** Of a run's settings about its data, those that apply here too. `regional` is automatic with null. */
export type BasementSettings = ValuesOf<typeof BASEMENT_SETTINGS> &
  Pick<DataSettings, 'field' | 'error' | 'gradientError' | 'magneticError' | 'regional' | 'clearance' | 'elevation'>;
