// A model's bodies in the one order that every view, export, appraisal and report uses.
import { connectedCells } from '#engine/geometry/connected-cells';
import { delineateBodies, withFringes, type Delineated } from './delineation';
import { explainedShares, type ModelWithSurveys } from './explained';

export interface RankedBody extends Delineated {
  /** The share of the anomaly that it accounts for, from 0 to 1. */
  readonly explains: number;
}

/**
 * Fractions of the main body's. A body that explains less than MIN_EXPLAINED is background if its contrast is below
 * MIN_CONTRAST, or if it reaches the mesh's floor.
 */
const [MIN_EXPLAINED, MIN_CONTRAST] = [0.03, 0.3];

/**
 * Ranks by the anomaly explained. A number is the only cut-off. With a list, a sign that it omits has one for each
 * body.
 */
export function rankBodies(model: ModelWithSurveys, cutOffs: number | readonly number[] = []): RankedBody[] {
  const shared = [cutOffs].flat();
  const own = typeof cutOffs === 'number' || shared.length > 1 ? [] : delineateBodies(model);
  const bodies = [
    ...own.filter((body) => !shared.some((cutOff) => cutOff * body.cutOff > 0)),
    ...shared.flatMap((cutOff) => withFringes(model, cutOff, connectedCells(model, cutOff))),
  ];
  const owners = new Int32Array(model.values.length).fill(-1);
  bodies.forEach(({ cells, fringe }, body) => {
    for (const part of [cells, fringe]) for (const cell of part) owners[cell] = body;
  });
  const shares = explainedShares(model, owners, bodies.length);
  const ranked = bodies.map((body, i) => ({ ...body, explains: shares[i] })).sort((a, b) => b.explains - a.explains);
  const isBackground = (body: RankedBody) =>
    !shared.includes(body.cutOff) &&
    body.explains < MIN_EXPLAINED * ranked[0].explains &&
    (body.isOpenBelow || Math.abs(body.cutOff / ranked[0].cutOff) < MIN_CONTRAST);
  return ranked.filter((body) => !isBackground(body));
}

/** Each cell's value over the size of its body's cut-off, so that the bodies are just the cells at or beyond ±1. */
export function bodyLevels(values: Float32Array, bodies: readonly Delineated[]): Float32Array {
  const levels = values.map((value) => 0 * value);
  for (const { cutOff, cells, fringe } of bodies) {
    for (const cell of fringe) levels[cell] = Math.sign(cutOff) * Math.min(0.99, values[cell] / cutOff);
    for (const cell of cells) levels[cell] = Math.sign(cutOff) * Math.max(1, values[cell] / cutOff);
  }
  return levels;
}
