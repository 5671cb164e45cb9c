import { call } from './calls';
import { contentsOf } from './files';
import { select } from './selection';
import { project, whileBusy } from './state';

export async function importLayers(files: readonly File[]): Promise<void> {
  const [id] = await whileBusy(`Reading ${files[0].name}`, async () =>
    call('layer.import', { files: await contentsOf(files) }),
  );
  select({ type: 'document', id });
}

export const forwardModel = (id: number) => whileBusy('Forward modelling', () => call('model.forward', { id }));

export async function importModel(files: readonly File[]): Promise<void> {
  const id = await whileBusy(`Reading ${files[0].name}`, async () =>
    call('model.import', { files: await contentsOf(files) }),
  );
  select({ type: 'document', id });
  const { inputs, draft } = project.value!;
  if (inputs.some((input) => input.data.kind === 'survey' && draft.inputs.includes(input.id))) await forwardModel(id);
}
