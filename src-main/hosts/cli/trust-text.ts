import type { Finding, TrustResult } from '#main/contract/trust';
import { accountOf, spreadText } from '#main/figures/trust-text';

function linesOf(finding: Finding): string[] {
  const { title, summary, facts, limits } = accountOf(finding);
  const bodies = finding.kind === 'ensemble' ? finding.bodies : [];
  return [
    `${title}${finding.about === 'density' ? '' : ` (${finding.about})`}`,
    ...[
      summary,
      ...Object.entries(facts).flatMap(([label, text]) => (text ? `${label}: ${text}` : [])),
      ...bodies.map(
        (body) =>
          `${body.name ?? 'Body'} at ${body.anchor.map(Math.round).join(',')}. ${spreadText(body, finding.about)}`,
      ),
      ...(limits ? [limits] : []),
    ].map((line) => `  ${line}`),
  ];
}

/** With plain spaces, so that a script can search it. */
export const plainText = (text: string) => text.replaceAll('\u00a0', ' ');

export const trustText = ({ findings }: TrustResult) => plainText(findings.flatMap(linesOf).join('\n'));
