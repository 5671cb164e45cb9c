// Chooses the order of the regional field, and a sign of contrast to try first, by model selection. Each candidate is
// scored by the cost of a sparse trial fit (sparse-sources.ts) times a penalty for its complexity, and the lowest wins.
//
// The penalties are judgements. Lower ones let the regional field absorb a deep or wide body, and higher ones leave a
// trend in the model. field-surveys.test.ts has cases on both sides.
import { membersOf, groupsBy } from '#engine/base/partition';
import { figure } from '#engine/base/wording';
import { COMPONENTS, type PropertyName } from '#engine/forward/fields/quantities';
import type { Stack } from '#engine/forward/operators/stack';
import { picked, pickPoints, rangeOf } from '#engine/geometry/points';
import { norm } from '#engine/numerics/linalg/vectors';
import { pickSample } from '#engine/survey/placement/patches';
import { rowsIn } from '#engine/survey/placement/placement';
import { extendBasis, REGIONALS, type RegionalKind, type RegionalPart } from '#engine/survey/regional';
import type { Channel } from './channels';
import type { Problem } from './problem';
import { sparseTrial } from './sparse-sources';

/** One property's readings. The arrays have an entry for each. */
export interface PropertyData extends Stack {
  readonly property: PropertyName;
  readonly channels: readonly Channel[];
  readonly observed: Float64Array;
  readonly deviations: Float64Array;
  readonly heights: Float64Array;
  readonly inHole: Float64Array;
  /** Its block of the survey, or −1 for an isolated station. */
  readonly surveyBlocks: Float64Array;
  /** The only sign that the bounds allow, or 0. */
  readonly sign: number;
  /** For each of the run's surveys, the first survey that it is pooled with. */
  readonly pools: readonly number[];
}

const KINDS = Object.keys(REGIONALS) as RegionalKind[];
const MIN_READINGS = 15;
/** The factor on the cost for each order, over the order below it. */
const ORDER_PENALTIES: Readonly<Record<RegionalKind, number>> = { none: 1, level: 1.1, plane: 1.08, quadratic: 1.35 };
/** The factors for sources of both signs, and for a separate level in each file. */
const [BOTH_SIGNS_PENALTY, SEPARATE_LEVELS_PENALTY] = [1.1, 1.2];
/** One sign is worth trying if it costs no more than this many times what both do. */
const ONE_SIGN_TOLERANCE = 1.15;
/**
 * The most that a sign constraint may shift the regional field, as a fraction of the anomaly. A large enough shift
 * gives any data one sign, at the price of diffuse mass throughout the mesh.
 */
const MAX_REGIONAL_SHIFT = 0.25;
/** About as many sources as one body takes. */
const SOURCES_PER_BODY = 10;
const RIM_SOURCE_RATIO = 3;
/**
 * The choice is checked with the L1 penalty divided by the first, and must retain this fraction of its regional field.
 */
const [PENALTY_REDUCTION, MIN_RETAINED] = [4, 0.7];

/** The penalty is greater where sources are few: a polynomial can mimic much of one wide body, but little of many. */
function orderPenalty(kind: RegionalKind, sources: number): number {
  const exponent = Math.min(2, Math.sqrt(SOURCES_PER_BODY / sources));
  const factorOf = (step: RegionalKind) => ORDER_PENALTIES[step] ** Math.max(exponent, step === 'quadratic' ? 1 : 0);
  return KINDS.slice(0, KINDS.indexOf(kind) + 1).reduce((product, step) => product * factorOf(step), 1);
}

type Trial = ReturnType<typeof sparseTrial>;

/**
 * Fits with the lowest-cost sign that the bounds allow (0 is both). One sign is skipped if both cost over `maxCost`.
 */
function fitWithBestSign(
  trial: Trial,
  basis: readonly Float64Array[],
  { property, sign: bound, blocks }: PropertyData,
  maxCost: number,
) {
  if (blocks[0].kernels.length > 1) return { ...trial.fit(basis, 0), sign: 0 };
  // Magnetic readings that need their level moved to be positive are remanent, and the run should fail to fit them.
  if (bound && property === 'density') return { ...trial.fit(basis, bound), sign: bound };
  const both = { ...trial.fit(basis, 0), sign: 0 };
  const sign = property === 'susceptibility' ? 1 : both.dominantSign;
  if (sign === 0 || both.cost > maxCost) return both;
  const one = { ...trial.fit(basis, sign), sign };
  const shift = norm(one.regional.map((value, i) => value - both.regional[i])) / both.size;
  if (shift > MAX_REGIONAL_SHIFT) return { ...both, cost: BOTH_SIGNS_PENALTY * both.cost };
  return {
    ...(one.cost <= ONE_SIGN_TOLERANCE * both.cost ? one : both),
    cost: Math.min(one.cost, BOTH_SIGNS_PENALTY * both.cost),
  };
}

