// Projects whose runs are given rather than inverted, so that what comes out of them can be known exactly.
import { centresOf } from '../native-workers/geometry/mesh';
import { readSettings } from '../native-workers/inversion/read-settings';
import { importFile } from '../src-main/jobs/import-job';
import { packFiles } from '../src-main/jobs/packing';
import { packProduct } from '../src-main/jobs/run-product';
import { ProjectFile } from '../src-main/store/project-file';

/** `valueAt` takes the mesh's own coordinates. */
export function modelOf(mesh, valueAt) {
  const { east, north, elevation } = centresOf(mesh);
  const column = (x, y) => Array.from(elevation, (z) => valueAt(x, y, z));
  return Float32Array.from([...north].flatMap((y) => [...east].flatMap((x) => column(x, y))));
}

const within = (value, low, high) => value > low && value < high;

/**
 * Lopsided in every way: a dense box of 120 × 60 × 50 m at 0.75 g/cm³ in the south-east, a light one of 40 × 90 × 20 m
 * at −0.25 in the north-west, and a strip of air along the west.
 */
export function twoBoxes(rotation = 0) {
  const [dx, dy] = [
    [60, ...Array(14).fill(20), 40, 80],
    [90, ...Array(9).fill(30), 70],
  ];
  const mesh = { origin: [452_000, 7_551_000, 400], dx, dy, dz: [10, 10, 20, 20, 30, 50], rotation };
  const values = modelOf(mesh, (east, north, z) => {
    const [x, y] = [east - 452_000, north - 7_551_000];
    if (x < 80 && z > 390) return NaN;
    if (within(x, 180, 300) && within(y, 120, 180) && within(z, 310, 360)) return 0.75;
    return within(x, 100, 140) && within(y, 240, 330) && within(z, 360, 380) ? -0.25 : 0;
  });
  /** East, north, elevation, observed, predicted and standard deviation. */
  const readings = Array.from({ length: 20 }, (_, i) => {
    const [x, y] = [80 * (i % 5) + 10, 100 * Math.floor(i / 5) + 30];
    return [452_000 + x, 7_551_000 + y, 401 + i, 1 + x / 100 - y / 400, 0.9 + x / 100 - y / 500, 0.05];
  });
  return { mesh, values, readings };
}

/** Each run has `mesh`, `values` and `readings`, and may have `name`, `settings`, `summary`, `holes` and `steps`. */
export async function makeProject(path, runs, { crs = null, documents = [] } = {}) {
  const project = ProjectFile.open(path, { create: true });
  for (const { mesh, values, readings, name, holes, steps, surveyName = 'survey.csv', ...run } of runs) {
    const text = ['x,y,z,gz,sd', ...readings.map((row) => row.toSpliced(4, 1).join())].join('\n');
    const imported = await importFile({
      file: { name: surveyName, bytes: Buffer.from(text) },
      kind: 'survey',
      choices: { crs, lengthUnit: 'm' },
    });
    const data = { ...imported.data, steps };
    const keys = ['x', 'y', 'z', 'observed', 'predicted', 'sd'];
    const columns = Object.fromEntries(keys.map((key, at) => [key, Float64Array.from(readings, (row) => row[at])]));
    const settings = readSettings({ method: 'compact', ...run.settings });
    const surveys = [{ name: surveyName, placement: 'ground', file: 0, component: 'gz', columns }];
    const { result, arrays } = packProduct({
      settings,
      mesh,
      properties: [{ name: 'density', unit: 'g/cm³', values: Float32Array.from(values, (value) => value ?? NaN) }],
      surveys,
    });
    const summary = {
      ...{
        stations: readings.length,
        cells: values.length,
        rockCells: values.length,
        iterations: 1,
        method: 'compact',
      },
      ...{ chiSquared: 20, target: 26, converged: true, stopReason: 'target-reached', notes: [], warnings: [] },
      ...{ operator: { kind: 'dense', level: 0, error: 0, reused: false }, seconds: 1, peakMiB: 1, version: '0.1.0' },
      history: [{ alpha: null, chiSquared: 20, diagnostics: {} }],
      ...run.summary,
    };
    project.edit('Add a run', (set) => {
      const input = { id: project.inputs.add(set, surveyName, data, imported.arrays), name: surveyName, data };
      const id = project.runs.add(set, [input], settings);
      if (name) set('runs', id, { name });
      project.runs.finish(id, { ...result, holes }, summary, arrays);
    });
  }
  for (const { kind, name, data, files = {} } of documents) {
    const { hashes, arrays } = packFiles(files);
    project.edit('Add a document', (set) => project.documents.add(set, kind, { name, data, files: hashes }, arrays));
  }
  project.close();
}
