// Quick depths to the sources of a survey's anomalies, with no mesh and no model.
import { InputError } from '#engine/base/input-error';
import { medianOf } from '#engine/base/statistics';
import { counted, figure, inMetres } from '#engine/base/wording';
import { COMPONENTS } from '#engine/forward/fields/quantities';
import { rangeOf, spanOf, type Range } from '#engine/geometry/points';
import { coveredArea, surfaceThrough } from '#engine/geometry/surface';
import { profileBearing } from '#engine/geometry/survey-shape';
import type { Pool } from '#engine/numerics/simd/pool';
import type { Inputs } from '#engine/problem/inputs';
import { placedSurveys, scatterOf } from '#engine/problem/placed-surveys';
import type { DataSettings } from '#engine/problem/settings';
import { blockAverage, type WeightedReadings } from '#engine/survey/field/block-average';
import { extentOf, meanSpacing, typicalGap } from '#engine/survey/field/coverage';
import { gridField } from '#engine/survey/field/gridding';
import { SPECTRAL_DAMPING } from '#engine/survey/field/radial-spectrum';
import { pickSample, type PointReadings } from '#engine/survey/placement/patches';
import { candidatesIn, type Candidate, type Search } from './candidates';
import { SOLUTION_KEYS, SOURCE_MODELS, type DepthMethod, type Solutions } from './methods';
import { clustersOf, MAX_ERROR } from './selection';
import { MAX_SPECTRAL_ERROR, spectralDepths } from './spectral';

export interface DepthChoices {
  readonly method: DepthMethod;
  /** The structural index, in the survey's own field. Left out, it is estimated for each source. */
  readonly index?: number;
  /** The width of the spectral method's window, in metres. */
  readonly window?: number;
}

export interface DepthContext {
  readonly pool: Pool;
  stage(text: string): void;
  /** Throws if the work was cancelled. */
  poll(): void;
}

const MIN_READINGS = 100;
/** The fewest gaps between stations or lines that a survey must span each way. */
const MIN_GAPS = 5;
/** Readings along a line are averaged to this many in a line spacing. */
const READINGS_PER_GAP = 8;
/** A source nearer the stations than this many station spacings, or line spacings, is aliased. */
const [LEAST_SPACINGS, LEAST_GAPS] = [1.25, 0.5];
/** No rock is as simple as its model, which costs about this fraction of the depth below the stations. */
const LEAST_ERROR = 0.02;
const TILE_READINGS = 15_000;
/** As a fraction of a tile's side. */
const TILE_OVERLAP = 0.12;
/** The sources are fitted more closely than the noise, since damping would smooth the field and so deepen them. */
const DAMPING = 0.8;

function requireChoices({ method, index, window }: DepthChoices, order: number): void {
  if (window !== undefined && method !== 'spectral')
    throw new InputError('Only the spectral method takes the width of a window (--window).');
  if (index === undefined) return;
  if (method === 'spectral') throw new InputError('The spectral method takes no structural index (--index).');
  const models = SOURCE_MODELS.slice(0, method === 'euler' ? 4 : 3);
  if (index + order >= 0 && index + order <= models.length - 1) return;
  const listed = models.map((name, i) => `${i - order} for a ${name}`).join(', ');
  throw new InputError(
    `The structural index cannot be ${index}. For this survey and method it is ${listed} (--index).`,
  );
}

function requireCover(name: string, sample: PointReadings): number {
  const refusal = (reason: string) =>
    new InputError(`${name} is too sparse for derivatives, and so for depths: ${reason}`);
  if (sample.x.length < MIN_READINGS)
    throw refusal(`it has ${counted(sample.x.length, 'reading')}, and ${MIN_READINGS} are needed. Fit a body instead.`);
  const gap = typicalGap(sample);
  if (!(gap > 0) || profileBearing(sample) !== undefined)
    throw refusal('its stations lie on one line. Model it as a profile instead.');
  if (coveredArea(sample) / extentOf(sample) < MIN_GAPS * gap)
    throw refusal(
      `its stations or lines are ${inMetres(gap)} apart, and too few lie side by side. Fit a body instead.`,
    );
  if (!(spanOf(sample.values) > 0)) throw new InputError(`${name} has no anomaly: its readings are all the same.`);
  return gap;
}

