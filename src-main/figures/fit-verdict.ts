// Quality control of a run: its misfit, the spatial correlation of its residuals, its bounds and its mesh.
import Delaunator from 'delaunator';
import { indicesOf } from '#engine/geometry/cell-model';
import { isSide, type Mesh } from '#engine/geometry/mesh';
import { peakOf } from '#engine/numerics/linalg/vectors';
import { CHECK_TOPICS, type QualityCheck } from '#main/contract/run-outputs';
import { PROPERTIES, type Placement, type PropertyName } from '#main/contract/quantities';
import type { BoundTally, Settings, Summary, SurveyResult } from '#main/contract/records';
import { listText, numberText, sentences } from './number-text';

export const worstFirst = (findings: readonly QualityCheck[]) =>
  findings.toSorted(
    (a, b) => Number(a.isGood) - Number(b.isGood) || CHECK_TOPICS.indexOf(a.topic) - CHECK_TOPICS.indexOf(b.topic),
  );

export type FitColumns = Readonly<Record<'x' | 'y' | 'observed' | 'predicted' | 'sd', Float64Array>>;

export interface CheckedSurvey {
  readonly name: string;
  readonly placement?: Placement;
  readonly errors?: SurveyResult['errors'];
  readonly readings: FitColumns;
}

export interface CheckedModel {
  readonly property: PropertyName;
  readonly mesh: Mesh;
  readonly values: Float32Array;
  /** Left out, they are not known. */
  readonly bounds?: Settings['bounds'];
  /** If constraints gave its cells bounds of their own. */
  readonly boundTally?: BoundTally;
  /** The cells of its main bodies. By default, all cells over `BODY_SHARE` of the peak. */
  readonly bodies?: readonly Int32Array[];
}

export type Fit = Pick<Summary, 'chiSquared' | 'target' | 'surveys'>;

// These four are judgements: lower values catch more faults, and raise more false alarms.
/** A correlation of residuals under this is not reported, even where it is statistically significant. */
const WEAK_CORRELATION = 0.15;
/** Cells over this fraction of the peak contrast count as part of a body. */
const BODY_SHARE = 0.4;
/** So do cells over this fraction that are at a constraint's bound, since their neighbours compensate for them. */
const CAPPED_SHARE = 0.1;
/** With a greater fraction of the bodies' cells at a bound, the bound controls their size. */
const MAX_AT_BOUND = 0.5;

export const normalizedResiduals = ({ observed, predicted, sd }: Omit<FitColumns, 'x' | 'y'>) =>
  observed.map((value, i) => (value - predicted[i]) / sd[i]);

/** Moran's I between neighbouring stations, and its standard error if the residuals are noise. */
export function neighbourCorrelation(x: Float64Array, y: Float64Array, residuals: Float64Array, isInOrder = false) {
  const { triangles, halfedges, hull } = new Delaunator(
    new Float64Array(isInOrder ? 0 : 2 * x.length).map((_, i) => (i & 1 ? y[i >> 1] - y[0] : x[i >> 1] - x[0])),
  );
  let [sum, pairs] = [0, 0];
  const pair = (a: number, b: number) => ((sum += residuals[a] * residuals[b]), pairs++);
  triangles.forEach(
    (point, edge) => edge > halfedges[edge] && pair(point, triangles[edge % 3 === 2 ? edge - 2 : edge + 1]),
  );
  // Stations on one line make no triangles, nor do those down a hole.
  const order = isInOrder ? Array.from(x.keys()) : hull;
  for (let i = 1; triangles.length === 0 && i < order.length; i++) pair(order[i - 1], order[i]);
  const variance = residuals.reduce((total, value) => total + value ** 2, 0) / x.length;
  return { correlation: sum / pairs / variance || 0, error: 1 / Math.sqrt(pairs) };
}

export function residualFinding(surveys: readonly CheckedSurvey[]): QualityCheck {
  const checked = surveys.map(({ name, placement, readings }) => {
    const residuals = normalizedResiduals(readings);
    const { correlation, error } = neighbourCorrelation(readings.x, readings.y, residuals, placement === 'borehole');
    return { name, correlation, isGood: correlation < Math.max(WEAK_CORRELATION, 3 * error) };
  });
  const patterned = checked.filter(({ isGood }) => !isGood);
  const isGood = patterned.length === 0;
  const reported = isGood ? checked : patterned;
  const whose = isGood || surveys.length === 1 ? '' : ` of ${listText(reported.map(({ name }) => name))}`;
  const text = isGood
    ? 'The residuals are consistent with random noise'
    : `The residuals${whose} are spatially correlated, so the model leaves some signal unexplained`;
  const most = Math.max(...reported.map(({ correlation }) => correlation))
    .toFixed(2)
    .replace('-0.00', '0.00');
  return {
    topic: 'residuals',
    isGood,
    text: `${text} (correlation between neighbouring stations: ${reported.length > 1 ? 'up to ' : ''}${most}).`,
  };
}

