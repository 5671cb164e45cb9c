import { extname } from 'node:path';
import { InputError } from '#engine/base/input-error';
import { addSuggestedHole, editPlan } from '#main/app/services/interpretation';
import { ProjectFile } from '#main/app/store/project-file';
import { DEFAULT_RIG } from '#main/contract/appraisals';
import { validated } from '#main/contract/schema-errors';
import { DRAFT_HOLE, DRILLING_LIMITS, HOLE_FORMATS, type HoleFormat } from '#main/contract/appraisal-results';
import { beyondText } from '#main/figures/body-text';
import { listText } from '#main/figures/number-text';
import { holeText, logText } from '#main/figures/appraisal-text';
import { holeFiles } from '#main/workflows/export/drilling-job';
import { logsOf } from '#main/workflows/export/planned-holes';
import { OVERWRITE_FLAG } from '../files/destination';
import { claimBesideProject } from '../files/project-originals';
import { flag, idOf, numbers, type Arguments, type Command } from '../flags/arguments';
import { withAsciiSpaces, print, printJson, printStatus, warn } from '../output';
import { rankOf, SELECTION_FLAGS, selectedRun } from '../selected-run';
import { withSession } from '../with-session';

/** A suggested hole longer than this gets a warning, since few exploration rigs reach it. */
const LONG_HOLE_METRES = 2000;

/** The suffixes of the formats that are written as several files. */
const SUFFIXES: Partial<Record<HoleFormat, readonly string[]>> = {
  csv: ['-collars.csv', '-deviations.csv'],
  shp: ['.shp', '.shx', '.dbf', '.cpg', '.prj'],
};

function formatOf(path: string): HoleFormat {
  const format = HOLE_FORMATS.find((extension) => `.${extension}` === extname(path).toLowerCase());
  if (!format) throw new InputError(`${path}: planned holes are written as .${HOLE_FORMATS.join(', .')}.`);
  return format;
}

/** A planned hole always goes down, so a dip means the same with either sign. */
function typedHole([east, north, azimuth, dip, length]: readonly number[]) {
  const hole = { collar: [east, north], azimuth, dip: -Math.abs(dip), length };
  return validated(DRAFT_HOLE.omit({ name: true }), hole, '--hole');
}

function changePlan(args: Arguments, rank?: number): Promise<void> {
  const typed = numbers(args, 'hole', 5);
  const wanted = {
    dips:
      numbers(args, 'dips', 2)
        ?.map(Math.abs)
        .sort((a, b) => a - b) ?? DEFAULT_RIG.dips,
    length: numbers(args, 'max-length', 1)?.[0] ?? DEFAULT_RIG.length,
  };
  const limits = validated(DRILLING_LIMITS, wanted, '--dips and --max-length');
  return withSession(async (session) => {
    session.open(args.operands[0]);
    const { run, cutOff } = selectedRun(session.project, args);
    const edit = { copyFrom: idOf(args, 'from'), remove: args.flags.remove, add: typed && typedHole(typed) };
    if (edit.copyFrom ?? edit.remove ?? edit.add) await editPlan(session, run.id, edit);
    if (rank) await addSuggestedHole(session, { run: run.id, property: run.property, cutOff, rank, limits });
  });
}

export const drillCommand: Command = {
  usage: 'drill PROJECT [--run ID]',
  summary: "Plans drill holes, and predicts each one's intersections in a run's model and in its ensemble.",
  operands: [1, 1],
  flags: [
    ...SELECTION_FLAGS,
    flag(
      '--body RANK',
      'Add the hole that intersects the body of this rank in the most models. Default: 1, the main body, if the run has no plan yet',
    ),
    flag(
      '--dips LO,HI',
      `The range of dip for a suggested hole, in degrees below the horizontal. Default: ${DEFAULT_RIG.dips.join()}`,
    ),
    flag('--max-length METRES', 'The maximum length of a suggested hole. Default: enough to end beyond the body'),
    flag(
      '--hole X,Y,AZIMUTH,DIP,LENGTH',
      'Add a hole collared on the ground: easting and northing (m), grid azimuth and dip (degrees), and length (m)',
    ),
    flag('--from ID', 'Copy the planned holes of this other run'),
    flag('--remove NAME|all', 'Remove this hole, or all holes, from the plan'),
    flag(
      '--out FILE',
      'Write the planned holes to this file: .csv (a collar and a deviation table), .geojson, .kml or .shp',
    ),
    OVERWRITE_FLAG,
    flag('--json', 'Print JSON, with each hole’s predicted log'),
  ],
  async run(args) {
    const { flags, operands } = args;
    const format = flags.out === undefined ? undefined : formatOf(flags.out);
    const stem = flags.out?.slice(0, -extname(flags.out).length);
    const write =
      format &&
      claimBesideProject(
        args,
        (SUFFIXES[format] ?? [`.${format}`]).map((ending) => stem + ending),
      );
    const hasPlan = ProjectFile.read(operands[0], (project) => selectedRun(project, args).run.interpretation.holes);
    const edit = flags.hole ?? flags.remove ?? flags.from;
    const rank = rankOf(args) ?? (hasPlan || edit ? undefined : 1);
    if (!rank && (flags.dips ?? flags['max-length'])) throw new InputError('--dips and --max-length need --body.');
    if (rank ?? edit) await changePlan(args, rank);
    const { packed, run, cutOff } = ProjectFile.read(operands[0], (project) => selectedRun(project, args));
    const logs = logsOf(run, cutOff);
    if ('json' in flags) printJson(logs.map(({ hole, log, ...used }) => ({ ...hole, ...used, ...log })));
    else {
      const lines = logs.map(
        ({ hole, log, cutOff: used }) =>
          `${hole.name}: ${holeText(hole)}\n  ${logText(log, beyondText(used, run.legend.unit))}`,
      );
      print(withAsciiSpaces(lines.join('\n')) || 'No hole has been planned. Add one with --body or --hole.');
    }
    if (rank && !flags['max-length'] && logs.at(-1)!.hole.length > LONG_HOLE_METRES)
      warn(['It takes a longer hole than most rigs drill to pass through this body. --max-length sets a limit.']);
    if (logs[0]?.log.models === 1)
      printStatus(
        'A single model gives no measure of uncertainty. Make an ensemble first: plumbline trust PROJECT --ensemble 30',
      );
    if (!write) return;
    const { files, notes, warnings } = await holeFiles({ run: packed, property: run.property, cutOff, format });
    const targets = Object.entries(files).map(([ending, bytes]) => [stem + ending, bytes] as const);
    await write(Object.fromEntries(targets));
    warn(warnings);
    [...notes, `Wrote ${listText(targets.map(([path]) => path))}.`].forEach(printStatus);
  },
};
