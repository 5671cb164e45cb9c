// The settings that several methods share: the structure that smoothing follows, and the weights.
import * as z from 'zod/mini';
import { checked, choicesOf, converted, listSchema } from '#engine/base/typed-values';
import { choiceSetting, listSetting, setting, type ValuesOf } from '#engine/problem/setting';
import { WEIGHTINGS } from './weighting';

const ORIENTATION_FORM = { form: 'STRIKE,DIP[,PLUNGE]', count: [2, 3], min: -360, max: 360 } as const;
const ORIENTATION = checked(listSchema(ORIENTATION_FORM), ([, dip, plunge = 0]) => {
  if (dip < 0 || dip > 90)
    return `the dip, ${dip}, is outside 0 to 90. For a dip to the other side, add 180 to the strike.`;
  return Math.abs(plunge) > dip && `no line in a plane that dips ${dip}° plunges ${plunge}°.`;
});

const FAULTS_FORM = { form: 'X,Y,Z,X,Y,Z,...,DIP', count: [7, 3001], min: -1e8, max: 1e8 } as const;
const FAULT = checked(listSchema(FAULTS_FORM), (fault) => {
  const [lastX, lastY, , dip] = fault.slice(-4);
  if (fault.length % 3 !== 1)
    return `"${fault.join()}" is not an easting, northing and elevation for each point, and then a dip.`;
  if (dip < 1 || dip > 90)
    return `the dip, ${dip}, is outside 1 to 90. For a dip to the other side, reverse the trace.`;
  return lastX === fault[0] && lastY === fault[1] && 'a trace cannot end where it starts.';
});
const FAULTS = converted(
  (value) => {
    if (typeof value === 'string') return value.split(';').filter((part) => part.trim());
    return Array.isArray(value) && value.every(Array.isArray) ? value : [value];
  },
  z.readonly(z.array(FAULT)),
);

export const PRIOR_SETTINGS = {
  orientation: setting(
    {
      label: 'Strike, dip and plunge',
      help: 'The structural orientation that smoothing follows, such as 30,60 or 30,60,20. Strike is clockwise from grid north, the dip is to its right, and the plunge is toward it, or away if negative.',
      automatic: 'Isotropic',
      group: 'Constraints',
      type: 'orientation',
      unit: 'degrees',
      ...ORIENTATION_FORM,
    },
    ORIENTATION,
  ),
  lengths: listSetting({
    label: 'Smoothing lengths',
    help: 'How far rocks continue along the strike or plunge, down the dip, and across, such as 200,100,20. With no strike, they run east, north and down.',
    automatic: 'From the cell size',
    group: 'Constraints',
    form: 'ALONG,DOWN,ACROSS',
    count: [3, 3],
    unit: 'm',
    min: 0.001,
    max: 1e6,
  }),
  faults: setting(
    {
      label: 'Faults',
      help: 'Surfaces that smoothing does not cross. Give the easting, northing and elevation of two or more points of a trace, then the dip in degrees, which is to the right as you follow it. Separate faults with semicolons.',
      automatic: 'None',
      group: 'Constraints',
      type: 'faults',
      ...FAULTS_FORM,
    },
    FAULTS,
  ),
  weighting: choiceSetting({
    label: 'Depth weighting',
    help: 'What offsets the decay of sensitivity with distance. Distance and sensitivity weighting also allow for cells beside and between the stations.',
    automatic: 'Depth below the sensor',
    choices: choicesOf(WEIGHTINGS),
  }),
};

export type PriorSettings = ValuesOf<typeof PRIOR_SETTINGS>;
