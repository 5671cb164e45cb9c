// What a run for basement found, in words, for the window, the command line and the report.
import { counted } from '#engine/base/wording';
import { rangeOf } from '#engine/geometry/points';
import type { BasementFindings, BasementSurface, WellFit } from '#main/contract/basement';
import { PROPERTIES } from '#main/contract/quantities';
import type { QualityCheck } from '#main/contract/run-outputs';
import { metresText, roughText, signedText, volumeUnit } from './body-text';
import { numberText } from './number-text';

const REGIONALS = {
  none: 'None',
  level: 'A level',
  plane: 'A plane',
  quadratic: 'A quadratic surface',
  smooth: 'A smooth field, tied to where the depth is known',
};

export const regionalText = ({ regional }: BasementFindings) => REGIONALS[regional];

export function fillContrastText({ contrast, property, contrastSteps }: BasementFindings): string {
  const { value, low, high, isSolved } = contrast;
  const range = signedText(low) === signedText(high) ? '' : ` (${signedText(low)} to ${signedText(high)})`;
  const mean = contrastSteps.length > 1 ? ' on average' : '';
  return `${signedText(value)}\u00a0${PROPERTIES[property].unit}${mean}${range}, ${isSolved ? 'solved from the wells' : 'as given'}`;
}

export function fillVolumeText({ volume }: BasementFindings): string {
  const { name, size } = volumeUnit(volume.value);
  const [value, low, high] = [volume.value, volume.low, volume.high].map((one) => roughText(one / size, 3));
  return `${value}\u00a0${name} (${low} to ${high})`;
}

export function deepestText({ grids: { depth, top, low, high } }: BasementSurface): string {
  const node = depth.indexOf(rangeOf(depth)[1]);
  return `${metresText(depth[node])}\u00a0m (${metresText(top[node] - high[node])} to ${metresText(top[node] - low[node])})`;
}

const testedAmong = (wells: readonly WellFit[]) => wells.filter(({ blind }) => blind !== null);

export const blindText = ({ blindRms, wells }: BasementFindings) =>
  blindRms === null
    ? undefined
    : `${metresText(blindRms)}\u00a0m RMS, over ${counted(testedAmong(wells).length, 'well')}`;

export const RANGE_NOTE = 'Ranges in brackets are from the 10th to the 90th percentile.';

export function basementFacts(surface: BasementSurface): Record<string, string> {
  const { findings } = surface;
  const { columns, rows, spacing } = findings.shape;
  const blind = blindText(findings);
  return {
    'Greatest depth': deepestText(surface),
    'Volume of fill': fillVolumeText(findings),
    Contrast: fillContrastText(findings),
    ...(blind && { 'Blind test': blind }),
    Floor: findings.floor === 'smooth' ? 'Smooth' : 'Faulted',
    'Regional field': regionalText(findings),
    Grid: `${columns} × ${rows} nodes, ${numberText(spacing[0])}\u00a0m apart`,
  };
}

/** Depths are in metres below the top. */
export const WELL_TITLES = ['Well', 'Drilled', 'Modelled', 'Blind', 'Blind error'];

export const wellRow = ({ name, reached, drilled, modelled, blind }: WellFit) => [
  name,
  `${reached ? '' : '> '}${metresText(drilled)}`,
  metresText(modelled),
  ...(blind === null ? ['', ''] : [metresText(blind), metresText(blind - drilled)]),
];

/** In their own order if they all fit, and otherwise those that the blind test misses most. */
export function listedWells(wells: readonly WellFit[], most: number): readonly WellFit[] {
  const miss = ({ blind, drilled }: WellFit) => Math.abs((blind ?? drilled) - drilled);
  return wells.length <= most ? wells : wells.toSorted((a, b) => miss(b) - miss(a)).slice(0, most);
}

/** A judgement: a blind error of more than this fraction of the wells' depth is worth a caution. */
const POOR_BLIND_TEST = 0.25;

export function wellFinding({ wells, blindRms }: BasementFindings): QualityCheck {
  const finding = (isGood: boolean, text: string): QualityCheck => ({ topic: 'wells', isGood, text });
  if (!wells.some(({ reached }) => reached))
    return finding(
      false,
      'No well reaches the basement, so every depth rests on the contrast that was given, and on the regional field.',
    );
  if (blindRms === null)
    return finding(false, 'There are too few wells for a blind test, so the depths between them are unchecked.');
  const tested = testedAmong(wells);
  const typical = Math.sqrt(tested.reduce((sum, { drilled }) => sum + drilled ** 2, 0) / tested.length);
  const share = typical > 0 ? `, which is ${Math.round((100 * blindRms) / typical)}% of their depth` : '';
  return finding(
    blindRms <= POOR_BLIND_TEST * typical,
    `Left out in turn, ${counted(tested.length, 'well')} ${tested.length === 1 ? 'is' : 'are'} predicted with an RMS error of ${metresText(blindRms)}\u00a0m${share}.`,
  );
}