/** Counts the bodies' cells that are fixed, bounded or at a bound. `own` has the constraints' bounds for each cell. */
export function tallyBounds(
  values: ArrayLike<number>,
  bounds: Settings['bounds'],
  own?: Partial<Record<'lower' | 'upper' | 'known', ArrayLike<number>>>,
): BoundTally {
  const peak = peakOf(values);
  const tally = { rock: 0, held: 0, inBodies: 0, bounded: 0, atBound: 0 };
  for (let cell = 0; cell < values.length; cell++) {
    const value = values[cell];
    if (!Number.isNaN(value)) tally.rock++;
    if (!(Math.abs(value) > CAPPED_SHARE * peak)) continue;
    const isStrong = Math.abs(value) > BODY_SHARE * peak;
    if (!Number.isNaN(own?.known?.[cell] ?? NaN)) {
      tally.held += Number(isStrong);
      continue;
    }
    const limits = [own?.lower?.[cell] ?? bounds?.[0] ?? -Infinity, own?.upper?.[cell] ?? bounds?.[1] ?? Infinity];
    const isAt = (limit: number) => Math.abs(value / limit - 1) < 1e-3;
    const side = Number(value > 0);
    if (!isStrong && !(isAt(limits[side]) && limits[side] !== bounds?.[side])) continue;
    tally.inBodies++;
    if (Number.isFinite(limits[side])) tally.bounded++;
    if (limits.some(isAt)) tally.atBound++;
  }
  return tally;
}

/** How the run's bounds and its regions' bear on the bodies. */
export function boundsOn({ values, bounds = null, boundTally }: CheckedModel) {
  const tally = boundTally ?? tallyBounds(values, bounds);
  return {
    ...tally,
    // A bound of zero only says which sign the bodies have.
    isLimited: Boolean(bounds?.some(Boolean)) || tally.bounded > tally.inBodies / 2,
    isMostlyAtBound: tally.atBound > MAX_AT_BOUND * tally.inBodies,
  };
}

function boundsFinding(model: CheckedModel): QualityCheck {
  const { rock, held, inBodies, bounded, atBound, isLimited, isMostlyAtBound } = boundsOn(model);
  const percent = (share: number) => (share < 0.001 ? 'under 0.1%' : `${numberText(100 * share, 2)}%`);
  const isHeld = held > inBodies;
  const text = sentences(
    isHeld && `Constraints hold ${percent(held / (held + inBodies))} of the bodies’ cells at fixed values.`,
    !isLimited &&
      !isMostlyAtBound &&
      !(isHeld && inBodies === 0) &&
      `No bound limits the contrast${bounded > 0 ? ' of most cells' : ''}, so volume and contrast trade off freely.`,
    atBound > 0
      ? `The contrast is at a bound in ${percent(atBound / inBodies)} of the bodies’ ${isHeld ? 'other ' : ''}cells (${percent(atBound / rock)} of all cells).`
      : isLimited && !isHeld && 'No cell of a body is at a bound.',
    isMostlyAtBound &&
      'The bound therefore controls the size of the bodies, and should be checked against measured rock properties.',
  );
  return { topic: 'bounds', isGood: isLimited && !isMostlyAtBound, text };
}

function edgesFinding({ mesh, values, bodies }: CheckedModel): QualityCheck {
  const { dx, dy, dz } = mesh;
  const touched = new Set<string>();
  const touch = (cell: number) => {
    const [i, j, k] = indicesOf(mesh, cell);
    if (isSide(i, dx.length) || isSide(j, dy.length)) touched.add('side');
    if (k === dz.length - 1) touched.add('base');
  };
  if (bodies) for (const cells of bodies) cells.forEach(touch);
  else {
    const least = BODY_SHARE * peakOf(values);
    values.forEach((value, cell) => Math.abs(value) > least && touch(cell));
  }
  const text =
    touched.size === 0
      ? 'No body touches the edge of the mesh.'
      : `A body touches the ${[...touched].join(' and ')} of the mesh. Its source may lie outside the mesh, or be part of the regional field.`;
  return { topic: 'edges', isGood: touched.size === 0, text };
}

export const modelFindings = (model: CheckedModel): QualityCheck[] => [
  ...(model.bounds === undefined ? [] : [boundsFinding(model)]),
  edgesFinding(model),
];

/** Each survey must reach its own target, whatever their sum does. */
function fitFinding({ surveys, ...whole }: Fit, isEstimated: boolean): QualityCheck {
  const fits = surveys ?? [{ ...whole, name: '' }];
  const isGood = fits.every(({ chiSquared, target }) => chiSquared <= target);
  const ratioOf = ({ chiSquared, target }: Fit) => chiSquared / target;
  const missed = fits
    .filter((fit) => ratioOf(fit) > 1)
    .map((fit) => `${numberText(ratioOf(fit), 2)} × its target${fit.name && ` for ${fit.name}`}`);
  const most = numberText(Math.max(...fits.map(ratioOf)), 2);
  const text = isGood
    ? `The data are fitted${isEstimated ? ' within their estimated errors' : ''}: χ² is ${surveys ? `at most ${most} × its target for each survey` : `${most} × its target`}.`
    : `The data are not fitted: χ² is ${listText(missed)}.`;
  return { topic: 'fit', isGood, text: isGood ? `${text} Other models fit them equally well.` : text };
}

export function verdictOn(
  surveys: readonly CheckedSurvey[],
  models: readonly CheckedModel[],
  fit: Fit,
): QualityCheck[] {
  const each = models.map(modelFindings);
  // What holds for both properties is said once.
  const isShared = ({ text }: QualityCheck) => each.every((findings) => findings.some((other) => other.text === text));
  const ofModels = each.flatMap((findings, at) =>
    findings.flatMap((finding) => {
      if (isShared(finding)) return at === 0 ? finding : [];
      const text = finding.text[0].toLowerCase() + finding.text.slice(1);
      return { ...finding, text: `${PROPERTIES[models[at].property].label}: ${text}` };
    }),
  );
  const isEstimated = surveys.some(({ errors }) => errors === 'estimated');
  return worstFirst([fitFinding(fit, isEstimated), residualFinding(surveys), ...ofModels]);
}
