import type { DocumentData } from '#main/contract/documents';
import { PROPERTY_NAMES } from '#main/contract/quantities';
import type { DocumentItem, RunItem } from '#main/contract/records';
import { call } from '#window/state/calls';
import { display, lowerTab, maximized, setDisplay, type Display, type ViewName } from '#window/state/display';
import { pickedPoint, type SpacePoint } from '#window/state/overlays';
import { select, selectedDocument, shownRun } from '#window/state/selection';
import { inform, project } from '#window/state/state';
import { pngOf, type PrintableView } from './pictures';

type Saved = Partial<Display> & {
  picked?: SpacePoint;
  model?: number;
  maximized?: typeof maximized.value;
  cutOffs?: RunItem['interpretation']['cutOffs'];
};

export async function saveView(name: string, view: ViewName, picture: PrintableView, cutOff?: string): Promise<void> {
  const model = selectedDocument.value?.kind === 'model' ? selectedDocument.value.id : undefined;
  const cutOffs = model ? undefined : shownRun.value?.interpretation.cutOffs;
  const saved: Saved = { ...display, picked: pickedPoint.value, model, maximized: maximized.value, cutOffs };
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

/** A run's cut-offs also set its bodies, exports and report, so opening a view only offers to change them. */
function offerCutOffs(view: string, cutOffs: NonNullable<Saved['cutOffs']>, sentence = ''): void {
  const run = shownRun.value!;
  if (PROPERTY_NAMES.every((name) => String(cutOffs[name] ?? []) === String(run.interpretation.cutOffs[name] ?? [])))
    return;
  inform(`${view} was saved at another cut-off. ${sentence}`, {
    label: 'Use that cut-off',
    run: () => call('run.interpret', { run: run.id, label: 'Change the cut-off', change: { cutOffs } }),
  });
}

export function restoreView({ name, data }: DocumentItem): void {
  const { view, run, cutOff, display: saved } = data as DocumentData<'view'>;
  const { picked, model, maximized: filling, cutOffs, ...settings } = saved as Saved;
  if (model && project.value?.documents.some(({ id }) => id === model)) select({ type: 'document', id: model });
  else if (run) select({ type: 'run', id: run });
  setDisplay(settings);
  [pickedPoint.value, maximized.value] = [picked, filling];
  if (cutOffs && run === shownRun.value?.id) offerCutOffs(name, cutOffs, cutOff);
  if (view === 'section') lowerTab.value = 'Section';
}
