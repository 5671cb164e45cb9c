// A gravity meter's own readings, which hold its level, its drift and the stations' heights, and so are not inverted.
import { InputError } from '#engine/base/input-error';
import { rangeOf } from '#engine/geometry/points';
import { GREATEST_ANOMALY } from '#engine/problem/readings';
import { isNamedReduced } from '#engine/survey/proposals';
import { baseStationOf } from '#engine/survey/reduction/meter-steps';
import type { SurveyData } from '#engine/survey/survey-data';
import type { InputData } from '#main/contract/records';

/** In mGal. A meter's dial reads more, and no anomaly on Earth does. */
const LEAST_DIAL_READING = 1000;

type Source = Pick<InputData, 'inspection' | 'steps'>;

const isDump = ({ inspection }: Source) => inspection.format.startsWith('scintrex');

function isOnDial({ values }: SurveyData): boolean {
  const [low, high] = rangeOf(values);
  return low > LEAST_DIAL_READING && high < GREATEST_ANOMALY;
}

/** Of a dump, or of a field book: a table with a dial's values, and with times, returns to a base or a name that says so. */
export function isFromMeter(source: Source, data: SurveyData): boolean {
  if (data.component !== 'gz') return false;
  if (isDump(source)) return true;
  const { channel = '' } = source.inspection;
  if (isNamedReduced(channel) || !isOnDial(data)) return false;
  return /dial|reading|rdg|raw|counter|corrgrav/i.test(channel) || Boolean(data.time || baseStationOf(data));
}

/** `data` is as the steps left it. A drift step that is switched off was left out on purpose. */
export function requireReduced(name: string, source: Source, data: SurveyData): void {
  if (!data.fromMeter || !(isDump(source) || isOnDial(data))) return;
  const { steps = [] } = source;
  const lacking = [
    ...(Number.isNaN(data.x[0]) ? ['positions'] : []),
    ...(data.time && baseStationOf(data) && !steps.some(({ type }) => type === 'drift') ? ['drift'] : []),
    ...(steps.some(({ type, off }) => type === 'free-air' && !off) ? [] : ['free-air']),
  ];
  if (lacking.length === 0) return;
  throw new InputError(
    `${name} holds a gravity meter's own readings, which are not an anomaly. ` +
      `They lack the step${lacking.length > 1 ? 's' : ''} ${new Intl.ListFormat('en-GB').format(lacking)}. ` +
      'Add the steps that the Data step proposes, or give --reduce, with --positions FILE for a table of the stations ' +
      'and --tie STATION=MGAL for a known base.' +
      (isDump(source) ? '' : ' If they are an anomaly on some other level, add the step constant.'),
  );
}
