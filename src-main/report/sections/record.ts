import { numberText } from '../../figures/number-text';
import { facts, paragraph, subheading, textColumn, type Block } from '../blocks';
import type { Study } from '../study';
import { dateText } from '../wording';

export function recordSection({ run, checksums, version }: Study): Block[] {
  const { summary, result, inputs } = run;
  const set = Object.entries(result.settings).filter(([, value]) => value !== null);
  const surveys = inputs.filter(({ data }) => data.kind === 'survey').length;
  return [
    paragraph(
      `The project keeps its own copy of every input, and “Repeat exactly” on ${run.name} gives the same model. Without the project, import the files below, ${surveys > 1 ? 'prepare them' : 'prepare the survey'} as this report describes, and use these settings with the same version.`,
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
      columns: [textColumn('File', 1), textColumn('SHA-256', 3)],
      rows: checksums.map(({ file, sha256 }) => [file, sha256]),
    },
    subheading('Settings'),
    paragraph('Saved as a file, these can be given to plumbline invert with --settings.'),
    { type: 'code', text: `{\n${set.map(([key, value]) => `  "${key}": ${JSON.stringify(value)}`).join(',\n')}\n}` },
  ];
}
