import { InputError } from '#engine/base/input-error';
import { interpret } from '#main/app/services/interpretation';
import { preferRun } from '#main/app/services/runs';
import { ProjectFile } from '#main/app/store/project-file';
import { withNote, type NamedBody } from '#main/contract/run-outputs';
import { withCutOffs } from '#main/contract/interpretation';
import { PROPERTIES } from '#main/contract/quantities';
import { attitudeText, contrastText, directionText, massText, metresText } from '#main/figures/body-text';
import { percentText } from '#main/figures/appraisal-text';
import { bodiesOf, LISTED_BODIES } from '#main/workflows/export/bodies';
import { bodyOfRank, cutOffsText } from '#main/workflows/export/ranked-bodies';
import { flag, JSON_FLAG, type Arguments, type Command } from '../flags/arguments';
import { withAsciiSpaces, print, printJson } from '../output';
import { cutOffsIn, rankOf, SELECTION_FLAGS, selectedRun, warnIfSimulated } from '../selected-run';

/** Here `--cutoff` is stored with the run, so it is not read as a temporary one. */
const runIn = (project: ProjectFile, args: Arguments) =>
  selectedRun(project, { ...args, flags: { ...args.flags, cutoff: undefined } }).run;

function change(project: ProjectFile, args: Arguments): void {
  const { cutoff, name, note } = args.flags;
  const { id, property, interpretation } = runIn(project, args);
  if (cutoff) {
    const own = cutoff === 'own' ? [] : withCutOffs(interpretation.cutOffs[property], cutOffsIn(args, 'cutoff'));
    interpret(project, id, 'Change the cut-off', { cutOffs: { ...interpretation.cutOffs, [property]: own } });
  }
  if (name ?? note) {
    const [run, rank] = [runIn(project, args), rankOf(args)!];
    bodyOfRank(run, undefined, rank);
    const body = bodiesOf(run).largest(rank).at(-1)!;
    const notes = withNote(interpretation.notes, body, { ...(name && { name }), ...(note && { note }) });
    interpret(project, id, `Annotate ${body.name}`, { notes });
  }
  if ('prefer' in args.flags) preferRun(project, id);
}

const magnetizationText = (direction: NonNullable<NamedBody['direction']>) =>
  `magnetized at I/D ${directionText(direction)} ±${Math.round(direction.range)}°, ${Math.round(direction.fromField)}° from the field, ${direction.isInduced ? 'as induction can give' : 'which points to remanence'}`;

export const bodiesCommand: Command = {
  usage: 'bodies PROJECT [--run ID]',
  summary: "Lists a run's bodies, and stores the cut-offs and names that its views, exports and report all use.",
  operands: [1, 1],
  flags: [
    ...SELECTION_FLAGS.filter(({ name }) => name !== 'cutoff'),
    flag(
      '--cutoff X[,Y]|own',
      'Store the cut-off contrast that outlines bodies, in g/cm³ or SI, for one sign or both. With own, each body has an automatic one',
    ),
    flag('--body RANK', 'The rank of the body to name or annotate. The main body is 1'),
    flag('--name TEXT', 'A name for that body (--body)'),
    flag('--note TEXT', 'A note on that body (--body)'),
    flag('--prefer', 'Mark the run as preferred, which the report then uses by default'),
    JSON_FLAG,
  ],
  run(args) {
    const { flags, operands } = args;
    if (Boolean(rankOf(args)) !== Boolean(flags.name ?? flags.note))
      throw new InputError('--body goes with --name or --note, and they with it.');
    if (['cutoff', 'body', 'prefer'].some((name) => name in flags)) {
      const project = ProjectFile.open(operands[0]);
      try {
        project.write(() => change(project, args));
      } finally {
        project.close();
      }
    }
    const run = ProjectFile.read(operands[0], (project) => runIn(project, args));
    warnIfSimulated(run);
    const bodies = bodiesOf(run).largest(LISTED_BODIES);
    if ('json' in flags) return printJson(bodies);
    const lines = bodies.map(
      ({ rank, name, explains, centre, depthToTop, depthToBase, excessMass, cutOff, merged, direction, ...attitude }) =>
        [
          `${rank}. ${name}: explains ${percentText(explains)}`,
          `${metresText(centre[0])} E, ${metresText(centre[1])} N`,
          `${metresText(depthToTop)} to ${metresText(depthToBase)} m deep`,
          attitude.strike === null ? attitudeText(attitude) : `strike/dip ${attitudeText(attitude)}`,
          ...(direction ? [magnetizationText(direction)] : []),
          ...(run.property === 'density' ? [`excess mass ${massText(excessMass)}`] : []),
          `cut-off ${contrastText(cutOff, PROPERTIES[run.property].unit)}`,
        ].join('; ') + (merged && `. ${merged}`),
    );
    print(withAsciiSpaces([`${run.name}. ${cutOffsText(run)}`, ...lines].join('\n')));
  },
};
