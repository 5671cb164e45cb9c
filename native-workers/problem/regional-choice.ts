// Which regional field the data call for, and which sign of contrast is worth trying, from trial fits of sparse sources.
import { membersOf, groupsBy } from '#engine/base/partition';
import { figure } from '#engine/base/wording';
import { COMPONENTS, type PropertyName } from '#engine/forward/fields/quantities';
import type { Stack } from '#engine/forward/operators/stack';
import { pickPoints, rangeOf, type Range } from '#engine/geometry/points';
import { norm } from '#engine/numerics/linalg/vectors';
import { pickSample } from '#engine/survey/placement/patches';
import { rowsIn } from '#engine/survey/placement/placement';
import { extendBasis, REGIONALS, type RegionalKind, type RegionalPart } from '#engine/survey/regional';
import type { Channel } from './channels';
import type { Problem } from './problem';
import { sparseTrial } from './sparse-sources';

/** One property's readings. The arrays have an entry for each. */
export interface Sensed extends Stack {
  readonly property: PropertyName;
  readonly channels: readonly Channel[];
  readonly observed: Float64Array;
  readonly deviations: Float64Array;
  readonly heights: Float64Array;
  readonly inHole: Float64Array;
  /** Its block of the survey, or −1 for a stray. */
  readonly surveyBlocks: Float64Array;
  /** The widest that any cell has. */
  readonly bounds: Range;
  /** For each of the run's surveys, the first that it is one with. */
  readonly pools: readonly number[];
}

const KINDS = Object.keys(REGIONALS) as RegionalKind[];
const LEAST_READINGS = 15;
/** What each kind multiplies the cost by, beside the kind before it, so that a richer one must earn its place. */
const HANDICAPS: Readonly<Record<RegionalKind, number>> = { none: 1, level: 1.1, plane: 1.08, quadratic: 1.35 };
/** The same for sources of both signs, and for a level of its own in each file. */
const [BOTH_SIGNS, SEPARATE_LEVELS] = [1.1, 1.2];
/** One sign is worth trying if it costs no more than this many times what both do. */
const ONE_SIGN = 1.15;
/** Of the anomaly. Any data can be given one sign by moving the regional field, which fills the ground with a haze. */
const MOST_SHIFT = 0.25;
/** About as many sources as one body takes. */
const SOURCES_PER_BODY = 10;
const RIM = 3;
/** A closer fit has this many times less penalty, and must keep this share of the regional field. */
const [CLOSENESS, LEAST_KEPT] = [4, 0.7];

/** A surface can take much off the cost of one wide body, but the shares of many bodies largely cancel. */
function handicapOf(kind: RegionalKind, sources: number): number {
  const exponent = Math.min(2, Math.sqrt(SOURCES_PER_BODY / sources));
  const factorOf = (step: RegionalKind) => HANDICAPS[step] ** Math.max(exponent, step === 'quadratic' ? 1 : 0);
  return KINDS.slice(0, KINDS.indexOf(kind) + 1).reduce((product, step) => product * factorOf(step), 1);
}

type Trial = ReturnType<typeof sparseTrial>;

/** With the cheapest of the signs that the bounds allow, where 0 is both. One sign is not tried if both cost over `most`. */
function cheapest(trial: Trial, basis: readonly Float64Array[], { property, bounds, blocks }: Sensed, most: number) {
  if (blocks[0].kernels.length > 1) return { ...trial.fit(basis, 0), sign: 0 };
  const bound = bounds[0] >= 0 ? 1 : bounds[1] <= 0 ? -1 : 0;
  // Magnetic readings that need their level moved to be positive are remanent, and the run should fail to fit them.
  if (bound && property === 'density') return { ...trial.fit(basis, bound), sign: bound };
  const both = { ...trial.fit(basis, 0), sign: 0 };
  const sign = property === 'susceptibility' ? 1 : both.lean;
  if (sign === 0 || both.cost > most) return both;
  const one = { ...trial.fit(basis, sign), sign };
  const shift = norm(one.regional.map((value, i) => value - both.regional[i])) / both.size;
  if (shift > MOST_SHIFT) return { ...both, cost: BOTH_SIGNS * both.cost };
  return { ...(one.cost <= ONE_SIGN * both.cost ? one : both), cost: Math.min(one.cost, BOTH_SIGNS * both.cost) };
}

interface Choice {
  readonly kind: RegionalKind;
  /** One for all the files, or one for each. */
  readonly parts: readonly RegionalPart[];
  readonly sign: number;
  /** The share of the cost that it saves over the next simpler kind. */
  readonly saving?: number;
}

