import { SETTING_FIELDS } from '#engine/run/settings';
import { numberText } from '#main/figures/number-text';
import { BASEMENT_FIELDS } from '#main/workflows/basement/settings';
import { facts, paragraph, textColumn, type Block } from '../blocks';
import type { ReportInputs } from '../context';
import { dateText, valueText } from '../wording';

export function recordSection({ run, checksums, version }: ReportInputs): Block[] {
  const { summary, result, inputs } = run;
  const settings = [...BASEMENT_FIELDS, ...SETTING_FIELDS].flatMap((field) => {
    const value = { ...result.settings, ...result.settings.basement }[field.key] ?? null;
    return value === null ? [] : [[field.label, valueText(field, value), `"${field.key}": ${JSON.stringify(value)}`]];
  });
  const surveys = inputs.filter(({ data }) => data.kind === 'survey').length;
  const settingsTable: Block = {
    type: 'table',
    caption: 'Inversion settings. The last column gives each as it is written in a settings file.',
    columns: [textColumn('Setting', 1), textColumn('Value', 1), textColumn('In a settings file', 1.2)],
    rows: settings,
  };
  return [
    paragraph(
      `The project file holds a copy of every input, and “Repeat exactly” on ${run.name} reproduces this model, in the release that made it. To reproduce it without the project, import the files below, ${surveys > 1 ? 'prepare them' : 'prepare the survey'} as this report describes, and use these settings with the same version.`,
    ),
    facts({
      Project: run.project,
      Run: `${run.name}, made on ${dateText(new Date(run.createdAt))}`,
      'Note on the run': run.note,
      'Inverted by': `Plumbline ${summary.version}, in ${numberText(summary.seconds, 2)} s`,
      'Reported by': `Plumbline ${version}`,
    }),
    {
      type: 'table',
      caption: 'Checksums of the input files, as they were imported.',
      columns: [textColumn('File', 1), textColumn('SHA-256', 2.3)],
      rows: checksums.map(({ file, sha256 }) => [file, sha256]),
    },
    settings.length > 0 ? settingsTable : paragraph('Every setting was automatic.'),
  ];
}
