import type { StopReason } from '#engine/methods/method';
import type { SurveyFit } from './fitting';

const CAUSES: Readonly<Record<StopReason, string>> = {
  'bounds-prevent-fit':
    'No model within the bounds can fit these data. Widen the bounds, solve for a regional field (subtracting a trend takes part of the anomaly with it), or allow larger errors.',
  'iteration-limit':
    'It reached its iteration limit. The bounds may be too tight, the errors too small, the cells too coarse or the subspace too small.',
  stalled:
    'The misfit stopped falling. The errors may be too small for these data, the cells too coarse or the bounds too tight.',
  settled: 'The model stopped changing. If the standard deviations are only a guess, this is no fault.',
  'target-reached': '',
  'no-signal': '',
};

/** What a user must know about how a run ended. */
export function fitWarnings(stopReason: StopReason, fits: readonly SurveyFit[]): string[] {
  const shown = (value: number) => Number(value.toPrecision(4)).toLocaleString('en');
  if (stopReason === 'no-signal') {
    return [
      'The starting model already fits the data, so there is nothing to recover. Check that the standard deviations are not too large.',
    ];
  }
  return fits.flatMap(({ name, chiSquared, target, stations }) => {
    const misfit = `χ²${fits.length > 1 ? ` of ${name}` : ''} is ${shown(chiSquared)}`;
    if (chiSquared > target)
      return [`The run did not converge: ${misfit} against a target of ${shown(target)}. ${CAUSES[stopReason]}`.trim()];
    const cause =
      fits.length > 1 ? 'its standard deviations are probably too large' : 'the model fits some of the noise';
    return chiSquared < stations / 2
      ? [`${misfit}, far below the ${shown(stations)} that the errors imply, so ${cause}.`]
      : [];
  });
}
