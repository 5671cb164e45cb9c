// Files for the user to keep: exports, planned holes and the report.
import { InputError } from '#engine/base/input-error';
import { projectName } from '#main/app/store/project-file';
import type { Handlers } from '#main/contract/contract';
import type { ExportOptions } from '#main/contract/run-outputs';
import { formOf } from '#main/contract/export-formats';
import type { RunResult } from '#main/contract/records';
import { printWithContents } from '#main/workflows/report/contents';
import { safeFileName } from './file-names';
import { reportRequest } from './report-request';
import { storedRun } from './results';
import type { Session } from './session';

function suffixFor({ format, what, property, elevation }: ExportOptions): string {
  if (what === 'basement' || what === 'contours') return ` ${what}${property ? ` ${safeFileName(property)}` : ''}`;
  if (what !== 'model') return ` ${what}`;
  if (formOf(format, what) !== 'grid') return '';
  return elevation === undefined ? ' through the peak' : ` at ${elevation} m`;
}

/** So that the files of a run's properties and surveys do not take one name. */
function partFor({ property, survey }: ExportOptions, { properties, surveys }: RunResult): string {
  const component = surveys[Number(survey) - 1]?.component;
  if (component && surveys.length > 1) return ` survey ${Number(survey)} ${component}`;
  return properties.length > 1 && properties.some(({ name }) => name === property) ? ` ${safeFileName(property!)}` : '';
}

export function exportHandlers(session: Session) {
  return {
    'drilling.export'({ run: id, ...options }) {
      const run = storedRun(session.project, id);
      const stem = safeFileName(`${run.project} planned holes`);
      return session.fileWorker.run('exportHoles', { ...options, run, stem });
    },

    'export.make'({ run: id, ...options }) {
      const run = storedRun(session.project, id);
      const stem = `${safeFileName(`${run.project} ${run.name}`)}${partFor(options, run.result)}${suffixFor(options)}`;
      return session.fileWorker.run('export', { run, options, stem });
    },

    async 'report.make'({ format }) {
      const { printPdf } = session.host;
      if (format === 'pdf' && !printPdf)
        throw new InputError('This host cannot print. Save the report as HTML or .docx.');
      const request = reportRequest(session.project);
      const { bytes, warnings } = await session.fileWorker.run('report', {
        ...request,
        format: format === 'pdf' ? 'html' : format,
      });
      return {
        name: `${safeFileName(request.layout.title || projectName(session.project.path))}.${format}`,
        bytes: format === 'pdf' ? await printWithContents(bytes, printPdf!) : bytes,
        notes: [],
        warnings,
      };
    },
  } satisfies Partial<Handlers>;
}
