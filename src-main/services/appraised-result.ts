import { appraisalsOf, drillPlanOf } from '../api/appraisals';
import type { CellProperty, RunResult } from '../api/records';
import type { Finding } from '../api/trust';
import type { ProjectFile } from '../store/project-file';

/** Of these, a later one replaces an earlier. Tests of the same thing do too. */
const subjectOf = (finding: Finding) =>
  JSON.stringify([
    finding.kind,
    finding.about,
    finding.kind === 'body-test' ? [finding.body.anchor, finding.cutOff] : finding.kind === 'recovery' && finding.given,
  ]);

/** A run's result, with what every appraisal of the same model has found, and the project's planned holes. */
export function appraisedResult(project: ProjectFile, id: number, result: RunResult): RunResult {
  const runs = project.runs.list();
  const latest = new Map<string, { finding: Finding; source: RunResult }>();
  for (const run of appraisalsOf(runs, project.runs.head(id))) {
    const source = run.id === id ? result : project.runs.body(run.id).result;
    if (source?.properties[0].values !== result.properties[0].values) continue;
    for (const finding of source.trust?.findings ?? []) {
      // A run's own findings stand.
      if (latest.get(subjectOf(finding))?.finding.run !== id)
        latest.set(subjectOf(finding), { finding: { ...finding, run: run.id }, source });
    }
  }
  const { holes } = drillPlanOf(project.documents.list());
  if (latest.size === 0 && holes.length === 0) return result;

  const own = result.trust?.findings.flatMap(({ maps }) => Object.values(maps)) ?? [];
  const properties: CellProperty[] = result.properties.filter(({ name }) => !own.includes(name));
  const attachments: Record<string, string> = {};
  const findings = [...latest.values()].map(({ finding, source }) => {
    for (const { key } of 'models' in finding ? finding.models : []) attachments[key] = source.attachments![key];
    const maps = Object.entries(finding.maps).map(([key, name]) => {
      const property = source.properties.find((candidate) => candidate.name === name)!;
      const isTaken = properties.some((other) => other.name === name);
      const title = `${property.title} (run ${finding.run})`;
      properties.push(isTaken ? { ...property, name: `${name}-${finding.run}`, title } : property);
      return [key, properties.at(-1)!.name];
    });
    return { ...finding, maps: Object.fromEntries(maps) };
  });
  return { ...result, properties, attachments, trust: { findings, plannedHoles: holes } };
}
