import type { HoleResult } from './records';

/** The places of the holes that a blind test can leave out: those that constrained the run. */
export const testableHoles = (holes: readonly HoleResult[] = []) =>
  holes.flatMap(({ used, cells }, place) => (used && cells.length > 0 ? [place] : []));

export const rootMeanSquare = (values: readonly number[]) =>
  Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);

/** The misfit of a model with no anomaly at all. A blind test that does no better has predicted nothing. */
export const misfitOfNothing = ({ cells }: HoleResult) => rootMeanSquare(cells.map(({ measured }) => measured));