/** Overlapping parts that are small enough to grid in full detail, each with a test of the ground that it answers for. */
function tilesOf(readings: WeightedReadings) {
  const { x, y } = readings;
  const side = meanSpacing(readings) * Math.sqrt(TILE_READINGS) * (1 - 2 * TILE_OVERLAP);
  const [across, up] = [x, y].map((axis) => {
    const [[low, high], count] = [rangeOf(axis), Math.ceil(spanOf(axis) / side)];
    return Array.from({ length: count }, (_, i): Range => [
      low + (i * (high - low)) / count,
      low + ((i + 1) * (high - low)) / count,
    ]);
  });
  return across.flatMap((east) =>
    up.flatMap((north) => {
      const holds = (u: number, v: number, margin = 0) =>
        u >= east[0] - margin && u <= east[1] + margin && v >= north[0] - margin && v <= north[1] + margin;
      const rows = [...x.keys()].filter((i) => holds(x[i], y[i], TILE_OVERLAP * side));
      const own = { ...pickSample(readings, rows), deviations: Float64Array.from(rows, (i) => readings.deviations[i]) };
      return rows.length < MIN_READINGS || profileBearing(own) !== undefined ? [] : { readings: own, holds };
    }),
  );
}

/** A large survey is searched in tiles for its shallow sources, and whole for its deep ones. */
function candidatesOf(readings: WeightedReadings, search: Search, { pool, stage, poll }: DepthContext): Candidate[] {
  const parts = [
    ...(readings.x.length > 1.5 * TILE_READINGS ? tilesOf(readings) : []),
    { readings, holds: () => true },
  ];
  return parts.flatMap((part, i) => {
    stage(parts.length > 1 ? `Part ${i + 1} of ${parts.length}` : 'Gridding and searching');
    const field = gridField(pool, part.readings, { damping: DAMPING });
    const isResolved = ({ range }: Candidate) =>
      part.readings !== readings || parts.length === 1 || range > 3 * field.stations.spacing;
    return candidatesIn(part.readings, field, search, poll).filter(
      (one) => part.holds(one.x, one.y) && isResolved(one),
    );
  });
}

/** With an index that suits no source, it gives what that index makes of them, and says so. */
function clustersFor(candidates: readonly Candidate[], { index, order }: Search, warnings: string[]) {
  const suited = clustersOf(candidates);
  if (index === undefined) return suited;
  const loose = candidates.map((one) => ({ ...one, error: one.plainError }));
  const clusters =
    suited.length > 0
      ? suited
      : clustersOf(
          loose.filter(({ freeIndex, indexError }) => Math.abs(freeIndex - index) > Math.max(0.5, 4 * indexError)),
        );
  const usual = medianOf(clusters.flat().map(({ freeIndex }) => freeIndex));
  if (Math.abs(usual - index) > 0.5)
    warnings.push(
      `These anomalies suggest a structural index near ${figure(usual - order, 2)}, so with ${index - order} the depths are too ${index < usual ? 'shallow' : 'deep'}, by more than their errors say. Leave it to be estimated (--index).`,
    );
  return clusters;
}

/** Whether the strongest anomaly is at one station, and nearly gone at the next. */
function isAliased({ x, y, values, deviations }: WeightedReadings, gap: number): boolean {
  const level = medianOf(values);
  const sizes = values.map((value) => Math.abs(value - level));
  const peak = sizes.indexOf(rangeOf(sizes)[1]);
  const around = sizes.filter((_, i) => i !== peak && Math.hypot(x[i] - x[peak], y[i] - y[peak]) < 1.1 * gap);
  return sizes[peak] > 10 * deviations[peak] && !(medianOf(around) > sizes[peak] / 3);
}

