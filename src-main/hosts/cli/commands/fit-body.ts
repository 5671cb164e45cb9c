import { readSettings } from '#engine/run/settings';
import type { FittedBody } from '#main/contract/depths';
import { writeNumberCsv } from '#main/formats/export/csv';
import { bodyDocument } from '#main/workflows/depths/documents';
import { withFullPaths, type RunSpec } from '#main/workflows/run-file/run-file';
import { jsonFile } from '#main/workflows/run/run-files';
import type { Command } from '../flags/arguments';
import { toolCommand } from './tool-command';

/** What places the readings and magnetizes the rock. Bounds are not among them, since they were the body's alone. */
const START_KEYS = [
  'field',
  'clearance',
  'elevation',
  'error',
  'gradientError',
  'magneticError',
  'regional',
  'magnetization',
  'demagnetization',
] as const;

/** The fit's surveys and settings, so that a run sees the body where and as the fit did. The crop was only for the fit. */
function startOf({ files, settings, placeOf }: RunSpec, { magnetization }: FittedBody) {
  const { surveys, simulated, table, topography, topographyTable, steps } = withFullPaths(files);
  const used = readSettings(settings, placeOf);
  return {
    ...{ surveys, simulated, table, topography, topographyTable },
    steps: steps?.filter(({ type }) => type !== 'crop'),
    ...Object.fromEntries(START_KEYS.flatMap((key) => (used[key] === null ? [] : [[key, used[key]]]))),
    // A remanent body's contrast is an effective susceptibility.
    ...(magnetization?.kind === 'remanent' && { magnetization: 'vector' }),
  };
}

export const fitBodyCommand: Command = {
  ...toolCommand('fit-body', {
    names: /^(predicted\.csv|body\.obj|start\.(json|obj)|hole-(collars|deviations)\.csv)$/,
    async files({ fitted }, setup, spec, crs) {
      const { holeFiles, regionOf, solidFile, sourceOf } = await import('#main/workflows/depths/export');
      const { record, readings } = fitted!;
      const name = `Fitted ${record.body.shape}`;
      const { region, bytes } = regionOf(record, setup, sourceOf(name, crs), false);
      return {
        'predicted.csv': writeNumberCsv(readings),
        'body.obj': solidFile(record, sourceOf(name, crs), 'obj'),
        'start.obj': bytes,
        'start.json': jsonFile({ ...startOf(spec, record), constraints: [{ name, file: 'start.obj', ...region }] }),
        ...holeFiles(record),
      };
    },
    record: async (project, requests, { fitted }) =>
      (await import('./finding-in-project')).recordFinding(project, requests, bodyDocument(fitted!)),
  }),
  mainFlags: ['shape', 'crop', 'out', 'project', 'json', 'field', 'magnetization', 'bounds', 'topography', 'clearance'],
  examples: [
    'fit-body tmi.csv --shape plate --field 52000,-53,6.5 --clearance 80 --out plate',
    'invert --settings plate/start.json --out model',
  ],
};
