import { listRuns } from '#main/app/services/project-state';
import { ProjectFile } from '#main/app/store/project-file';
import { numberText } from '#main/figures/number-text';
import { JSON_FLAG, type Command } from '../flags/arguments';
import { print, printJson } from '../output';

export const runsCommand: Command = {
  usage: 'runs PROJECT [--json]',
  summary: "Lists a project's runs, each with its appraisals. It can be open elsewhere.",
  operands: [1, 1],
  flags: [JSON_FLAG],
  run({ operands, flags }) {
    const all = ProjectFile.read(operands[0], (project, hasWriter) => listRuns(project, () => hasWriter));
    const runs = all.filter(({ appraises }) => !appraises);
    const appraisalsOf = (run: number) =>
      all
        .filter(({ appraises }) => appraises === run)
        .map(({ id, name, status, failure }) => ({ id, name, status, failure }));
    const rows = runs.map(
      ({ summary, changedInputs, id, name, status, preferred, note, createdAt, settings, inputs, failure }) => ({
        id,
        name,
        status,
        method: summary?.method ?? (settings.basement ? 'basement' : settings.method),
        chiSquared: summary?.chiSquared ?? null,
        target: summary?.target ?? null,
        converged: summary?.converged ?? null,
        iterations: summary?.iterations ?? null,
        seconds: summary?.seconds ?? null,
        outOfDate: changedInputs.length > 0,
        ...{ preferred, note, createdAt, settings, inputs, failure },
        appraisals: appraisalsOf(id),
      }),
    );
    if ('json' in flags) return printJson(rows);
    const line = (...cells: (string | number)[]) =>
      print(cells.map((cell, i) => String(cell).padEnd([4, 12, 13, 11, 9, 0][i])).join(' '));
    line('id', 'status', 'method', 'χ²/target', 'seconds', 'name');
    for (const { id, status, method, chiSquared, target, seconds, name, ...run } of rows) {
      const remarks = [
        run.converged === false && 'not converged',
        run.preferred && 'preferred',
        run.inputs.some(({ simulated }) => simulated) && 'simulated',
        run.outOfDate && 'out of date',
        run.failure,
      ].filter(Boolean);
      const misfit = chiSquared === null ? '' : numberText(chiSquared / target!, 3);
      line(
        id,
        status,
        method ?? '',
        misfit,
        seconds === null ? '' : numberText(seconds, 2),
        remarks.length > 0 ? `${name} (${remarks.join('; ')})` : name,
      );
      for (const one of run.appraisals)
        line(one.id, one.status, '', '', '', `  ${one.name}${one.failure ? ` (${one.failure})` : ''}`);
    }
  },
};
