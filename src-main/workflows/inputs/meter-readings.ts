// A gravity meter's own readings, which include its offset, its drift and the effect of height, and so are not inverted.
import { InputError } from '#engine/base/input-error';
import { rangeOf } from '#engine/geometry/points';
import { GREATEST_ANOMALY } from '#engine/problem/readings';
import { isAbsoluteGravity, isNamedReduced } from '#engine/survey/proposals';
import { baseStationOf } from '#engine/survey/reduction/meter-steps';
import type { SurveyData } from '#engine/survey/survey-data';
import type { InputData } from '#main/contract/records';
import { isWithin, regression, sharedRows } from '#main/formats/columns/profile';
import { namesObserved } from '#main/formats/columns/reading-names';

/** In mGal. A meter's dial reads more, and no anomaly on Earth does. */
const LEAST_DIAL_READING = 1000;

type Source = Pick<InputData, 'inspection' | 'steps'>;

const isDump = ({ inspection }: Source) => inspection.format.startsWith('scintrex');

function isOnDial({ values }: SurveyData): boolean {
  const [low, high] = rangeOf(values);
  return low > LEAST_DIAL_READING && high < GREATEST_ANOMALY;
}

/** In mGal/m. Unreduced gravity falls by the free-air gradient, 0.3086, less at most the slab's, about 0.11. */
const FALL_WITH_HEIGHT = [0.15, 0.35] as const;

/** In mGal. Few surveys lie wholly on an anomaly above this. */
const LARGE_ANOMALY = 300;

/** Observed gravity that is relative to a base, or that has lost its leading digits. */
function isRelativeGravity({ inspection: { channel = '' } }: Source, data: SurveyData): boolean {
  if (!namesObserved(channel) || isAbsoluteGravity(data) || data.placement === 'borehole') return false;
  if (/obs|\bog\b/i.test(channel) && rangeOf(data.values)[0] > LARGE_ANOMALY) return true;
  const rows = sharedRows([data.z, data.values].map((values) => ({ name: '', values })));
  const { slope, correlation } = regression(rows);
  return rows.length >= 10 && correlation < -0.7 && isWithin(-slope, ...FALL_WITH_HEIGHT);
}

/** Of a dump, or of a field book: a table with a dial's values, and with times, returns to a base or a name that says so. */
export function isFromMeter(source: Source, data: SurveyData): boolean {
  if (data.component !== 'gz') return false;
  if (isDump(source) || isRelativeGravity(source, data)) return true;
  const { channel = '' } = source.inspection;
  if (isNamedReduced(channel) || !isOnDial(data)) return false;
  return /dial|reading|rdg|raw|counter|corrgrav/i.test(channel) || Boolean(data.time || baseStationOf(data));
}

/** `data` is as the steps left it. A drift step that is switched off was left out on purpose. */
export function requireReduced(name: string, source: Source, data: SurveyData): void {
  const { steps = [] } = source;
  const isLevelled = steps.some(({ type, off }) => type === 'constant' && !off);
  if (!data.fromMeter || !(isDump(source) || isOnDial(data) || (!isLevelled && isRelativeGravity(source, data))))
    return;
  const lacking = [
    ...(Number.isNaN(data.x[0]) ? ['positions'] : []),
    ...(data.time && baseStationOf(data) && !steps.some(({ type }) => type === 'drift') ? ['drift'] : []),
    ...(steps.some(({ type, off }) => type === 'free-air' && !off) ? [] : ['free-air']),
  ];
  if (lacking.length === 0) return;
  throw new InputError(
    (isDump(source) || isOnDial(data)
      ? `${name} holds a gravity meter's own readings, which are not an anomaly. `
      : `${name} holds relative observed gravity, by its name and values, and its readings are not an anomaly. `) +
      `They lack the step${lacking.length > 1 ? 's' : ''} ${new Intl.ListFormat('en-GB').format(lacking)}. ` +
      'Add the proposed reductions (--reduce). They may need a table of the stations (--positions FILE) ' +
      'and the gravity at a base station (--tie STATION=MGAL).' +
      (isDump(source) ? '' : ' If they are an anomaly on some other level, add the step constant.'),
  );
}
