// Whether induced magnetization explains a survey at a reasonable cost. A sparse trial (sparse-sources.ts) is fitted with
// positive sources along the inducing field, and again with sources of any direction. A remanent body takes a ring of
// induced sources to imitate, which raises the cost. Both have a free quadratic, so that a regional field favours neither.
import { membersOf } from '#engine/base/partition';
import { figure } from '#engine/base/wording';
import { rotatedKernel } from '#engine/forward/fields/field-kernel';
import { magneticKernel, unitVector, type Direction } from '#engine/forward/fields/magnetic';
import type { PropertyName } from '#engine/forward/fields/quantities';
import { picked } from '#engine/geometry/points';
import { pickSample } from '#engine/survey/placement/patches';
import { rowsIn } from '#engine/survey/placement/placement';
import type { Inputs } from './inputs';
import type { Problem } from './problem';
import type { PropertyData } from './regional-choice';
import type { ProblemSettings, PropertySettings } from './settings';
import { sparseTrial } from './sparse-sources';
import type { UnitTable } from './unit-table';

type Readings = Omit<PropertyData, 'sign' | 'blocks'>;

const MIN_READINGS = 50;
/**
 * A judgement. Induced synthetic geology costs 0.9 to 1.25 times what free directions do, and up to 1.5 for a wide basin
 * at the equator. A block magnetized 90° from the field costs 2 to 3.6 times as much.
 */
const MAX_COST_RATIO = 1.55;
/** Free directions are not tried unless negative sources save this much, which they do wherever the field is turned. */
const MIN_SIGN_RATIO = 1.1;

/** The cost of induced sources over that of free ones, if it is too high. The largest block of one survey decides. */
function remanenceRatio(data: Readings): number | undefined {
  const { stations, observed, deviations, heights, inHole, surveyBlocks, channels, domain } = data;
  const [{ rows, field }] = channels
    .flatMap((channel) => {
      const own = rowsIn(channel).filter((row) => !inHole[row]);
      const blocks = membersOf(Int32Array.from(own, (row) => surveyBlocks[row]));
      return [[], ...blocks].map((places) => ({ rows: places.map((at) => own[at]), field: channel.field! }));
    })
    .sort((a, b) => b.rows.length - a.rows.length);
  if (rows.length < MIN_READINGS) return undefined;
  const readings = {
    ...pickSample({ ...stations, values: observed }, rows),
    deviations: picked(deviations, rows),
    heights: picked(heights, rows),
    labels: new Float64Array(rows.length),
  };
  const trialAlong = (directions: readonly Direction[]) => {
    const kernels = directions.map((along) =>
      rotatedKernel(magneticKernel(field, unitVector(along)), domain.mesh.rotation),
    );
    const trial = sparseTrial(readings, kernels, domain.mesh);
    const regional = trial.basisOf(2, false);
    return (sign: number) => trial.fit(regional, sign).cost;
  };
  const induced = trialAlong([field]);
  const cost = induced(1);
  if (!(cost > MIN_SIGN_RATIO * induced(0))) return undefined;
  // An L1 cost depends on the axes, so one of them is the field's.
  const { inclination, declination } = field;
  const across = [
    { inclination: inclination - 90, declination },
    { inclination: 0, declination: declination + 90 },
  ];
  const ratio = cost / trialAlong([field, ...across])(0);
  return ratio > MAX_COST_RATIO ? ratio : undefined;
}

/** Not if the user has said what the magnetization is, or that there is rock less magnetic than its host. */
export function mayBeRemanent(
  property: PropertyName,
  { surveys }: Inputs,
  { method, compute }: ProblemSettings,
  { magnetization, bounds }: PropertySettings,
  units?: UnitTable,
): boolean {
  const least = Math.min(bounds?.[0] ?? 0, ...(units?.contrasts.susceptibility?.means ?? []));
  const isFixed = magnetization !== null || least < 0 || surveys.some(({ atPole }) => atPole);
  return property === 'susceptibility' && !isFixed && !isKeptLinear({ method, compute });
}

/** Tiles are summed, and the papers' methods run as they were published. */
export const isKeptLinear = ({ method, compute }: Pick<ProblemSettings, 'method' | 'compute'>) =>
  compute.tiles?.some((count) => count > 1) || method.name === 'projected-l1' || method.name === 'generalized-lp';

export function chooseMagnetism(data: Readings, notes: string[]): Problem['magnetism'] {
  const ratio = remanenceRatio(data);
  if (!ratio) return 'induced';
  notes.push(
    `Magnetization along the inducing field would take ${figure(ratio, 2)} times as much rock to explain the data as magnetization in any direction. That points to remanence, so the direction is solved for in every cell (--magnetization).`,
  );
  return 'remanent';
}
