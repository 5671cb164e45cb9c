// Joins deviations, samples and rock types to their collars, and lists the problems by row.
import { InputError } from '#engine/base/input-error';
import { doglegOf } from '#engine/geometry/desurvey';
import { ROCK_KEYS, type HoleTableRole, type RockType } from '#main/contract/holes';
import { PROPERTY_NAMES } from '#main/contract/quantities';
import { quoted } from '../source';
import { TO_METRES } from '../units';
import { Collars, deviationOf, LONGEST_HOLE, requireDipConvention, type SampleRow, type TabledHole } from './collars';
import { factorsOf, isPossible } from './property-columns';
import { forEachRow, requireColumns, type Issues } from './rows';
import type { DrillTable } from './table-reading';

/** In metres. Depths are logged to the centimetre, so closer ones are equal. */
const DEPTH_TOLERANCE = 0.005;
/** In degrees. A larger dogleg between two survey stations is probably an error. */
const SHARPEST_TURN = 45;
/** No rig floor is higher, in metres. */
const HIGHEST_RIG = 50;

const metres = (depth: number) => `${Number(depth.toFixed(2))} m`;

function readDeviations(reading: DrillTable, collars: Collars, warnings: string[]): void {
  requireColumns(reading, ['depth', 'azimuth', 'dip']);
  requireDipConvention(reading);
  if (reading.dip === 'from-vertical')
    warnings.push(`${reading.name}: its angles are read as from the vertical, so 0° is straight down.`);
  collars.forEachHoleRow(reading, warnings, (row, hole) => {
    const depth = TO_METRES[reading.depthUnit!] * row.number('depth');
    if (!(depth >= 0 && depth <= LONGEST_HOLE))
      return row.report('its depth is missing or impossible, so it is left out.');
    const deviation = deviationOf(row, reading, depth);
    if (deviation) hole.deviations.push(deviation);
  });
}

/** What to add to a log's depths, which may start at the rig floor, to count them from the collar. */
function logShift({ name, table: { datum } }: DrillTable, hole: TabledHole, warnings: string[]): number {
  const byElevation = hole.z - (datum?.elevation ?? NaN);
  const shift = Math.abs(byElevation) < HIGHEST_RIG ? byElevation : -(datum?.aboveGround ?? 0);
  if (Math.abs(shift) > DEPTH_TOLERANCE)
    warnings.push(
      `${name}: its depths start ${metres(Math.abs(shift))} ${shift < 0 ? 'above' : 'below'} the collar of ${hole.name}, and were moved to match.`,
    );
  return shift;
}

function readSamples(reading: DrillTable, collars: Collars, warnings: string[]): void {
  const { name, columns } = reading;
  const isPoints = Boolean(columns.depth) && !(columns.from && columns.to);
  requireColumns(reading, [
    ...(isPoints ? (['depth'] as const) : (['from', 'to'] as const)),
    columns.rock ? 'rock' : columns.susceptibility ? 'susceptibility' : 'density',
  ]);
  const factors = factorsOf(reading, warnings);
  let shift: number | undefined;
  collars.forEachHoleRow(reading, warnings, (row, hole) => {
    const [density, susceptibility] = PROPERTY_NAMES.map((property) => {
      const value = factors[property] ? factors[property] * row.number(property) : NaN;
      if (Number.isNaN(value) || isPossible(property, value)) return value;
      row.report(`${row.text(property)} is not a possible ${property}, and is left out.`, `impossible ${property}`);
      return NaN;
    });
    const rock = row.text('rock').slice(0, 200);
    if (Number.isNaN(density) && Number.isNaN(susceptibility) && rock === '') return;
    const depthIn = (column: 'depth' | 'from' | 'to') =>
      TO_METRES[reading.depthUnit!] * row.number(column) + (shift ??= logShift(reading, hole, warnings));
    const from = depthIn(isPoints ? 'depth' : 'from');
    const to = isPoints || row.text('to') === '' ? from : depthIn('to');
    if (from >= 0 && to >= from && to <= LONGEST_HOLE)
      hole.samples.push({ table: name, line: row.line, from, to, density, susceptibility, rock });
    // A log may start above the ground.
    else if (!(shift && from < 0))
      row.report('its depths are missing, negative or in the wrong order, so it is left out.');
  });
}

