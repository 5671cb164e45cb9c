// A model's bodies in the one order that every view, export, appraisal and report uses.
import { connectedCells } from './bodies';
import { delineateBodies, withFringes, type Delineated } from './delineation';
import { explainedShares, type SensedModel } from './explained';

export interface RankedBody extends Delineated {
  /** The share of the anomaly that it accounts for, from 0 to 1. */
  readonly explains: number;
}

/**
 * Shares of the main body's. A body that explains less than the first is background if it is fainter than the second,
 * or runs on to the floor.
 */
const [LEAST_EXPLAINED, LEAST_CONTRAST] = [0.03, 0.3];

/** Those beyond a cut-off, or with none, those of both signs that have a cut-off each. */
export function rankBodies(model: SensedModel, cutOff?: number): RankedBody[] {
  const bodies =
    cutOff === undefined ? delineateBodies(model) : withFringes(model, cutOff, connectedCells(model, cutOff));
  const owners = new Int32Array(model.values.length).fill(-1);
  bodies.forEach(({ cells, fringe }, body) => {
    for (const part of [cells, fringe]) for (const cell of part) owners[cell] = body;
  });
  const shares = explainedShares(model, owners, bodies.length);
  const ranked = bodies.map((body, i) => ({ ...body, explains: shares[i] })).sort((a, b) => b.explains - a.explains);
  const isBackground = (body: RankedBody) =>
    body.explains < LEAST_EXPLAINED * ranked[0].explains &&
    (body.isOpenBelow || Math.abs(body.cutOff / ranked[0].cutOff) < LEAST_CONTRAST);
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
