// Projects whose runs are given rather than inverted, so that what comes out of them can be known exactly.
import { centresOf } from '#engine/geometry/mesh';
import { readSettings } from '#engine/run/settings';
import { ProjectFile } from '#main/app/store/project-file';
import { MAGNETIZATION } from '#main/contract/quantities';
import { packFiles } from '#main/runtime/packing';
import { importFile } from '#main/workflows/import/import-job';
import { packProduct } from '#main/workflows/run/run-product';

/** `valueAt` takes the mesh's own coordinates. */
export function modelOf(mesh, valueAt) {
  const { east, north, elevation } = centresOf(mesh);
  const column = (x, y) => Array.from(elevation, (z) => valueAt(x, y, z));
  return Float32Array.from([...north].flatMap((y) => [...east].flatMap((x) => column(x, y))));
}

const within = (value, low, high) => value > low && value < high;

/**
 * Asymmetric in every way: a dense box of 120 × 60 × 50 m at 0.75 g/cm³ in the south-east, a light one of 40 × 90 × 20 m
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

export const FIELD = { intensity: 50_000, inclination: 65, declination: 25 };

/**
 * The same boxes, of which the dense one alone is magnetized, at 0.05 SI, upward at 36.87° and due east. The data
 * constrain only what lies above 340 m. Over them are gravity, magnetics, two gradients, and gravity down two holes.
 */
export function jointBoxes() {
  const { mesh, values, readings } = twoBoxes();
  const inBox = (amount) => values.map((value) => (value > 0 ? amount : 0 * value));
  const scaled = (factor) => readings.map((row) => row.map((value, at) => (at < 3 ? value : factor * value)));
  const down = (east) =>
    [390, 370, 350, 330, 310].map((z) => [east, 7_551_150, z, (z - 335) / 100, (z - 336) / 100, 0.02]);
  const support = modelOf(mesh, (_east, _north, z) => (z > 340 ? 1 : 0)).map((share, cell) => share + 0 * values[cell]);
  return {
    ...{ mesh, values, readings },
    properties: [
      { name: 'density', unit: 'g/cm³', values },
      { name: 'susceptibility', unit: 'SI', values: inBox(0.05) },
      ...[0.04, 0, -0.03].map((part, axis) => ({ name: MAGNETIZATION[axis], unit: 'SI', values: inBox(part) })),
      { name: 'support', title: 'Support from the data', unit: '', about: 'density', fades: true, values: support },
      { name: 'density-sd', title: 'Standard deviation', unit: 'g/cm³', about: 'density', values: inBox(0.125) },
    ],
    files: [
      { name: 'gravity.csv', components: { gz: readings } },
      { name: 'mag.csv', field: FIELD, components: { tmi: scaled(100) } },
      { name: 'ftg.csv', components: { gxz: scaled(10), gzz: scaled(20) } },
      { name: 'holes.csv', placement: 'borehole', components: { gz: [...down(452_160), ...down(452_320)] } },
    ],
  };
}

/** The boxes' magnetic survey and susceptibility alone. */
export function magneticBoxes() {
  const { properties, files, ...rest } = jointBoxes();
  return { ...rest, properties: [properties[1]], files: [files[1]] };
}

async function importSurvey({ name, components, field }, crs) {
  const [names, tables] = [Object.keys(components), Object.values(components)];
  const header = names.length > 1 ? names.flatMap((one) => [one, `${one}_sd`]) : [names[0], 'sd'];
  const rows = tables[0].map((row, at) => [
    ...row.slice(0, 3),
    ...tables.flatMap((table) => [table[at][3], table[at][5]]),
  ]);
  return importFile({
    file: { name, bytes: Buffer.from([['x', 'y', 'z', ...header], ...rows].join('\n')) },
    kind: 'survey',
    choices: {
      crs,
      lengthUnit: 'm',
      ...(field && { field: Object.values(field) }),
      ...(names.length > 1 && { axes: 'END' }),
    },
  });
}

const COLUMNS = ['x', 'y', 'z', 'observed', 'predicted', 'sd'];

/**
 * Each run has `mesh`, `values` and `readings`, and may have `name`, `settings`, `summary`, `holes`, `units`, `steps` and
 * `interpretation`. With `properties` and `files`, as in `jointBoxes`, it has those in place of density and gravity.
 */
export async function makeProject(path, runs, { crs = null, documents = [] } = {}) {
  const project = ProjectFile.open(path, { create: true });
  for (const { mesh, values, readings, name, holes, steps, surveyName = 'survey.csv', ...run } of runs) {
    const files = run.files ?? [{ name: surveyName, components: { gz: readings } }];
    const imported = await Promise.all(files.map((file) => importSurvey(file, crs)));
    const settings = readSettings({ method: 'compact', ...run.settings });
    const surveys = files.flatMap(({ components, ...facts }, file) =>
      Object.entries(components).map(([component, rows], _, all) => ({
        ...{ placement: 'ground', ...facts, file, component },
        ...(all.length > 1 && { name: `${facts.name} (${component})` }),
        columns: Object.fromEntries(COLUMNS.map((key, at) => [key, Float64Array.from(rows, (row) => row[at])])),
      })),
    );
    const properties = run.properties ?? [
      { name: 'density', unit: 'g/cm³', values: Float32Array.from(values, (value) => value ?? NaN) },
    ];
    const { result, arrays } = packProduct({ settings, mesh, properties, surveys, units: run.units });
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
      const inputs = imported.map((one, file) => {
        const [{ name }, data] = [files[file], { ...one.data, steps }];
        return { id: project.inputs.add(set, name, data, one.arrays), name, data };
      });
      const id = project.runs.add(inputs, settings);
      const interpretation = run.interpretation && JSON.stringify({ cutOffs: {}, notes: [], ...run.interpretation });
      set('runs', id, { name, interpretation });
      project.runs.finish(id, { ...result, holes }, summary, arrays);
    });
  }
  for (const { kind, name, data, files = {} } of documents) {
    const { hashes, arrays } = packFiles(files);
    project.edit('Add a document', (set) => project.documents.add(set, kind, { name, data, files: hashes }, arrays));
  }
  project.close();
}
