// Preparation steps on the command line: those that have flags, and those that name a file.
import type { TableChoices } from '../../api/imports';
import type { Step } from '../../api/records';
import { readBase } from '../../jobs/base-station';
import { readPositions } from '../../jobs/import-job';
import { numbers, wholeNumber, type Arguments, type Flag } from './arguments';
import { readSource } from './files';

export const STEP_FLAGS: readonly Flag[] = [
  {
    name: 'reduce',
    help: 'Reduces absolute gravity to a Bouguer anomaly at 2.67 g/cm³, with the terrain correction if there is terrain',
  },
  { name: 'crop', value: 'WEST,EAST,SOUTH,NORTH', help: 'Keeps the readings within these limits, in working metres' },
  { name: 'thin', value: 'N', help: 'Then leaves at most this many readings in each survey, evenly spread' },
];

/** The flags' steps come last, in place of any saved ones of their type. */
export function stepsWithFlags(args: Arguments, saved?: readonly Step[]): readonly Step[] | undefined {
  const [west, east, south, north] = numbers(args, 'crop', 4) ?? [];
  const count = wholeNumber(args, 'thin', 1e9);
  const given: Step[] = [
    ...(west === undefined ? [] : [{ type: 'crop', west, east, south, north }]),
    ...(count === undefined ? [] : [{ type: 'thin', count }]),
  ];
  if (given.length === 0) return saved;
  const kept = saved?.filter(({ type }) => !given.some((step) => step.type === type)) ?? [];
  const isThinning = ({ type }: Step) => type === 'thin';
  const steps = [...kept, ...given];
  // A crop after thinning would leave too few.
  return west === undefined ? steps : [...steps.filter((step) => !isThinning(step)), ...steps.filter(isThinning)];
}

/** The parameter of a step that is a path, if it has one. */
function pathKeyOf(step: Step): string | undefined {
  const key = step.type === 'positions' ? 'stations' : step.type === 'diurnal' ? 'base' : undefined;
  return key && typeof step[key] === 'string' ? key : undefined;
}

export function withStepPaths(steps: readonly Step[] | undefined, full: (path: string) => string) {
  return steps?.map((step): Step => {
    const key = pathKeyOf(step);
    return key ? { ...step, [key]: full(step[key] as string) } : step;
  });
}

/** With each file's contents in place of its path. A table of stations is in the survey's coordinate system. */
export function withStepFiles(steps: readonly Step[], { crs, toCrs }: TableChoices): Promise<Step[]> {
  return Promise.all(
    steps.map(async (step) => {
      const key = pathKeyOf(step);
      if (!key) return step;
      const file = readSource(step[key] as string);
      return {
        ...step,
        [key]: await (key === 'base' ? readBase(file) : readPositions({ file, choices: { crs, toCrs } })),
      };
    }),
  );
}
