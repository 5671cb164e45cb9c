// Documents that no run depends on: sections, views, the report, map layers and other programs' models.
import { numericHashes } from '#main/app/store/runs';
import { propertiesSensed } from '#main/contract/cell-properties';
import type { Handlers } from '#main/contract/contract';
import { DOCUMENT_DATA, type DocumentData } from '#main/contract/documents';
import { validated } from '#main/contract/schema-errors';
import { draftInputs } from './draft';
import { workingCrs } from './imports';
import { findDocument } from './items';
import type { Session } from './session';
import { expandSweep } from './sweep';

export function documentHandlers(session: Session) {
  return {
    async 'document.save'({ id, kind, name, data, files: given }) {
      const checked = validated<unknown>(DOCUMENT_DATA[kind], data, name);
      const { project } = session;
      const packed = given && (await session.fileWorker.run('packFiles', given));
      const earlier = id === undefined ? undefined : findDocument(project, id, kind);
      const content = { name, data: checked, files: packed?.hashes ?? earlier?.files ?? {} };
      return project.edit(`${earlier ? 'Change' : 'Add'} ${name}`, (set) => {
        if (!earlier) return project.documents.add(set, kind, content, packed?.arrays);
        project.documents.replace(set, earlier.id, content, packed?.arrays);
        return earlier.id;
      });
    },

    async 'layer.import'({ files }) {
      const { project } = session;
      const layers = await session.fileWorker.run('importLayers', { files, workingCrs: workingCrs(session) });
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
      const { name, data, hashes, arrays } = await session.fileWorker.run('importModel', {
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
      const { fit, surveys, hashes, arrays } = await session.fileWorker.run('forwardOtherModel', {
        name,
        mesh: model.mesh,
        values: files.values,
        property: model.property ?? 'density',
        inputs,
        settings: expandSweep(project.draft.settings)[0].settings,
        arrays: project.arrays.getAll([files.values, ...numericHashes(inputs)]),
      });
      const content = { name, data: { ...model, fit, surveys }, files: { ...files, ...hashes } };
      project.edit(`Forward model ${name}`, (set) => project.documents.replace(set, id, content, arrays));
    },
  } satisfies Partial<Handlers>;
}
