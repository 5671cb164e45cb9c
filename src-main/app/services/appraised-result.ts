import type { ProjectFile } from '#main/app/store/project-file';
import type { RunHead } from '#main/app/store/runs';
import type { CellProperty, RunResult } from '#main/contract/records';
import type { Finding } from '#main/contract/trust';

/** Of these, a later one replaces an earlier. Tests of the same thing do too. */
const subjectOf = (finding: Finding) =>
  JSON.stringify([
    finding.kind,
    finding.about,
    finding.kind === 'body-test' ? [finding.body.anchor, finding.cutOff] : finding.kind === 'recovery' && finding.given,
  ]);

export const finishedAppraisals = (project: ProjectFile, id: number) =>
  project.runs.list().filter(({ appraises, status }) => appraises === id && status === 'done');

/** A run's result, with what its appraisals have found, and its planned holes. */
export function appraisedResult(project: ProjectFile, { id, interpretation }: RunHead, result: RunResult): RunResult {
  const latest = new Map<string, { finding: Finding; source: RunResult }>();
  for (const run of [id, ...finishedAppraisals(project, id).map((appraisal) => appraisal.id)]) {
    const source = run === id ? result : project.runs.body(run).result!;
    for (const finding of source.trust?.findings ?? [])
      latest.set(subjectOf(finding), { finding: { ...finding, run }, source });
  }
  const { holes = [] } = interpretation;
  if (latest.size === 0 && holes.length === 0) return result;

  const own = result.trust?.findings.flatMap(({ maps }) => Object.values(maps)) ?? [];
  const properties: CellProperty[] = result.properties.filter(({ name }) => !own.includes(name));
  const attachments: Record<string, string> = {};
  const findings = [...latest.values()].map(({ finding, source }) => {
    for (const { key } of 'models' in finding ? finding.models : []) attachments[key] = source.attachments![key];
    const maps = Object.entries(finding.maps).map(([key, name]) => {
      const property = source.properties.find((candidate) => candidate.name === name)!;
      const earlier = properties.filter((other) => other.name.replace(/-\d+$/, '') === name).length;
      const title = `${property.title} (${earlier + 1})`;
      properties.push(earlier > 0 ? { ...property, name: `${name}-${finding.run}`, title } : property);
      return [key, properties.at(-1)!.name];
    });
    return { ...finding, maps: Object.fromEntries(maps) };
  });
  return { ...result, properties, attachments, trust: { findings, plannedHoles: holes } };
}
