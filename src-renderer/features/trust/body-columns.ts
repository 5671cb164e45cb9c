import type { NamedBody } from '../../../src-main/api/delivery';
import type { RunItem } from '../../../src-main/api/records';

export interface BodyColumn {
  readonly title: string;
  readonly unit: string;
  text(body: NamedBody): string;
}

/** What a run's appraisal adds to the table of its bodies. */
export function useTrustColumns(_of: () => { run: RunItem; bodies: readonly NamedBody[] }): () => BodyColumn[] {
  return () => [];
}