interface RegionalChoice {
  readonly kind: RegionalKind;
  /** One for all the files, or one for each. */
  readonly parts: readonly RegionalPart[];
  readonly sign: number;
  /** The share of the cost that it saves over the next simpler kind. */
  readonly saving?: number;
}

/** `files` lists the rows of each file that has readings of one kind in one block. */
function chooseFor(data: PropertyData, files: readonly number[][], set: RegionalKind | null): RegionalChoice {
  const { stations, observed, deviations, heights, inHole, blocks, domain } = data;
  const surface = files.flatMap((rows, file) => rows.filter((row) => !inHole[row]).map((row) => ({ row, file })));
  if (surface.length < MIN_READINGS)
    return { kind: set ?? 'none', parts: files.map((rows) => ({ kind: set ?? 'none', rows })), sign: 0 };
  const rows = surface.map(({ row }) => row);
  const { kernels } = blocks.find(({ end }) => rows[0] < end)!;
  const readings = {
    ...pickSample({ ...stations, values: observed }, rows),
    deviations: picked(deviations, rows),
    heights: picked(heights, rows),
  };
  const trialOf = (isSeparate: boolean) =>
    sparseTrial(
      { ...readings, labels: Float64Array.from(surface, ({ file }) => (isSeparate ? file : 0)) },
      kernels,
      domain.mesh,
    );

  let isSeparate = files.length > 1;
  let trial = trialOf(isSeparate);
  if (isSeparate && !set) {
    const [shared, apart] = [trial.basisOf(1, false), trial.basisOf(1, false)];
    for (const level of trial.basisOf(0, true)) extendBasis(apart, level);
    isSeparate = SEPARATE_LEVELS_PENALTY * trial.fit(apart, 0).cost < trial.fit(shared, 0).cost;
    if (!isSeparate) trial = trialOf(false);
  }
  // From the highest order down, since a lower order never has a lower cost.
  const fits: (ReturnType<typeof fitWithBestSign> & { kind: RegionalKind })[] = [];
  const scoreOf = ({ kind, cost }: (typeof fits)[number]) =>
    orderPenalty(kind, Math.min(...fits.map(({ sources }) => sources))) * cost;
  // A quadratic that takes the middle of a wide body leaves a rim, of many more sources than the body took.
  const isRim = () => fits.length > 1 && fits[0].sources > RIM_SOURCE_RATIO * fits[1].sources;
  for (const kind of set ? [set] : KINDS.slice(isSeparate ? 1 : 0).reverse()) {
    const maxCost = Math.min(...fits.slice(isRim() ? 1 : 0).map(scoreOf));
    if (fits.length > 1 && fits.at(-1)!.cost / BOTH_SIGNS_PENALTY > maxCost) break;
    fits.push({ kind, ...fitWithBestSign(trial, trial.basisOf(REGIONALS[kind].degree, isSeparate), data, maxCost) });
  }
  if (!set && isRim()) fits.shift();
  let best = fits.reduce((a, b) => (scoreOf(b) <= scoreOf(a) ? b : a));
  // The L1 penalty shrinks the sources, and the regional field absorbs what they lose. A weaker penalty exposes that.
  const { regional } =
    best.kind === 'none'
      ? best
      : trial.fit(trial.basisOf(REGIONALS[best.kind].degree, isSeparate), best.sign, PENALTY_REDUCTION);
  if (norm(regional) < MIN_RETAINED * norm(best.regional)) best = fits.find(({ kind }) => kind === 'none') ?? best;
  const [{ kind, sign }, simpler] = [best, fits[fits.indexOf(best) + 1]];
  const parts = (isSeparate ? files : [files.flat()]).map((own, file): RegionalPart => {
    if (kind === 'none' || own.every((row) => inHole[row])) return { kind, rows: own };
    const estimate = trial.regionalAt(
      pickPoints(stations, own),
      regional,
      REGIONALS[kind].degree,
      isSeparate ? file : undefined,
    );
    return { kind, rows: own, estimate };
  });
  return { kind, parts, sign, saving: simpler && 1 - best.cost / simpler.cost };
}

