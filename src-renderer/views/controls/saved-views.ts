import type { DocumentData } from '#main/contract/documents';
import type { DocumentItem } from '#main/contract/records';
import { call } from '#window/state/calls';
import { display, lowerTab, maximized, setDisplay, type Display, type ViewName } from '#window/state/display';
import { pickedPoint, type SpacePoint } from '#window/state/overlays';
import { select, selectedDocument, shownRun } from '#window/state/selection';
import { project } from '#window/state/state';
import { pngOf, type PrintableView } from './pictures';

type Saved = Partial<Display> & { picked?: SpacePoint; model?: number; maximized?: typeof maximized.value };

export async function saveView(name: string, view: ViewName, picture: PrintableView, cutOff?: string): Promise<void> {
  const model = selectedDocument.value?.kind === 'model' ? selectedDocument.value.id : undefined;
  const saved: Saved = { ...display, picked: pickedPoint.value, model, maximized: maximized.value };
  const data = {
    view,
    run: model ? null : (shownRun.value?.id ?? null),
    caption: picture.title,
    cutOff,
    display: JSON.parse(JSON.stringify(saved)) as Saved,
  };
  await call('document.save', {
    kind: 'view',
    name,
    data,
    files: { image: new Uint8Array(await (await pngOf(picture)).arrayBuffer()) },
  });
}

export function restoreView({ data }: DocumentItem): void {
  const { view, run, display: saved } = data as DocumentData<'view'>;
  const { picked, model, maximized: filling, ...settings } = saved as Saved;
  if (model && project.value?.documents.some(({ id }) => id === model)) select({ type: 'document', id: model });
  else if (run) select({ type: 'run', id: run });
  setDisplay(settings);
  [pickedPoint.value, maximized.value] = [picked, filling];
  if (view === 'section') lowerTab.value = 'Section';
}
