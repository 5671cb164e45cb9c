// What a planned hole would intersect, in a run's model and in its alternative models.
import { medianOf } from '#engine/base/statistics';
import { passesCutOff, type CellModel } from '#engine/geometry/cell-model';
import { holeTracer, type StraightHole } from '#engine/geometry/desurvey';
import { rangeOf } from '#engine/geometry/points';
import { scaledCutOff } from '#main/contract/appraisals';
import type { StoredRealization, Spread } from '#main/contract/appraisal-results';
import { dequantize } from './quantization';

export type LoadedModel = StoredRealization & { readonly levels: Uint8Array };

/** Distances are in metres down the hole. */
export interface HoleLog {
  /** One for each rock cell. `spread` is the least, median and greatest over the other models. */
  readonly steps: readonly {
    readonly from: number;
    readonly to: number;
    readonly value: number;
    readonly spread?: Spread;
  }[];
  /** How many models were tried: the alternative ones, or else the run's own. */
  readonly models: number;
  /** In how many it meets rock beyond the cut-off, for at least half a cell. */
  readonly hits: number;
  /** Among those: where it first does, and for how far in all. */
  readonly entry?: Spread;
  readonly intercept?: Spread;
}

function spreadOver(values: readonly number[]): Spread {
  const [low, high] = rangeOf(values);
  return [low, medianOf(Float64Array.from(values)), high];
}

export function holeLog(
  hole: StraightHole,
  { mesh, values }: CellModel,
  others: readonly LoadedModel[],
  cutOff: number,
): HoleLog {
  const stretches = holeTracer(mesh)(hole).filter(({ cell }) => cell >= 0 && !Number.isNaN(values[cell]));
  const own = { log: Float32Array.from(stretches, ({ cell }) => values[cell]), cutOff };
  const logs = others.map((other) => ({
    log: dequantize(
      Uint8Array.from(stretches, ({ cell }) => other.levels[cell]),
      [-other.peak, other.peak],
    ),
    cutOff: scaledCutOff(other, cutOff),
  }));
  const tried = logs.length > 0 ? logs : [own];
  const hits = tried
    .map(({ log, cutOff }) => stretches.filter((_, i) => passesCutOff(cutOff)(log[i])))
    .map((met) => ({ entry: met[0]?.from, intercept: met.reduce((sum, { from, to }) => sum + to - from, 0) }))
    .filter(({ intercept }) => intercept >= Math.min(...mesh.dz) / 2);
  return {
    steps: stretches.map(({ from, to }, i) => ({
      from,
      to,
      value: own.log[i],
      ...(logs.length > 0 && { spread: spreadOver(logs.map(({ log }) => log[i])) }),
    })),
    models: tried.length,
    hits: hits.length,
    ...(hits.length > 0 && {
      entry: spreadOver(hits.map(({ entry }) => entry)),
      intercept: spreadOver(hits.map(({ intercept }) => intercept)),
    }),
  };
}
