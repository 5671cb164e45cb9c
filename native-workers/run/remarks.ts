// The notes and warnings of a finished run: on its misfit, and on a magnetic model.
import { integerText } from '#engine/base/wording';
import { STRONG } from '#engine/forward/demagnetization/choice';
import { angleBetween } from '#engine/forward/fields/magnetic';
import { toRockCells } from '#engine/geometry/domain';
import { rangeOf } from '#engine/geometry/points';
import type { StopReason } from '#engine/methods/method';
import { signToTry } from '#engine/methods/sign-test';
import { strongestBody } from '#engine/methods/strongest-body';
import { peakOf } from '#engine/numerics/linalg/vectors';
import type { SurveyFit } from './fitting';
import { strengthOf } from './magnetism';
import type { Part } from './plan';

/** What came of solving for self-demagnetization, if that was tried. */
export interface StrongRock {
  readonly isDemagnetized?: boolean;
  readonly note?: string;
}

interface MagneticModel {
  readonly values: Float32Array;
  readonly magnetization?: readonly Float32Array[];
}

export function magneticRemarks(
  { problem, settings }: Part,
  { values, magnetization }: MagneticModel,
  isFitted: boolean,
  { isDemagnetized, note }: StrongRock,
) {
  const [notes, warnings]: string[][] = [note ? [note] : [], []];
  const peak = peakOf(values);
  const isGiven = Array.isArray(settings.magnetization);
  const kind = isDemagnetized ? 'demagnetized' : magnetization ? 'vector' : isGiven ? 'given' : 'induced';
  const strength = kind === 'induced' ? strengthOf(problem.domain, toRockCells(problem.domain, values)) : 0;
  if (strength > STRONG) {
    const why =
      settings.demagnetization === 'off' ? 'That was turned off (--demagnetization)' : 'This run does not model that';
    warnings.push(
      `Susceptibility reaches ${Number(peak.toPrecision(2))} SI. Above ${STRONG}, a body weakens and turns the field inside itself (self-demagnetization). ${why}, so such bodies may be stronger than shown, and dip differently.`,
    );
  }
  if (settings.demagnetization === 'on' && kind !== 'induced' && !isDemagnetized && !note)
    notes.push('Self-demagnetization is not solved for, since the direction of magnetization already includes it.');
  if (signToTry(problem) && peak > 0 && kind !== 'vector') {
    if (rangeOf(values)[0] >= 0)
      notes.push(
        'The data need no susceptibility below that of the host, so the model has none. A negative lower bound allows it.',
      );
    else
      warnings.push(
        'The model has negative susceptibility. That can be rock less magnetic than its host, but is more often remanence (--magnetization vector). A lower bound of zero forbids it.',
      );
  }
  if (!isFitted && !isGiven && kind !== 'vector')
    warnings.push('If the rock is remanent, give its direction, or solve for it (--magnetization vector).');
  const main = magnetization && strongestBody({ mesh: problem.domain.mesh, values }, magnetization);
  if (main) {
    const { direction, place } = main;
    const [east, north] = place.map((metres) => integerText(10 * Math.round(metres / 10) || 0));
    notes.push(
      `The strongest body, near ${east} E, ${north} N, is magnetized at inclination ${Math.round(direction.inclination)}° and declination ${Math.round(direction.declination)}° from grid north, which is ${Math.round(angleBetween(direction, problem.channels[0].field!))}° from the inducing field.${isDemagnetized ? '' : ' Its susceptibility is that which would induce the same strength.'}`,
    );
  }
  return { notes, warnings, magnetization: kind } as const;
}

const CAUSES: Readonly<Record<StopReason, string>> = {
  'bounds-prevent-fit':
    'No model within the bounds can fit these data. Widen the bounds, solve for a regional field (subtracting a trend takes part of the anomaly with it), or allow larger errors.',
  'iteration-limit':
    'It reached its iteration limit. The bounds may be too tight, the errors too small, the cells too coarse or the subspace too small.',
  stalled:
    'The misfit stopped falling. The errors may be too small for these data, the cells too coarse or the bounds too tight.',
  settled: 'The model stopped changing. If the standard deviations are only a guess, this is to be expected.',
  'target-reached': '',
  'no-signal': '',
};

/** Warnings about a run's final misfit. */
export function fitWarnings(stopReason: StopReason, fits: readonly SurveyFit[], hasUnits: boolean): string[] {
  const advice =
    hasUnits && stopReason === 'bounds-prevent-fit'
      ? 'No model within the rock units’ range can fit these data. Add the missing unit, or allow larger errors.'
      : CAUSES[stopReason];
  const shown = (value: number) => Number(value.toPrecision(4)).toLocaleString('en');
  if (stopReason === 'no-signal') {
    return [
      'The starting model already fits the data, so there is nothing to recover. Check that the standard deviations are not too large.',
    ];
  }
  return fits.flatMap(({ name, chiSquared, target, stations }) => {
    const misfit = `χ²${fits.length > 1 ? ` of ${name}` : ''} is ${shown(chiSquared)}`;
    if (chiSquared > target)
      return [`The run did not converge: ${misfit} against a target of ${shown(target)}. ${advice}`.trim()];
    const cause =
      fits.length > 1 ? 'its standard deviations are probably too large' : 'the model fits some of the noise';
    return chiSquared < stations / 2
      ? [`${misfit}, far below the ${shown(stations)} that the errors imply, so ${cause}.`]
      : [];
  });
}
