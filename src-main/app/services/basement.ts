// Depth to basement: its form, its control, and its use as a constraint of a 3-D run.
import { InputError } from '#engine/base/input-error';
import type { Handlers } from '#main/contract/contract';
import { BASEMENT_FIELDS } from '#main/workflows/basement/settings';
import { nextBasementRun, setDraft, useInput } from './draft';
import { addInput, addToNextRun, workingCrs } from './imports';
import { findInput } from './items';
import { storedRun } from './results';
import type { Session } from './session';

export function basementHandlers(session: Session) {
  return {
    'basement.update'({ isSought, settings = {} }) {
      const { project } = session;
      const { draft } = project;
      const field = BASEMENT_FIELDS.find(({ key }) => key in settings);
      const label = field ? `Change ${field.label.toLowerCase()}` : 'Choose what to invert for';
      const changes = { seeksBasement: isSought ?? draft.seeksBasement, basement: { ...draft.basement, ...settings } };
      project.edit(label, (set) => setDraft(set, { ...draft, ...changes }));
    },

    'basement.forecast': () => session.fileWorker.run('forecastBasement', nextBasementRun(session.project)),

    async 'basement.constrain'({ run: id }) {
      const { project } = session;
      const run = storedRun(project, id);
      if (!run.result.basement) throw new InputError(`${run.name} is not a run for depth to basement.`);
      const regions = await session.fileWorker.run('coverRegions', { run, workingCrs: workingCrs(session) });
      return project.edit(`Use ${run.name} as a constraint`, (set) => {
        // The fill of another run would stay fixed wherever it is the deeper.
        const former = project.inputs.list().filter(({ data }) => data.isCover);
        const inputs = project.draft.inputs.filter((input) => !former.some((one) => one.id === input));
        setDraft(set, { ...project.draft, inputs, seeksBasement: false });
        return regions.map(({ name, data, arrays }) => {
          const added = addInput(project, set, { data: { ...data, isCover: true }, arrays }, name);
          useInput(project, set, added, 'region');
          return added;
        });
      });
    },

    async 'control.draw'({ role, name, points }) {
      const made = await session.fileWorker.run('makeInput', {
        kind: 'control',
        name,
        control: { role },
        drawn: points,
      });
      return addToNextRun(session, `Draw ${name}`, made, name, name);
    },

    'control.setContrast'({ id, contrast }) {
      const { project } = session;
      const { name, data } = findInput(project, id);
      if (data.control?.role !== 'layer') throw new InputError(`That cannot be done to ${name}.`);
      const control = { ...data.control, contrast };
      project.edit(`Change ${name}`, (set) => project.inputs.replace(set, id, { ...data, control }));
    },
  } satisfies Partial<Handlers>;
}
