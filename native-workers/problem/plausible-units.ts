// Readings in the wrong unit fit as well as any, with rock a thousand times too dense. They are refused before the work.
import { InputError } from '#engine/base/input-error';
import { groupsBy } from '#engine/base/partition';
import { medianOf } from '#engine/base/statistics';
import { figure } from '#engine/base/wording';
import { COMPONENTS, type Component } from '#engine/forward/fields/quantities';
import { Neighbours } from '#engine/geometry/neighbours';
import { spanOf } from '#engine/geometry/points';
import { detrendedValues, type PointReadings } from '#engine/survey/placement/patches';
import { SLAB_ATTRACTION } from '#engine/survey/reduction/constants';

/** In g/cm³: massive sulphide against air, with room to spare. */
export const MAX_CONTRAST = 6;
/** The Earth's field is weaker than this many nT everywhere, and no anomaly is twice it. */
const MAX_MAGNETIC_ANOMALY = 150_000;
const BLOCKS_ACROSS = 16;
const MIN_READINGS = 10;
/** The quantile of the blocks that stands for their peak, so that a few outliers cannot cause a refusal. */
const QUANTILE = 0.97;
/** In g/cm³. A reading that needs more than this is likelier a thousand times too large than ten. */
const BEYOND_TENFOLD = 20;

/** Medians in square blocks, about their plane. */
function blockAnomalies(sample: PointReadings): PointReadings {
  const { x, y } = sample;
  const width = Math.max(spanOf(x), spanOf(y)) / BLOCKS_ACROSS;
  const groups = groupsBy(x.length, (i) => `${Math.floor(x[i] / width)} ${Math.floor(y[i] / width)}`);
  const [east, north, z, values] = [x, y, sample.z, sample.values].map((column) =>
    Float64Array.from(groups, (rows) => medianOf(Float64Array.from(rows, (row) => column[row]))),
  );
  return { x: east, y: north, z, values: detrendedValues({ x: east, y: north, z, values }, 1) };
}

const upperQuantile = (values: Float64Array) => values.toSorted()[Math.floor(QUANTILE * (values.length - 1))];

/** A lower bound on the contrast ρ, since the horizontal gradient of gz is at most about 2πGρ. */
function contrastForGravity({ x, y, z, values }: PointReadings): number {
  const tree = new Neighbours(x, y);
  const width = Math.max(spanOf(x), spanOf(y)) / BLOCKS_ACROSS;
  const slopeTo = (i: number, j: number) =>
    Math.abs(values[i] - values[j]) / Math.max(width, Math.hypot(x[i] - x[j], y[i] - y[j], z[i] - z[j]));
  const slopes = x.map((east, i) => Math.max(0, ...tree.nearest(east, y[i], 4, i).map((j) => slopeTo(i, j))));
  return upperQuantile(slopes) / SLAB_ATTRACTION;
}

/** `allowed` is the widest contrast that the user's bounds admit. The stations are not down holes. */
export function requirePlausibleUnit(name: string, component: Component, sample: PointReadings, allowed = 0): void {
  if (sample.x.length < MIN_READINGS || !(spanOf(sample.x) + spanOf(sample.y) > 0)) return;
  const blocks = blockAnomalies(sample);
  const [{ unit }, peak] = [COMPONENTS[component], upperQuantile(blocks.values.map(Math.abs))];
  if (unit === 'nT') {
    if (peak <= MAX_MAGNETIC_ANOMALY) return;
    throw new InputError(
      `${name}: its anomalies reach ${figure(peak, 2)} nT, which no rock produces. They are probably in pT: set that unit (--magnetic-unit pT).`,
    );
  }
  // A gradient in E is 10⁴ times the same in mGal/m.
  const needed = unit === 'mGal' ? contrastForGravity(blocks) : peak / (1e4 * SLAB_ATTRACTION);
  if (needed <= Math.max(MAX_CONTRAST, allowed)) return;
  const likely =
    unit === 'E'
      ? 'Check their unit (--gradient-unit)'
      : needed > BEYOND_TENFOLD
        ? 'They are probably in µGal: set that unit (--gravity-unit uGal)'
        : 'They are probably in µGal or µm/s²: set the unit (--gravity-unit uGal, or um/s2)';
  throw new InputError(
    `${name}: as ${unit}, its readings need a density contrast of at least ${figure(needed, 2)} g/cm³, which no rock has. ${likely}. If their unit is right, check that of the positions (--length-unit).`,
  );
}
