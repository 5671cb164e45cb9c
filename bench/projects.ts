import { statSync } from 'node:fs';
import { medianOf } from '#engine/base/statistics';
import { forkWorker } from '#main/app/queue/fork-worker';
import { Application } from '#main/app/services/application';
import { UserFolders } from '#main/app/store/user-folders';
import type { ProjectFile } from '#main/app/store/project-file';
import { resultHashes } from '#main/app/store/runs';
import type { Argument, CallName, Result } from '#main/contract/contract';
import type { RunResult } from '#main/contract/records';
import { numberText } from '#main/figures/number-text';
import { startPool } from '#main/runtime/node-pool';
import { Packer, unpack } from '#main/runtime/packing';
import { recipeFiles } from '#main/workflows/simulate/recipe-files';
import { inScratch, printHeader, printRow, secondsOf } from './measure';
import { PROBLEMS } from './problems';

async function projectOf(problem: string, folder: string) {
  const application = new Application({
    startWorker: forkWorker,
    folders: new UserFolders({ PLUMBLINE_HOME: folder }),
    emit() {},
  });
  const call = async <N extends CallName>(name: N, argument: Argument<N>) => {
    const reply = await application.call(name, argument);
    if ('error' in reply) throw new Error(reply.error);
    return reply.value as Result<N>;
  };
  for (const file of recipeFiles(startPool(1), PROBLEMS[problem])) {
    await call('import.stage', file);
    await call('import.accept', {});
  }
  const invert = async (bounds: string) => {
    await call('draft.update', { settings: { bounds } });
    await call('run.start', {});
    await application.session.queue.add([]);
  };
  return { application, session: application.session, call, invert };
}

/** Adds runs like the last, each with a model and snapshots of its own, without the wait for real ones. */
function fillWithRuns(project: ProjectFile, count: number): void {
  const { id, inputs, settings, summary } = project.runs.list().at(-1)!;
  const { result, mesh, history, snapshots } = project.runs.body(id);
  const stored = project.arrays.getAll([...resultHashes(result!), ...snapshots.map(({ levels }) => levels)]);
  const model = unpack<'f32'>(stored, result!.properties[0].values);
  const levels = snapshots.map((snapshot) => unpack<'u8'>(stored, snapshot.levels));
  for (let run = id + 1; run <= count; run++) {
    const packer = new Packer();
    const varied: RunResult = {
      ...result!,
      properties: [{ ...result!.properties[0], values: packer.add(model.fill(run, 0, 1)) }],
    };
    const steps = snapshots.map((snapshot, i) => ({ ...snapshot, levels: packer.add(levels[i].fill(run, 0, 1)) }));
    project.write(() => {
      project.runs.saveIteration(
        project.runs.add(inputs, settings),
        { mesh, history, snapshots: steps },
        packer.arrays,
      );
      project.runs.finish(run, varied, summary!, packer.arrays);
    });
  }
}

export async function benchProjects(): Promise<void> {
  printHeader('In an open project', 'Measured');
  await inScratch(async (folder) => {
    const { session, invert } = await projectOf('cube', folder);
    await invert('0,1');
    const times: number[] = [];
    for (const upper of [0.8, 0.9, 1.1, 1.2, 1.3]) times.push(await secondsOf(() => invert(`0,${upper}`)));
    printRow(
      'A second run of cube with one bound changed, from the edit to the stored result',
      `${numberText(times[0], 2)} s (median of five: ${numberText(medianOf(times), 2)} s)`,
    );
    session.close();
  });

  await inScratch(async (folder) => {
    const { session, call, invert } = await projectOf('four-bodies', folder);
    await invert('0,1');
    const times: number[] = [];
    for (const upper of [0.8, 0.9, 1.1, 1.2, 1.3, 1.4, 1.5])
      times.push(await secondsOf(() => call('live.run', { settings: { bounds: `0,${upper}` } })));
    printRow(
      'A live model of four-bodies, after a change of bound',
      `${numberText(times[0], 2)} s (median of seven: ${numberText(medianOf(times), 2)} s)`,
    );
    session.close();
  });

  await inScratch(async (folder) => {
    const { application, session, call, invert } = await projectOf('draped', folder);
    const path = session.path!;
    const before = statSync(path).size;
    // With no bounds, no cell is zero, which makes the largest run.
    await invert(',');
    printRow(
      'A finished run of draped, without bounds, adds',
      `${numberText((statSync(path).size - before) / 1e6, 2)} MB`,
    );
    printRow('A second run of draped', `${numberText(await secondsOf(() => invert('-1,1')), 2)} s`);
    fillWithRuns(session.project, 200);
    await call('project.close', {});
    const seconds = await secondsOf(async () => {
      await application.openProject(path);
      const { result } = await call('run.details', { id: (await call('app.state', {})).project!.runs[199].id });
      const hash = result!.properties[0].values;
      unpack({ [hash]: await call('array.get', { hash }) }, hash);
    });
    printRow(
      `Opening 200 runs of draped (${numberText(statSync(path).size / 1e6, 3)} MB) and loading the latest model`,
      `${numberText(seconds, 2)} s`,
    );
    session.close();
  });
}