function decisionText(name: string, { kind, parts, saving }: RegionalChoice): string {
  if (kind === 'none')
    return `No regional field is solved for under ${name}, since one would not make the model much simpler.`;
  const what = `${REGIONALS[kind].label.replace('A ', 'A regional ')} is solved for under ${name}`;
  if (parts.length > 1) return `${what}, in each file, since their levels differ.`;
  const simpler = kind === 'level' ? 'none' : REGIONALS[KINDS[KINDS.indexOf(kind) - 1]].label.toLowerCase();
  const times = saving! > 0.9 ? 'over ten' : figure(1 / (1 - saving!), 2);
  return `${what}, since with ${simpler} it takes ${times} times as much anomalous rock to fit the data.`;
}

/**
 * A kind that is `set` is used for every survey. Each block has its own field, and each isolated station its own level.
 */
export function chooseRegional(data: PropertyData, set: RegionalKind | null) {
  const { channels, surveyBlocks, pools } = data;
  const blockCount = rangeOf(surveyBlocks)[1] + 1;
  const isolated = Array.from(surveyBlocks.keys()).filter((row) => surveyBlocks[row] < 0);
  const regional: RegionalPart[] = isolated.map((row) => ({ kind: 'level', rows: [row] }));
  const [notes, signs, kinds] = [[] as string[], new Set<number>(), channels.map((): RegionalKind => 'none')];
  for (const members of groupsBy(channels.length, (i) => pools[channels[i].survey])) {
    const byBlock = members.map((i) => {
      const rows = rowsIn(channels[i]);
      return membersOf(Int32Array.from(rows, (row) => surveyBlocks[row])).map((places) => places.map((at) => rows[at]));
    });
    for (let block = 0; block < blockCount; block++) {
      const present = members.filter((_, i) => byBlock[i][block]);
      const files = byBlock.flatMap((own) => (own[block] ? [own[block]] : []));
      if (files.length === 0) continue;
      const choice = chooseFor(data, files, set);
      const { kind, parts, sign } = choice;
      regional.push(...parts);
      signs.add(sign);
      for (const i of present) if (KINDS.indexOf(kind) > KINDS.indexOf(kinds[i])) kinds[i] = kind;
      const name = present.map((i) => channels[i].name).join(' and ');
      if (!set) notes.push(decisionText(blockCount > 1 ? `block ${block + 1} of ${name}` : name, choice));
    }
  }
  // A flat magnetic layer has no field, and few rocks are much less magnetic than their host.
  const [sign] = data.property === 'susceptibility' ? [1] : signs.size === 1 ? signs : [];
  return {
    regional,
    likelySign: (sign || undefined) as Problem['likelySign'],
    channels: channels.map((channel, i): Channel => ({ ...channel, regional: kinds[i] })),
    notes,
  };
}

/** The setting that repeats what was chosen, if one does. */
export function regionalSetting(problems: readonly Problem[]): RegionalKind | null {
  const parts = problems.flatMap(({ regional, channels }) =>
    regional
      .filter(({ rows }) => rows.length > 1)
      .map(({ kind, rows }) => ({
        kind,
        isShared: !channels.some(({ start, end }) => rows[0] >= start && rows.at(-1)! < end),
      })),
  );
  return parts.every(({ kind, isShared }) => kind === parts[0].kind && !isShared) ? (parts[0]?.kind ?? null) : null;
}

/** Notes giving the range of each regional field. `field` is that of the model alone. */
export function regionalNotes({ regional, channels }: Problem, predicted: Float64Array, field: Float64Array): string[] {
  const solved = regional.filter(({ kind, rows }) => kind !== 'none' && rows.length > 1);
  return solved.map(({ kind, rows }) => {
    const [low, high] = rangeOf(rows.map((row) => predicted[row] - field[row])).map((value) =>
      Number(value.toPrecision(4)),
    );
    const own = channels.filter(({ start, end }) => rows.some((row) => row >= start && row < end));
    const whose = channels.length > 1 ? ` for ${own.map(({ name }) => name).join(' and ')}` : '';
    const what = kind === 'quadratic' ? 'quadratic surface' : kind;
    return `The prediction${whose} includes a regional ${what} of ${kind === 'level' ? low : `${low} to ${high}`} ${COMPONENTS[own[0].component].unit}.`;
  });
}
