import { numericHashes } from '#main/app/store/runs';
import { propertiesSensed } from '#main/contract/cell-properties';
import type { Handlers } from '#main/contract/contract';
import type { DocumentData } from '#main/contract/documents';
import { draftInputs } from './draft';
import { workingCrs } from './imports';
import { findDocument } from './items';
import type { Session } from './session';
import { expandSweep } from './sweep';

export function layerHandlers(session: Session) {
  return {
    async 'layer.import'({ files }) {
      const { project } = session;
      const layers = await session.fileLane.run('importLayers', { files, workingCrs: workingCrs(session) });
      return project.edit(`Import ${layers.map(({ name }) => name).join(', ')}`, (set) =>
        layers.map(({ name, data, hashes, arrays }) =>
          project.documents.add(set, 'layer', { name, data, files: hashes }, arrays),
        ),
      );
    },

    async 'model.import'({ files }) {
      const { project } = session;
      const meshes = [
        ...project.inputs.list().map(({ data }) => data.mesh),
        ...project.runs.list().map(({ id }) => project.runs.body(id).mesh),
      ];
      const { name, data, hashes, arrays } = await session.fileLane.run('importModel', {
        files,
        meshes: meshes.flatMap((mesh) => mesh ?? []),
        likely: String(propertiesSensed(project.inputs.list())) === 'susceptibility' ? 'susceptibility' : 'density',
      });
      return project.edit(`Import ${name}`, (set) =>
        project.documents.add(set, 'model', { name, data, files: hashes }, arrays),
      );
    },

    async 'model.forward'({ id }) {
      const { project } = session;
      const { name, data, files } = findDocument(project, id, 'model');
      const model = data as DocumentData<'model'>;
      const inputs = draftInputs(project);
      const { fit, surveys, hashes, arrays } = await session.fileLane.run('forwardOtherModel', {
        name,
        mesh: model.mesh,
        values: files.values,
        property: model.property ?? 'density',
        inputs,
        settings: expandSweep(project.draft.settings)[0].settings,
        arrays: project.arrays.getAll([files.values, ...numericHashes(inputs)]),
      });
      project.edit(`Forward model ${name}`, (set) =>
        project.documents.replace(
          set,
          id,
          { name, data: { ...model, fit, surveys }, files: { ...files, ...hashes } },
          arrays,
        ),
      );
    },
  } satisfies Partial<Handlers>;
}