function readRocks(reading: DrillTable, issues: Issues, warnings: string[]): RockType[] {
  requireColumns(reading, ['rock', reading.columns.susceptibility ? 'susceptibility' : 'density']);
  const factors = factorsOf(reading, warnings);
  const properties = PROPERTY_NAMES.filter((property) => reading.columns[property] && factors[property]);
  const rocks = new Map<string, RockType>();
  forEachRow(reading, issues, (row) => {
    const name = row.text('rock').slice(0, 200);
    if (name === '' || rocks.has(name.toLowerCase()))
      return row.report('its rock type is missing or was given before, so it is left out.');
    const entries = properties.flatMap((property) => {
      const values = ROCK_KEYS[property].map((column) => factors[property] * row.number(column));
      const [value, least, greatest] = values;
      const given = values.filter((one) => !Number.isNaN(one));
      // A table of both properties need not give both for every rock.
      if (given.length === 0 && properties.length > 1) return [];
      if ([value, ...given].every((one) => isPossible(property, one)) && !(least > value || greatest < value))
        return ROCK_KEYS[property].map((key, i) => [key, Number.isNaN(values[i]) ? null : values[i]] as const);
      row.report(
        `${quoted(name)} has no possible ${property} within its range, and is left out.`,
        `impossible ${property}`,
      );
      return [];
    });
    if (entries.length > 0) rocks.set(name.toLowerCase(), { name, ...Object.fromEntries(entries) });
  });
  return [...rocks.values()];
}

function checkDeviations(hole: TabledHole, issues: Issues): void {
  // Of two at one depth the later is kept, so a table of deviations overrules the collar's own direction.
  hole.deviations = hole.deviations
    .sort((a, b) => a.depth - b.depth)
    .filter((deviation, i, all) => {
      const next = all[i + 1];
      const turn = next ? doglegOf(deviation, next) : 0;
      const isRepeat = next?.depth === deviation.depth;
      if (turn > (isRepeat ? 1 : SHARPEST_TURN) && next.north === deviation.north)
        issues.add(
          next,
          `${hole.name} turns by ${Math.round(turn)}° from line ${deviation.line}${isRepeat ? ', at the same depth' : ''}. Check both.`,
        );
      return !isRepeat;
    });
  if (hole.deviations.length === 0)
    issues.add(hole, `${hole.name} has no direction, so it is taken as vertical.`, 'unmatched name');
}

/** Spot samples leave gaps by design, so gaps are listed only in a log that is mostly whole. */
function checkIntervals(name: string, intervals: readonly SampleRow[], issues: Issues): void {
  const span = intervals[intervals.length - 1].to - intervals[0].from;
  const isWhole = intervals.reduce((sum, { from, to }) => sum + to - from, 0) > span / 2;
  intervals.reduce((deepest, sample) => {
    const gap = sample.from - deepest.to;
    if (gap < -DEPTH_TOLERANCE)
      issues.add(
        sample,
        `in ${name}, it overlaps line ${deepest.line} by ${metres(Math.min(sample.to, deepest.to) - sample.from)}. Both are used.`,
        'overlap',
      );
    if (gap > DEPTH_TOLERANCE && isWhole)
      issues.add(sample, `${name} has nothing from ${metres(deepest.to)} to ${metres(sample.from)}.`, 'gap');
    return sample.to > deepest.to ? sample : deepest;
  });
}

function checkSamples(hole: TabledHole, issues: Issues): void {
  const { samples, name } = hole;
  samples.sort((a, b) => a.from - b.from);
  for (const table of new Set(samples.map((sample) => sample.table))) {
    const intervals = samples.filter((sample) => sample.table === table && sample.to > sample.from);
    if (intervals.length > 0) checkIntervals(name, intervals, issues);
  }
  const beyond = samples.find(({ to }) => to > hole.length + DEPTH_TOLERANCE);
  const deepest = samples.reduce((most, { to }) => Math.max(most, to), 0);
  if (beyond)
    issues.add(
      beyond,
      `${name} is ${metres(hole.length)} long, and its samples go on to ${metres(deepest)}. The hole is extended to that depth.`,
    );
  hole.length = Math.max(deepest, hole.length || (hole.deviations.at(-1)?.depth ?? 0));
}

export function joinTables(readings: readonly DrillTable[], issues: Issues, warnings: string[]) {
  const ofRole = (wanted: HoleTableRole) => readings.filter(({ role }) => role === wanted);
  const collars = new Collars(issues);
  for (const reading of ofRole('collars')) collars.read(reading);
  if (ofRole('collars').length === 0)
    for (const reading of [...ofRole('deviations'), ...ofRole('intervals')]) collars.readNoted(reading);
  if (collars.holes.length === 0) {
    const [first] = issues.warnings;
    throw new InputError(
      first
        ? `No collar could be read. ${first}`
        : 'No collars were found. Add a table with the name, east, north and elevation of each hole (--collars).',
    );
  }
  for (const reading of ofRole('deviations')) readDeviations(reading, collars, warnings);
  for (const reading of ofRole('intervals')) readSamples(reading, collars, warnings);
  for (const hole of collars.holes) {
    checkDeviations(hole, issues);
    checkSamples(hole, issues);
  }
  return {
    holes: collars.holes,
    rocks: ofRole('lithology').flatMap((reading) => readRocks(reading, issues, warnings)),
  };
}
