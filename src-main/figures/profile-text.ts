// A profile's fit in words, for the command line and the report.
import type { FitRecord } from '#main/contract/profile';
import { roughText, signedText } from './body-text';
import { numberText } from './number-text';

const UNITS = { distance: 'm', elevation: 'm', density: 'g/cm³', susceptibility: 'SI', remanence: 'A/m' };

export const FREED_TITLES = ['Freed value', 'Start', 'Fitted', 'Std. dev.', 'Determined'];

export const freedRows = ({ bodies, values }: FitRecord): string[][] =>
  values.map(({ body, what, vertex, start, value, deviation, determined }) => [
    `${bodies[body].name}, ${vertex === undefined ? '' : `vertex ${vertex + 1}, `}${what} (${UNITS[what]})`,
    ...[start, value].map((one) => signedText(vertex === undefined ? one : Math.round(10 * one) / 10, 4)),
    deviation === null ? 'unbounded' : roughText(deviation),
    determined,
  ]);

export const fitText = ({ converged, iterations, chiSquared, target }: FitRecord) =>
  `The fit ${converged ? 'settled' : 'had NOT settled'} after ${iterations} iteration${iterations === 1 ? '' : 's'}: χ² ${numberText(chiSquared)}, target ${numberText(target)}.`;

export const regionalText = ({ level, slope }: { level: number; slope: number }, unit: string) =>
  `${signedText(level)} ${unit}${slope ? ` at the start of the line, and ${signedText(1000 * slope)} ${unit}/km along it` : ''}`;

export const DEVIATION_NOTE =
  'Each standard deviation is with all the other freed values free too, and holds only if the bodies are of the kind that was drawn.';