/** `files` lists the rows of each file that has readings of one kind in one block. */
function chooseFor(sensed: Sensed, files: readonly number[][], set: RegionalKind | null): Choice {
  const { stations, observed, deviations, heights, inHole, blocks, domain } = sensed;
  const surface = files.flatMap((rows, file) => rows.filter((row) => !inHole[row]).map((row) => ({ row, file })));
  if (surface.length < LEAST_READINGS)
    return { kind: set ?? 'none', parts: files.map((rows) => ({ kind: set ?? 'none', rows })), sign: 0 };
  const rows = surface.map(({ row }) => row);
  const { kernels } = blocks.find(({ end }) => rows[0] < end)!;
  const pick = (column: Float64Array) => Float64Array.from(rows, (row) => column[row]);
  const readings = {
    ...pickSample({ ...stations, values: observed }, rows),
    deviations: pick(deviations),
    heights: pick(heights),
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
    isSeparate = SEPARATE_LEVELS * trial.fit(apart, 0).cost < trial.fit(shared, 0).cost;
    if (!isSeparate) trial = trialOf(false);
  }
  // From the richest down, since no kind costs less than a richer one does.
  const fits: (ReturnType<typeof cheapest> & { kind: RegionalKind })[] = [];
  const scoreOf = ({ kind, cost }: (typeof fits)[number]) =>
    handicapOf(kind, Math.min(...fits.map(({ sources }) => sources))) * cost;
  // A quadratic that takes the middle of a wide body leaves a rim, of many more sources than the body took.
  const isRim = () => fits.length > 1 && fits[0].sources > RIM * fits[1].sources;
  for (const kind of set ? [set] : KINDS.slice(isSeparate ? 1 : 0).reverse()) {
    const most = Math.min(...fits.slice(isRim() ? 1 : 0).map(scoreOf));
    if (fits.length > 1 && fits.at(-1)!.cost / BOTH_SIGNS > most) break;
    fits.push({ kind, ...cheapest(trial, trial.basisOf(REGIONALS[kind].degree, isSeparate), sensed, most) });
  }
  if (!set && isRim()) fits.shift();
  let best = fits.reduce((a, b) => (scoreOf(b) <= scoreOf(a) ? b : a));
  // The penalty shrinks the sources, and the regional field takes up what they lose. A closer fit gives that back.
  const { regional } =
    best.kind === 'none'
      ? best
      : trial.fit(trial.basisOf(REGIONALS[best.kind].degree, isSeparate), best.sign, CLOSENESS);
  if (norm(regional) < LEAST_KEPT * norm(best.regional)) best = fits.find(({ kind }) => kind === 'none') ?? best;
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

function decisionText(name: string, { kind, parts, saving }: Choice): string {
  if (kind === 'none')
    return `No regional field is solved for under ${name}, since one would not make the model much simpler.`;
  const what = `${REGIONALS[kind].label.replace('A ', 'A regional ')} is solved for under ${name}`;
  if (parts.length > 1) return `${what}, in each file, since their levels differ.`;
  const simpler = kind === 'level' ? 'none' : REGIONALS[KINDS[KINDS.indexOf(kind) - 1]].label.toLowerCase();
  const times = saving! > 0.9 ? 'over ten' : figure(1 / (1 - saving!), 2);
  return `${what}, since with ${simpler} it takes ${times} times as much anomalous rock to fit the data.`;
}

/** A kind that is `set` is solved for in each survey. Either way each block has its own, and each stray its own level. */
export function chooseRegional(sensed: Sensed, set: RegionalKind | null) {
  const { channels, surveyBlocks, pools } = sensed;
  const blockCount = rangeOf(surveyBlocks)[1] + 1;
  const strays = Array.from(surveyBlocks.keys()).filter((row) => surveyBlocks[row] < 0);
  const regional: RegionalPart[] = strays.map((row) => ({ kind: 'level', rows: [row] }));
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
      const choice = chooseFor(sensed, files, set);
      const { kind, parts, sign } = choice;
      regional.push(...parts);
      signs.add(sign);
      for (const i of present) if (KINDS.indexOf(kind) > KINDS.indexOf(kinds[i])) kinds[i] = kind;
      const name = present.map((i) => channels[i].name).join(' and ');
      if (!set) notes.push(decisionText(blockCount > 1 ? `block ${block + 1} of ${name}` : name, choice));
    }
  }
  // A flat magnetic layer has no field, and few rocks are much less magnetic than their host.
  const [sign] = sensed.property === 'susceptibility' ? [1] : signs.size === 1 ? signs : [];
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

/** How large each regional field came out. `field` is the model's own. */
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
