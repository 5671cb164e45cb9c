// Preparation steps on the command line: those that have flags, and those that name a file.
import { InputError } from '#engine/base/input-error';
import { withProposed } from '#engine/survey/proposals';
import type { Step } from '#main/contract/records';
import { flag, numbers, wholeNumber, type Arguments, type Flag } from './arguments';
import { tableChoicesOf } from './table-flags';

export const STEP_FLAGS: readonly Flag[] = [
  flag(
    '--positions FILE',
    "A table of a gravity meter's stations. The flags for positions, elevations and station names then describe it",
  ),
  flag(
    '--tie STATION=MGAL',
    "Tie a gravity meter's relative readings to this base station's absolute gravity, in mGal",
  ),
  flag(
    '--reduce',
    "Reduce a gravity meter's readings or absolute gravity to a Bouguer anomaly at 2.67 g/cm³, with the terrain correction if there is terrain",
  ),
  flag(
    '--crop WEST,EAST,SOUTH,NORTH',
    'Keep only the readings within these limits, in metres in the working projection',
  ),
  flag('--thin N', 'Decimate each survey to at most this many evenly spread readings, after any crop'),
];

/** With `--positions`, these are about its table. A coordinate system is the survey's and the table's alike. */
const STATION_TABLE_FLAGS = /^([xyz]-column|station-column|length-unit|height-(unit|offset)|mine-grid)$/;

export function surveyArguments(args: Arguments): Arguments {
  return 'positions' in args.flags ? withOnly(args, (name) => !STATION_TABLE_FLAGS.test(name)) : args;
}

const withOnly = (args: Arguments, keeps: (flag: string) => boolean): Arguments => ({
  ...args,
  flags: Object.fromEntries(Object.entries(args.flags).filter(([name]) => keeps(name))),
});

function tieOf(text: string): Step {
  const [, station, gravity] = /^(.+)=\s*(-?\d+(?:\.\d*)?)$/.exec(text) ?? [];
  if (!station)
    throw new InputError(`--tie takes a station and its gravity in mGal, such as 1=978012.35, not "${text}".`);
  return { type: 'tie', station, gravity: Number(gravity) };
}

/** A meter's steps take their places among the saved ones, in place of any of their type. */
function withMeterFlags(args: Arguments, saved?: readonly Step[]): readonly Step[] | undefined {
  const { positions: stations, tie } = args.flags;
  const table = tableChoicesOf(withOnly(args, (name) => STATION_TABLE_FLAGS.test(name)));
  const given: Step[] = [
    ...(stations === undefined ? [] : [{ type: 'positions', stations, table }]),
    ...(tie === undefined ? [] : [tieOf(tie)]),
  ];
  return given.length === 0 ? saved : withProposed(without(given, saved), given);
}

const without = (given: readonly Step[], saved: readonly Step[] = []) =>
  saved.filter(({ type }) => !given.some((step) => step.type === type));

/** Cropping and thinning come last, in place of any saved steps of their type. */
export function stepsWithFlags(args: Arguments, inFile?: readonly Step[]): readonly Step[] | undefined {
  const saved = withMeterFlags(args, inFile);
  const [west, east, south, north] = numbers(args, 'crop', 4) ?? [];
  const count = wholeNumber(args, 'thin', 1e9);
  const given: Step[] = [
    ...(west === undefined ? [] : [{ type: 'crop', west, east, south, north }]),
    ...(count === undefined ? [] : [{ type: 'thin', count }]),
  ];
  if (given.length === 0) return saved;
  const isThinning = ({ type }: Step) => type === 'thin';
  const steps = [...without(given, saved), ...given];
  // A crop after thinning would leave too few.
  return west === undefined ? steps : [...steps.filter((step) => !isThinning(step)), ...steps.filter(isThinning)];
}
