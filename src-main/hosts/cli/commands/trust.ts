import { bodyMeasurer } from '#engine/appraisal/bodies';
import { InputError } from '#engine/base/input-error';
import { northAligned } from '#engine/geometry/north-aligned';
import { recordAppraisal } from '#main/app/services/appraisals';
import { findRun } from '#main/app/services/items';
import { ProjectFile } from '#main/app/store/project-file';
import { appraisalsIn, SUMMARIZED_BODIES } from '#main/contract/appraisals';
import { PROPERTIES } from '#main/contract/quantities';
import { fromLevels } from '#main/figures/levels';
import { writeUbcMesh } from '#main/formats/meshes/ubc-mesh';
import { writeUbcModel } from '#main/formats/meshes/ubc-model';
import { bodiesOf } from '#main/workflows/export/appraisal';
import { keptModelsOf } from '#main/workflows/export/body-trust';
import type { FinishedRun } from '#main/workflows/export/finished-run';
import { bodyOfRank } from '#main/workflows/export/ranked-bodies';
import { fileWarnings } from '#main/workflows/run/run-files';
import { OVERWRITE_FLAG } from '../files/destination';
import { claimFolder, type ResultKind, type WriteResult } from '../files/result-folder';
import type { Arguments, Command } from '../flags/arguments';
import { RUN_FLAGS } from '../flags/run-flags';
import { print, printJson, printStatus, warn } from '../output';
import { appraisalText } from '../result-text';
import { rankOf, SELECTION_FLAGS, selectedRun, warnIfSimulated } from '../selected-run';
import { withSession } from '../with-session';

const SETTINGS = ['ensemble', 'samples', 'sampler', 'plant', 'checkerboard'];

const MODELS: ResultKind = { record: 'models.json', names: /^(mesh\.msh|(\w+-)?(member|sample)-\d+\.(den|sus))$/ };

function appraise(args: Arguments, asked: Record<string, unknown>): Promise<void> {
  return withSession(async (session) => {
    session.open(args.operands[0]);
    const { run, cutOff } = selectedRun(session.project, args);
    const rank = rankOf(args);
    const body = rank ? bodyOfRank(run, cutOff, rank) : undefined;
    const settings = {
      ...asked,
      testBody: body && bodyMeasurer(run.model, 0)(body.cells).anchor,
      cutoff: body?.cutOff ?? cutOff,
      appraise: args.flags.property,
    };
    const id = await recordAppraisal(session, run.id, settings, (key) => `--${key}`);
    await session.queue.add([id]);
    const { name, summary, failure } = findRun(session.project, id);
    if (!summary) throw new Error(`${name} failed: ${failure}`);
    warn(summary.warnings.filter((warning) => !run.summary.warnings.includes(warning)));
    printStatus(`Recorded with ${run.name}.`);
  });
}

/** Of the bodies as they are now: the run's cut-offs and names may have changed since its ensemble was made. */
const spreadsOf = (run: FinishedRun, cutOff?: number) =>
  bodiesOf(run, cutOff)
    .largest(SUMMARIZED_BODIES)
    .map(({ name, anchor, spread }) => ({ name, anchor, ...spread! }));

async function writeModels(run: FinishedRun, folder: string, write: WriteResult): Promise<void> {
  const [{ mesh }, kept] = [run.model, keptModelsOf(run)];
  if (kept.length === 0) throw new InputError(`${run.name} has no ensemble and no posterior samples to write.`);
  const models = kept.map(({ key, levels, peak }) => {
    const { values } = northAligned({ mesh, values: fromLevels(levels, [-peak, peak]) });
    return [`${key}.${PROPERTIES[run.property].extension}`, writeUbcModel(values)] as const;
  });
  const files = { 'mesh.msh': writeUbcMesh(northAligned(run.model).mesh), ...Object.fromEntries(models) };
  await write(files, { run: run.id, property: run.property });
  warn(fileWarnings(mesh));
  printStatus(`Wrote ${kept.length} models to ${folder}.`);
}

export const trustCommand: Command = {
  usage: 'trust PROJECT [--run ID]',
  summary: "Appraises a run's model as the flags ask, and prints all that is known of how far to trust it.",
  operands: [1, 1],
  flags: [
    ...SELECTION_FLAGS,
    ...RUN_FLAGS.filter(({ name }) => SETTINGS.includes(name)),
    { name: 'investigation', help: 'Maps the depth of investigation and the resolution' },
    { name: 'body', value: 'RANK', help: 'Tests whether the data require this body; 1 is the main one' },
    {
      name: 'models',
      value: 'FOLDER',
      help: "Receives the ensemble's members, or the posterior's samples, as UBC-GIF models",
    },
    OVERWRITE_FLAG,
    { name: 'json', help: 'Print JSON' },
  ],
  async run(args) {
    const { flags } = args;
    const asked = {
      ...Object.fromEntries(SETTINGS.map((key) => [key, flags[key]])),
      investigation: 'investigation' in flags ? ('on' as const) : null,
    };
    const write = flags.models && claimFolder(args, flags.models, MODELS);
    const isAsked = appraisalsIn(asked).length > 0 || 'body' in flags || 'sampler' in flags;
    if (isAsked) await appraise(args, asked);
    const { run, cutOff } = ProjectFile.read(args.operands[0], (project) => selectedRun(project, args));
    warnIfSimulated(run);
    const findings = (run.result.trust?.findings ?? []).map((finding) =>
      finding.kind === 'ensemble' && finding.about === run.property && finding.models.length > 0
        ? { ...finding, bodies: spreadsOf(run, cutOff) }
        : finding,
    );
    if (write) await writeModels(run, flags.models!, write);
    if ('json' in flags) printJson({ run: run.id, findings });
    else print(appraisalText({ findings }) || `${run.name} has not been appraised. Add --help to see how.`);
  },
};
