import { writeNumberCsv } from '#main/formats/export/csv';
import { bodyDocument } from '#main/workflows/depths/documents';
import { jsonFile } from '#main/workflows/run/run-files';
import type { Command } from '../flags/arguments';
import { toolCommand } from './tool-command';

export const fitBodyCommand: Command = {
  ...toolCommand('fit-body', {
    names: /^(predicted\.csv|body\.obj|start\.(json|obj)|hole-(collars|deviations)\.csv)$/,
    async files({ fitted }, setup, crs) {
      const { holeFiles, regionOf, solidFile, sourceOf } = await import('#main/workflows/depths/export');
      const { record, readings } = fitted!;
      const name = `Fitted ${record.body.shape}`;
      const { region, bytes } = regionOf(record, setup, sourceOf(name, crs), false);
      return {
        'predicted.csv': writeNumberCsv(readings),
        'body.obj': solidFile(record, sourceOf(name, crs), 'obj'),
        'start.obj': bytes,
        'start.json': jsonFile({ constraints: [{ name, file: 'start.obj', ...region }] }),
        ...holeFiles(record),
      };
    },
    record: async (project, requests, { fitted }) =>
      (await import('./finding-in-project')).recordFinding(project, requests, bodyDocument(fitted!)),
  }),
  mainFlags: ['shape', 'crop', 'out', 'project', 'json', 'field', 'magnetization', 'bounds', 'topography', 'clearance'],
  examples: [
    'fit-body tmi.csv --shape plate --field 52000,-53,6.5 --clearance 80 --out plate',
    'invert tmi.csv --settings plate/start.json --out model',
  ],
};
