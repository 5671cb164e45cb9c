import { bodyMeasurer } from '#engine/appraisal/bodies';
import { recordAppraisal } from '#main/app/services/appraisals';
import { findRun } from '#main/app/services/items';
import { ProjectFile } from '#main/app/store/project-file';
import { appraisalsIn, SUMMARIZED_BODIES } from '#main/contract/appraisals';
import { bodiesOf } from '#main/workflows/export/bodies';
import { realizationFiles } from '#main/workflows/export/body-appraisals';
import type { FinishedRun } from '#main/workflows/export/finished-run';
import { bodyOfRank } from '#main/workflows/export/ranked-bodies';
import { fileWarnings } from '#main/workflows/run/run-files';
import { OVERWRITE_FLAG } from '../files/destination';
import { claimFolder, type ResultKind, type WriteResult } from '../files/result-folder';
import { flag, JSON_FLAG, type Arguments, type Command } from '../flags/arguments';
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
  const files = realizationFiles(run);
  await write(files, { run: run.id, property: run.property });
  warn(fileWarnings(run.model.mesh));
  printStatus(`Wrote ${Object.keys(files).length - 1} models to ${folder}.`);
}

export const trustCommand: Command = {
  usage: 'trust PROJECT [--run ID]',
  summary:
    "Appraises a run's uncertainty and resolution as the flags ask, and prints the results of all its appraisals.",
  operands: [1, 1],
  flags: [
    ...SELECTION_FLAGS,
    ...RUN_FLAGS.filter(({ name }) => SETTINGS.includes(name)),
    flag('--investigation', 'Map the depth of investigation and the horizontal resolution'),
    flag('--body RANK', 'Test whether the data require the body of this rank. The main body is 1'),
    flag(
      '--models FOLDER',
      "The folder in which to write the ensemble's members or the posterior samples, as UBC-GIF models",
    ),
    OVERWRITE_FLAG,
    JSON_FLAG,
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
