import { extname } from 'node:path';
import { InputError } from '#engine/base/input-error';
import { addSuggestedHole, saveHoles } from '#main/app/services/interpretation';
import { requireSameSystem, storedRun } from '#main/app/services/results';
import { ProjectFile } from '#main/app/store/project-file';
import { nextHoleName, USUAL_RIG } from '#main/contract/appraisals';
import { validated } from '#main/contract/schema-faults';
import { DRAFT_HOLE, DRILLING_LIMITS, HOLE_FORMATS, type DraftHole, type HoleFormat } from '#main/contract/trust';
import { beyondText } from '#main/figures/body-text';
import { listText } from '#main/figures/number-text';
import { holeText, logText } from '#main/figures/trust-text';
import { holeFiles } from '#main/workflows/export/drilling-job';
import { logsOf } from '#main/workflows/export/planned-holes';
import { OVERWRITE_FLAG } from '../files/destination';
import { claimBesideProject } from '../files/project-originals';
import { numbers, wholeNumber, type Arguments, type Command } from '../flags/arguments';
import { withAsciiSpaces, print, printJson, printStatus, warn } from '../output';
import { rankOf, SELECTION_FLAGS, selectedRun } from '../selected-run';
import { withSession } from '../with-session';

/** In metres. */
const LONG_HOLE_METRES = 2000;

/** The endings of the files, where a plan is more than one. */
const ENDINGS: Partial<Record<HoleFormat, readonly string[]>> = {
  csv: ['-collars.csv', '-deviations.csv'],
  shp: ['.shp', '.shx', '.dbf', '.cpg', '.prj'],
};

function formatOf(path: string): HoleFormat {
  const format = HOLE_FORMATS.find((extension) => `.${extension}` === extname(path).toLowerCase());
  if (!format) throw new InputError(`${path}: planned holes are written as .${HOLE_FORMATS.join(', .')}.`);
  return format;
}

/** A planned hole always goes down, so a dip means the same with either sign. */
function changePlan(args: Arguments, rank?: number): Promise<void> {
  const typed = numbers(args, 'hole', 5);
  const wanted = {
    dips:
      numbers(args, 'dips', 2)
        ?.map(Math.abs)
        .sort((a, b) => a - b) ?? USUAL_RIG.dips,
    length: numbers(args, 'max-length', 1)?.[0] ?? USUAL_RIG.length,
  };
  const limits = validated(DRILLING_LIMITS, wanted, '--dips and --max-length');
  return withSession(async (session) => {
    session.open(args.operands[0]);
    const { packed, run, cutOff } = selectedRun(session.project, args);
    const { remove } = args.flags;
    const source = wholeNumber(args, 'from', 2 ** 31);
    let holes: DraftHole[] = [...(run.interpretation.holes ?? [])];
    const other = source === undefined ? undefined : requireSameSystem(packed, storedRun(session.project, source));
    for (const hole of other?.interpretation.holes ?? [])
      if (!holes.some((own) => JSON.stringify(own) === JSON.stringify(hole)))
        holes.push({ ...hole, name: holes.some(({ name }) => name === hole.name) ? nextHoleName(holes) : hole.name });
    if (remove && remove !== 'all' && !holes.some(({ name }) => name === remove))
      throw new InputError(`--remove: no planned hole is named ${remove}.`);
    holes = holes.filter(({ name }) => remove !== 'all' && name !== remove);
    if (typed) {
      const [east, north, azimuth, dip, length] = typed;
      const hole = { name: nextHoleName(holes), collar: [east, north], azimuth, dip: -Math.abs(dip), length };
      holes.push(validated(DRAFT_HOLE, hole, '--hole'));
    }
    if (typed ?? remove ?? source) await saveHoles(session, { run: run.id, holes });
    if (rank) await addSuggestedHole(session, { run: run.id, property: run.property, cutOff, rank, limits });
  });
}

export const drillCommand: Command = {
  usage: 'drill PROJECT [--run ID]',
  summary: "Plans drill holes, and says what each would meet in a run's model and in its ensemble.",
  operands: [1, 1],
  flags: [
    ...SELECTION_FLAGS,
    {
      name: 'body',
      value: 'RANK',
      help: 'Adds the hole that crosses this body in most models. Default: the main one, 1, if the run has no plan yet',
    },
    { name: 'dips', value: 'LO,HI', help: `The dips that it may have, in degrees. Default: ${USUAL_RIG.dips.join()}` },
    { name: 'max-length', value: 'METRES', help: 'The longest that it may be. Default: enough to end beyond the body' },
    { name: 'hole', value: 'X,Y,AZIMUTH,DIP,LENGTH', help: 'Adds a hole with its collar on the ground' },
    { name: 'from', value: 'ID', help: 'Adds the holes that are planned for another run' },
    { name: 'remove', value: 'NAME|all', help: 'Takes a hole out of the plan' },
    {
      name: 'out',
      value: 'FILE',
      help: 'Writes the plan: .csv (a collar and a deviation table), .geojson, .kml or .shp',
    },
    OVERWRITE_FLAG,
    { name: 'json', help: 'Print JSON, with each hole’s predicted log' },
  ],
  async run(args) {
    const { flags, operands } = args;
    const format = flags.out === undefined ? undefined : formatOf(flags.out);
    const stem = flags.out?.slice(0, -extname(flags.out).length);
    const write =
      format &&
      claimBesideProject(
        args,
        (ENDINGS[format] ?? [`.${format}`]).map((ending) => stem + ending),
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
      printStatus('One model says nothing of the risk. Make an ensemble first: plumbline trust PROJECT --ensemble 30');
    if (!write) return;
    const { files, notes, warnings } = await holeFiles({ run: packed, property: run.property, cutOff, format });
    const targets = Object.entries(files).map(([ending, bytes]) => [stem + ending, bytes] as const);
    await write(Object.fromEntries(targets));
    warn(warnings);
    [...notes, `Wrote ${listText(targets.map(([path]) => path))}.`].forEach(printStatus);
  },
};