/** Of the first survey, or of the best component of its file. */
export function findDepths(inputs: Inputs, data: DataSettings, choices: DepthChoices, context: DepthContext) {
  const parts = inputs.surveys.filter(({ file }) => file?.index === inputs.surveys[0].file?.index);
  const chosen =
    ['gzz', 'gz'].flatMap((wanted) => parts.filter(({ component }) => component === wanted)).at(0) ?? parts[0];
  const { name, component } = chosen;
  const order = 2 - COMPONENTS[component].order;
  requireChoices(choices, order);
  const survey = { ...chosen, notes: parts[0].notes, warnings: parts[0].warnings };
  const {
    surveys: [placed],
    ground,
    notes,
    warnings,
  } = placedSurveys({ ...inputs, surveys: [survey] }, data);
  if (placed.inHole.every(Boolean))
    throw new InputError(`${name} is down boreholes, and depths need stations above the rock.`);
  const sample = pickSample(
    placed,
    [...placed.x.keys()].filter((i) => !placed.inHole[i]),
  );
  const gap = requireCover(name, sample);

  context.stage('Measuring the noise');
  const isGiven = placed.deviations !== undefined;
  const even = { ...sample, deviations: sample.x.map(() => 1) };
  const { readings: means } = blockAverage(even, Infinity, gap / READINGS_PER_GAP);
  // Stated errors often allow for more than noise, and would smooth away what is measured.
  const noise = Math.min(scatterOf(means), isGiven ? medianOf(placed.deviations!) : Infinity);
  const readings = { ...means, deviations: means.x.map(() => noise) };
  const spacing = meanSpacing(readings);
  const least = Math.max(LEAST_SPACINGS * spacing, LEAST_GAPS * gap);
  const drape = surfaceThrough(readings);
  notes.push(`The noise in ${name} is about ${figure(noise, 2)} ${COMPONENTS[component].unit}.`);

  const { method, index } = choices;
  const doubts: string[] = [];
  let found: readonly (readonly Pick<
    Candidate,
    'x' | 'y' | 'elevation' | 'error' | 'index' | 'strike' | 'range' | 'isFitted'
  >[])[];
  if (method === 'spectral') {
    context.stage('Gridding');
    const { solutions, width } = spectralDepths(gridField(context.pool, readings, { damping: SPECTRAL_DAMPING }), {
      component,
      drape,
      width: choices.window,
      poll: context.poll,
    });
    notes.push(`The window is ${inMetres(width)} wide.`);
    found = solutions.map((one) => [{ ...one, index: NaN, strike: NaN }]);
  } else {
    const search = { method, order, drape, index: index === undefined ? index : index + order };
    found = clustersFor(candidatesOf(readings, search, context), search, doubts);
    warnings.push(...doubts);
  }

  // A fit to the readings needs no grid, and so resolves a little more.
  const resolved = found.map((cluster) =>
    cluster.filter(({ range, isFitted }) => range >= (isFitted ? spacing : least)),
  );
  const aliased = found.flat().length - resolved.flat().length;
  // Rock in the air is a wrong index or a wrong ground, unless its error reaches the ground.
  const buried = resolved
    .map((cluster) => cluster.filter(({ x, y, elevation, error }) => elevation - 2 * error <= ground(x, y)))
    .filter((cluster) => cluster.length > 0);
  const rows = buried.flatMap((cluster, i) =>
    cluster.map((one) => {
      const top = ground(one.x, one.y);
      const elevation = Math.min(top, one.elevation);
      return {
        ...one,
        error: Math.hypot(one.error, LEAST_ERROR * one.range),
        elevation,
        depth: top - elevation,
        index: one.index - order,
        cluster: i + 1,
      };
    }),
  );
  const inAir = resolved.flat().length - rows.length;
  const tooShallow = `nearer the stations than ${inMetres(least)}, which their spacing cannot resolve`;
  if (rows.length === 0 && ((aliased > 0 && doubts.length === 0) || isAliased(readings, gap)))
    throw new InputError(`${name} is too sparse for this method: its sources are ${tooShallow}.`);
  if (aliased > 0) notes.push(`Left out ${counted(aliased, 'solution')} ${tooShallow}.`);
  if (inAir > 0)
    warnings.push(`Left out ${counted(inAir, 'solution')} above the ground. Check the flying height or the terrain.`);
  if (rows.length === 0) {
    const wanted = method === 'tilt' || method === 'spi' ? ' This method needs long, straight sources: try Euler.' : '';
    warnings.push(
      `No anomaly of ${name} gives a depth to within ${100 * (method === 'spectral' ? MAX_SPECTRAL_ERROR : MAX_ERROR)}%. They may be too weak, too wide for the survey, or too near its edge or each other.${wanted}`,
    );
  }
  const columns = SOLUTION_KEYS.map((key) => [key, Float64Array.from(rows, (row) => row[key])]);
  return { name, component, solutions: Object.fromEntries(columns) as Solutions, notes, warnings };
}
