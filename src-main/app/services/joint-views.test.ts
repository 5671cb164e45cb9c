import { afterAll, beforeAll, expect, it } from 'vitest';
import { seededRandom } from '#engine/base/random';
import { pointsFrom } from '#engine/geometry/points';
import { box } from '#engine/geometry/solids';
import { cubicMesh } from '#engine/simulation/synthetic/meshes';
import { trueModel } from '#engine/simulation/synthetic/recipe';
import { forkWorker } from '#main/app/queue/fork-worker';
import { UserFolders } from '#main/app/store/user-folders';
import { writeUbcMesh } from '#main/formats/meshes/ubc-mesh';
import { writeUbcModel } from '#main/formats/meshes/ubc-model';
import { pool } from '#test/engine';
import { FIELD } from '#test/made-project';
import { scratchFolder } from '#test/program';
import { scaledBy, surveyOver } from '#test/scenes/surveys';
import { Application } from './application';

const dense = {
  mesh: cubicMesh(8, 8, 4, 50),
  bodies: [box([100, 200], [150, 300], [-150, -50], 0.5)],
  noise: { ofReading: 0.02, ofPeak: 0.01 },
};
const magnetic = scaledBy(dense, 0.1);
const stations = pointsFrom(Array.from({ length: 64 }, (_, i) => [25 + 50 * (i % 8), 25 + 50 * (i >> 3), 1]));
const meshFile = { name: 'mesh.msh', bytes: Buffer.from(writeUbcMesh(dense.mesh)) };

const here = scratchFolder();
const previewed = new Map();
const application = new Application({
  startWorker: forkWorker,
  folders: new UserFolders(here.options.env),
  emit: ({ progress }) => progress?.snapshot && previewed.set(progress.snapshot.property, progress.snapshot.range[1]),
});

async function call(name, argument = {}) {
  const reply = await application.call(name, argument);
  if (reply.error) throw new Error(reply.error);
  return reply.value;
}

function surveyFile(recipe, component) {
  const { values, deviations } = surveyOver(pool, recipe, { component, stations, field: FIELD }, seededRandom(1));
  const rows = Array.from(values, (value, i) => [stations.x[i], stations.y[i], 1, value, deviations[i]]);
  return { name: `${component}.csv`, bytes: Buffer.from([`x,y,z,${component},sd`, ...rows].join('\n')) };
}

beforeAll(async () => {
  for (const file of [surveyFile(dense, 'gz'), surveyFile(magnetic, 'tmi'), meshFile]) {
    await call('import.stage', file);
    await call('import.accept');
  }
  await call('draft.update', { inputs: [1, 2, 3], settings: { field: Object.values(FIELD), threads: 1 } });
});

afterAll(() => {
  application.session.close();
  here.remove();
});

it('previews both properties of a joint run, each in its own unit, and keeps iterations of both', async () => {
  const [id] = await call('run.start');
  await application.session.queue.add([]);
  expect(previewed.get('density')).toBeGreaterThan(0.2);
  expect(previewed.get('susceptibility')).toBeLessThan(0.15);
  const { snapshots, history } = await call('run.details', { id });
  const [before, last] = snapshots.slice(-2);
  expect([before.iteration, last.iteration]).toEqual([history.length - 1, history.length]);
  expect(before.property).not.toBe(last.property);
});

it('judges another program’s susceptibility by the magnetic survey alone', async () => {
  const model = { name: 'true.sus', bytes: writeUbcModel(Float32Array.from(trueModel(magnetic))) };
  const id = await call('model.import', { files: [meshFile, model] });
  await call('model.forward', { id });
  const { property, surveys, fit } = application.session.state().project.documents.find((one) => one.id === id).data;
  expect([property, surveys]).toMatchObject(['susceptibility', [{ component: 'tmi', start: 0, end: 64 }]]);
  expect(fit.chiSquared / 64).toBeLessThan(1.5);
});
