// Which run a report is of, and what it could hold.
import type { DocumentItem, RunItem } from './records';
import { REPORT_LAYOUT, SECTION_KEYS, type ReportLayout } from './report-layout';

export interface Choice<K> {
  readonly key: K;
  readonly on: boolean;
}

/** The user's choices that still apply, in their order, and then whatever has come since. */
function arranged<K>(available: readonly Choice<K>[], chosen: readonly Choice<K>[]): Choice<K>[] {
  const has = (list: readonly Choice<K>[], { key }: Choice<K>) => list.some((choice) => choice.key === key);
  return [...chosen.filter((one) => has(available, one)), ...available.filter((one) => !has(chosen, one))];
}

/** All that a report of a run could hold. A view of some other run starts switched off. */
export function choicesOf(layout: ReportLayout, documents: readonly DocumentItem[], run?: number) {
  const offered = (kind: DocumentItem['kind']) =>
    documents
      .filter((document) => document.kind === kind)
      .map(({ id, data }) => ({ key: id, on: ((data as { run?: number | null }).run ?? run) === run }));
  return {
    sections: arranged(
      SECTION_KEYS.map((key) => ({ key, on: true })),
      layout.sections,
    ),
    views: arranged(offered('view'), layout.views),
    lines: arranged(offered('section'), layout.lines),
  };
}

/** A project has one report. */
export function reportOf(documents: readonly DocumentItem[]): { document?: DocumentItem; layout: ReportLayout } {
  const document = documents.find(({ kind }) => kind === 'report');
  return { document, layout: REPORT_LAYOUT.parse(document?.data ?? {}) };
}

/** The run that a report is of, unless its layout names one: the preferred one, else the latest of real data. */
export function defaultRunOf(runs: readonly RunItem[]): RunItem | undefined {
  const finished = runs.filter(({ status }) => status === 'done');
  const isReal = ({ inputs }: RunItem) => !inputs.some(({ simulated }) => simulated);
  return finished.find(({ preferred }) => preferred) ?? finished.findLast(isReal) ?? finished.at(-1);
}
