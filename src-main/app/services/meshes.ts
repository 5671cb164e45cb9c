import { cellCount } from '#engine/geometry/mesh';
import { withinLimits } from '#engine/geometry/mesh-edit';
import { isConstraint } from '#main/contract/constraints';
import type { Handlers } from '#main/contract/contract';
import type { InputData } from '#main/contract/records';
import { inspectMesh } from '#main/formats/meshes/inspect';
import { draftInputs, nextRun, setDraft, useInput } from './draft';
import { addInput } from './imports';
import type { Session } from './session';

export function meshHandlers(session: Session) {
  return {
    /** An imported mesh stays as its file has it: the first edit makes a new one. */
    'mesh.save'({ mesh, from, label }) {
      const { project } = session;
      const data: InputData = {
        kind: 'mesh',
        fileName: '',
        mesh: withinLimits(mesh),
        inspection: inspectMesh(mesh, 'edited'),
        arrays: {},
      };
      const current = draftInputs(project).find((input) => input.data.kind === 'mesh');
      project.edit(label, (set) => {
        for (const { id, data: model } of project.inputs.list()) {
          if (model.kind === 'constraint' && !model.madeFor && model.inspection.count === cellCount(from))
            project.inputs.replace(set, id, { ...model, madeFor: from });
        }
        if (current?.data.fileName === '') return project.inputs.replace(set, current.id, data);
        useInput(project, set, addInput(project, set, { data, arrays: {} }, 'Edited mesh'), 'mesh');
        // These settings only guide the automatic design, which the edited mesh replaces.
        const { cellSize, depth, ...settings } = project.draft.settings;
        setDraft(set, { ...project.draft, settings });
      });
    },

    'mesh.review': () =>
      session.fileWorker.run(
        'reviewMesh',
        nextRun(session, ({ data }) => !isConstraint(data.kind)),
      ),

    'mesh.liftStations'() {
      const { project } = session;
      const lift = { type: 'drape', height: 0, buriedOnly: true };
      project.edit('Lift stations onto the terrain', (set) => {
        for (const { id, data } of draftInputs(project))
          if (data.kind === 'survey')
            project.inputs.replace(set, id, { ...data, steps: [...(data.steps ?? []), lift] });
      });
    },
  } satisfies Partial<Handlers>;
}
