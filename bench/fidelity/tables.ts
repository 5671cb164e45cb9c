import { printHeader, printRow } from '../measure';
import type { Trial } from './trials';

/** In the order first met. */
export function groupsOf(trials: readonly Trial[], nameOf: (trial: Trial) => string): [string, Trial[]][] {
  return [...new Set(trials.map(nameOf))].map((name) => [name, trials.filter((trial) => nameOf(trial) === name)]);
}

const byMethod = (trials: readonly Trial[]) => groupsOf(trials, ({ method }) => method);
const byBounds = (trials: readonly Trial[]) => groupsOf(trials, ({ bounds }) => bounds);
const meanOf = (trials: readonly Trial[], score: (trial: Trial) => number) =>
  trials.reduce((sum, trial) => sum + score(trial), 0) / trials.length;
const modelError = (trials: readonly Trial[]) => meanOf(trials, (trial) => trial.modelError).toFixed(2);

export function printScores(trials: readonly Trial[]): void {
  printHeader(
    'Bounds',
    'Method',
    'Model error',
    'Overlap',
    'Top, m',
    'Centre, m',
    'Mass, %',
    'Fitted',
    'χ² ÷ stations',
  );
  for (const [bounds, bounded] of byBounds(trials)) {
    for (const [method, own] of byMethod(bounded)) {
      printRow(
        bounds,
        method,
        modelError(own),
        meanOf(own, ({ overlap }) => overlap).toFixed(2),
        meanOf(own, ({ topError }) => topError).toFixed(0),
        meanOf(own, ({ centreError }) => centreError).toFixed(0),
        meanOf(own, ({ massError }) => 100 * massError).toFixed(1),
        `${own.filter(({ fitted }) => fitted).length} of ${own.length}`,
        meanOf(own, ({ misfit }) => misfit).toFixed(2),
      );
    }
  }
}

/** Each entry gives the model error under each kind of bounds. */
export function printErrorsByScene(trials: readonly Trial[]): void {
  printHeader('Scenes', ...byMethod(trials).map(([method]) => method));
  const groups = [
    ...groupsOf(trials, ({ scene }) => scene.geology),
    ...groupsOf(trials, ({ scene }) => (scene.terrain ? 'on hills' : 'on flat ground')),
    ...groupsOf(trials, ({ scene }) => `${scene.noise} noise`),
  ];
  const entry = (own: Trial[]) => byBounds(own).map(([, bounded]) => modelError(bounded));
  for (const [name, group] of groups) printRow(name, ...byMethod(group).map(([, own]) => entry(own).join(' / ')));
}
