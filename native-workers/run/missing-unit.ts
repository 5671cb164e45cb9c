// Says which rock the data call for that no rock unit is, and where; and which units the data cannot choose between.
import { figure, integerText, listed } from '#engine/base/wording';
import { variancesOfWeights } from '#engine/forward/depth-weight';
import { PROPERTIES } from '#engine/forward/fields/quantities';
import { forEachCell } from '#engine/geometry/domain';
import { centresOf } from '#engine/geometry/mesh';
import { frameOf } from '#engine/geometry/mesh-frame';
import type { MethodContext } from '#engine/methods/method';
import { residualOf } from '#engine/numerics/linalg/operator-algebra';
import { peakOf } from '#engine/numerics/linalg/vectors';
import { cellWeights } from '#engine/priors/weighting';
import { unitsOf } from '#engine/problem/problem';
import { rowsOfSign, type UnitContrasts, type UnitTable } from '#engine/problem/unit-table';

const COMPARATIVES = { density: ['lighter', 'denser'], susceptibility: ['less magnetic', 'more magnetic'] } as const;
/** A cell is of no unit if it lies this many standard deviations beyond the most extreme. */
const BEYOND = 3;
/** The other sign is named too if its need is this share of the greatest. */
const LEAST_NEED = 0.5;

/** Each cell's share of the update that the residual asks for, which the units' range forbids. */
function needFromResidual({ operator, data, problem, settings }: MethodContext, model: Float32Array): Float32Array {
  const need = new Float32Array(model.length);
  operator.applyTranspose(residualOf(operator, data, model), need);
  const neutral = variancesOfWeights(cellWeights(problem, settings.weighting!, settings.depthExponent!));
  return need.map((value, cell) => value * neutral[cell]);
}

/** How far each free cell lies beyond all the units, as bounds wider than their range allow. */
function needFromModel(
  { problem: { known } }: MethodContext,
  model: Float32Array,
  { means, deviations }: UnitContrasts,
) {
  const low = Math.min(...means.map((mean, row) => mean - BEYOND * deviations[row]));
  const high = Math.max(...means.map((mean, row) => mean + BEYOND * deviations[row]));
  return model.map((value, cell) => (known?.[cell] ? 0 : value - Math.max(low, Math.min(high, value))));
}

export function missingUnitWarnings(context: MethodContext, model: Float32Array, isFitted: boolean): string[] {
  const { problem } = context;
  const units = unitsOf(problem);
  if (!units) return [];
  const need = isFitted ? needFromModel(context, model, units) : needFromResidual(context, model);
  const { property, domain } = problem;
  const { east, north } = centresOf(domain.mesh);
  return [-1, 1].flatMap((sign) => {
    let greatest = { need: 0, i: 0, j: 0 };
    forEachCell(domain, (cell, i, j) => {
      if (sign * need[cell] > greatest.need) greatest = { need: sign * need[cell], i, j };
    });
    if (greatest.need <= LEAST_NEED * peakOf(need)) return [];
    const extreme =
      problem.units!.rows[units.means.indexOf(sign * Math.max(...units.means.map((mean) => sign * mean)))];
    const [x, y] = frameOf(domain.mesh).toMap(east[greatest.i], north[greatest.j]).map(Math.round);
    const rock = `${COMPARATIVES[property][Number(sign > 0)]} than ${extreme.name}, ${figure(extreme[property]!)} ${PROPERTIES[property].unit}`;
    return [
      `The rock units cannot explain the data: a ${property} is missing. Rock ${rock}, is needed near easting ${integerText(x)}, northing ${integerText(y)}. Add a unit for it.`,
    ];
  });
}

/** Where one property alone must choose among several units of one sign. */
export function rivalUnitWarnings({ rows, contrasts }: UnitTable): string[] {
  const [only, ...others] = Object.values(contrasts);
  if (others.length > 0) return [];
  return [-1, 1].flatMap((sign) => {
    const rivals = rowsOfSign(only, sign).map((row) => rows[row].name);
    if (rivals.length < 2) return [];
    return [
      `The data trade contrast for size, so they choose poorly between ${listed(rivals)}. A body of one may be a larger or smaller body of another, and so may its tonnage. Logged holes or a second kind of survey can tell them apart.`,
    ];
  });
}
