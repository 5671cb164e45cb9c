// Apart from the schemas, so that a command which only inverts need not load them.
import type { BodyNote } from './delivery';
import type { DocumentData } from './documents';
import type { DocumentItem } from './records';

/** A run's notes on its bodies, and the document that holds them if there is one yet. */
export function bodyNotesOf(documents: readonly DocumentItem[], run: number): { id?: number; notes: BodyNote[] } {
  const all = documents.flatMap(({ id, kind, data }) =>
    kind === 'bodies' ? { id, ...(data as DocumentData<'bodies'>) } : [],
  );
  return all.find((document) => document.run === run) ?? { notes: [] };
}
