// Starting, resuming, repeating and cloning runs.
import { InputError } from '#engine/base/input-error';
import type { Setter } from '#main/app/store/edits';
import { versionOf } from '#main/app/store/inputs';
import type { ProjectFile } from '#main/app/store/project-file';
import type { JobResult } from '#main/app/worker/jobs';
import type { Forecast, Handlers } from '#main/contract/contract';
import { crsOf, type InputData, type RunInput, type Sweep } from '#main/contract/records';
import { baseName } from '#main/formats/archive';
import type { InputRequest } from '#main/workflows/import/make-input';
import { draftInputs, draftOf, draftSettings, nextBasementRun, setDraft } from './draft';
import { addInput } from './imports';
import { findRun } from './items';
import type { Session } from './session';
import { expandSweep, type Variant } from './sweep';

/** Checks every variant, so that a bad one is refused before any is queued. */
export function forecast(
  session: Session,
  inputs: readonly RunInput[],
  variants: readonly Variant[],
  arrays = session.project.arraysOf(inputs),
): Promise<Forecast[]> {
  return session.fileWorker.run('forecast', { inputs, arrays, variants: variants.map(({ settings }) => settings) });
}

function enqueue({ project, queue }: Session, inputs: readonly RunInput[], variants: readonly Variant[]): number[] {
  const ids = project.write(() => variants.map(({ settings, detail }) => project.runs.add(inputs, settings, detail)));
  void queue.add(ids);
  return ids;
}

export function forecastBasement(...[session, inputs, [{ settings }], arrays]: Parameters<typeof forecast>) {
  return session.fileWorker.run('forecastBasement', {
    inputs,
    settings,
    arrays: arrays ?? session.project.arraysOf(inputs),
  });
}

async function startBasement(session: Session, sweep?: Sweep): Promise<number[]> {
  if (sweep) throw new InputError('A sweep is of 3-D runs. For the basement, change a setting and invert again.');
  const { project } = session;
  const request = nextBasementRun(project);
  await session.fileWorker.run('forecastBasement', request);
  session.requireStillOpen(project);
  return enqueue(session, request.inputs, [{ settings: request.settings, detail: 'basement' }]);
}

export async function startRuns(session: Session, sweep?: Sweep): Promise<number[]> {
  const { project } = session;
  if (project.draft.seeksBasement) return startBasement(session, sweep);
  const inputs = draftInputs(project);
  const variants = expandSweep(draftSettings(project), sweep);
  await forecast(session, inputs, variants);
  session.requireStillOpen(project);
  return enqueue(session, inputs, variants);
}

/** Queues unfinished runs again. Each goes on from its checkpoint, if it has one. */
export function resumeRuns({ project, queue }: Session, ids: readonly number[]): Promise<void> {
  const idle = ids.filter((id) => findRun(project, id).status !== 'done' && !queue.ids.includes(id));
  project.write(() => idle.forEach((id) => project.runs.setStatus(id, 'queued')));
  return queue.add(idle);
}

export function preferRun(project: ProjectFile, id: number | null): void {
  project.edit(id === null ? 'Prefer no run' : `Prefer ${findRun(project, id).name}`, (set) => {
    for (const run of project.runs.list()) set('runs', run.id, { preferred: Number(run.id === id) });
  });
}

export function runHandlers(session: Session) {
  return {
    'run.forecast': async () =>
      (await forecast(session, draftInputs(session.project), expandSweep(draftSettings(session.project))))[0],
    'run.start': ({ sweep }) => startRuns(session, sweep),
    'run.resume': ({ ids }) => void resumeRuns(session, ids),

    'run.cancel'({ id }) {
      const { status } = findRun(session.project, id);
      if (status !== 'done' && status !== 'failed') session.queue.drop(id, 'cancelled');
    },

    /** With the run's own copies of its inputs, and the choices that it made. */
    'run.repeat'({ id }) {
      const { inputs, settings } = findRun(session.project, id);
      const resolved = session.project.runs.body(id).result?.settings ?? settings;
      return enqueue(session, inputs, [{ settings: resolved, detail: `repeat of run ${id}` }])[0];
    },

    /** Puts a run's settings and inputs in the form. One that has changed or gone comes back from the run's copy. */
    'run.clone'({ id }) {
      const { project } = session;
      const { name, inputs, settings } = findRun(project, id);
      const present = project.inputs.list();
      project.edit(`Clone ${name}`, (set) => {
        const ids = inputs.map((input) => {
          const alike = present.filter(
            ({ data }) => data.kind === input.data.kind && versionOf(data) === versionOf(input.data),
          );
          const isOwn = (one: RunInput) => one.id === input.id;
          const wanted = present.some(isOwn) ? `${input.name}, as in run ${id}` : input.name;
          return (
            (alike.find(isOwn) ?? alike.at(0))?.id ?? addInput(project, set, { data: input.data, arrays: {} }, wanted)
          );
        });
        setDraft(set, draftOf(project, ids, settings));
      });
    },

    'run.prefer': ({ id }) => preferRun(session.project, id),
  } satisfies Partial<Handlers>;
}

const isSame = (a: InputData, b: InputData) =>
  a.kind === b.kind && a.arrays.file === b.arrays.file && versionOf(a) === versionOf(b);

/** The id of a command's file, which is added unless the project has it already. */
export const storedOnce = (project: ProjectFile, set: Setter, file: JobResult<'import'>, path: string) =>
  project.inputs.list().find(({ data }) => isSame(data, file.data))?.id ?? addInput(project, set, file, baseName(path));

/**
 * Records files and a run for each variant in the project at `path`, all at once, making the project if need be.
 * With no files, the runs use the project's own inputs. Nothing is written unless every run can start.
 */
export async function recordRuns<Forecasts>(
  session: Session,
  path: string,
  files: readonly InputRequest[],
  variants: readonly Variant[],
  check: (...given: Parameters<typeof forecast>) => Promise<Forecasts>,
): Promise<{ ids: number[]; forecasts: Forecasts }> {
  const imported: JobResult<'import'>[] = [];
  for (const request of files)
    imported.push(await session.fileWorker.run('makeInput', { ...request, workingCrs: crsOf(imported) }));
  let forecasts: Forecasts;
  if (imported.length > 0) {
    if (!imported.some(({ data }) => data.kind === 'survey')) throw new InputError('No survey was given.');
    const inputs = imported.map(({ data }, i) => ({ id: 0, name: files[i].name, data }));
    const arrays = Object.fromEntries(imported.flatMap((input) => Object.entries(input.arrays)));
    forecasts = await check(session, inputs, variants, arrays);
    session.open(path, { create: true });
  } else {
    session.open(path);
    forecasts = await check(session, draftInputs(session.project), variants);
  }

  const { project } = session;
  const ids = project.edit('Take the inputs and settings of a command', (set) => {
    const given = imported.map((file, i) => storedOnce(project, set, file, files[i].name));
    setDraft(set, draftOf(project, given.length > 0 ? given : project.draft.inputs, variants[0].settings));
    const inputs = draftInputs(project, variants[0].settings);
    return variants.map(({ settings, detail }) => project.runs.add(inputs, settings, detail));
  });
  return { ids, forecasts };
}
