// Drill holes, regions, constraint models and files of control, and the blind test of a hole.
import { InputError } from '#engine/base/input-error';
import { cellCount } from '#engine/geometry/mesh';
import { isConstraint } from '#main/contract/constraints';
import type { Handlers } from '#main/contract/contract';
import { testableHoles } from '#main/contract/hole-tests';
import type { InputKind } from '#main/contract/imports';
import type { PackedArrays } from '#main/contract/packed-array';
import type { InputData, RunInput } from '#main/contract/records';
import { baseName } from '#main/formats/archive';
import type { SourceFile } from '#main/formats/source';
import type { InputRequest } from '#main/workflows/import/make-input';
import { nextRun, nextRunIfAny, runRequest, setDraft } from './draft';
import { addToNextRun, originalsOf, workingCrs } from './imports';
import { findInput, findRepeatableRun } from './items';
import type { Session } from './session';

const isNotConstraint = ({ data }: RunInput) => !isConstraint(data.kind);

export function constraintHandlers(session: Session) {
  let staged: { file: SourceFile; input?: number } | undefined;
  let blindTest: AbortController | undefined;

  const stagedFile = () => {
    if (!staged) throw new InputError('Choose a file to import first.');
    return { file: staged.file, workingCrs: workingCrs(session, staged.input) };
  };

  function inputOf(id: number, kind: InputKind) {
    const input = findInput(session.project, id);
    if (input.data.kind !== kind) throw new InputError(`That cannot be done to ${input.name}.`);
    return input;
  }

  const change = (label: string, id: number, data: InputData, arrays?: PackedArrays) =>
    session.project.edit(label, (set) => session.project.inputs.replace(set, id, data, arrays));

  async function add(request: InputRequest): Promise<number> {
    const made = await session.fileWorker.run('makeInput', request);
    return addToNextRun(session, `Add ${request.name}`, made, request.name, request.name);
  }

  return {
    'files.recognize': ({ files }) => session.fileWorker.run('recognizeFiles', files),

    async 'files.stage'(source) {
      if ('files' in source) staged = { file: { ...source.files[0], companions: source.files.slice(1) } };
      else
        staged = {
          ...source,
          file: await session.fileWorker.run('originals', { file: originalsOf(session.project, source.input) }),
        };
    },

    'holes.preview': ({ choices }) =>
      session.fileWorker.run('previewHoles', { ...stagedFile(), choices, run: nextRunIfAny(session, isNotConstraint) }),

    async 'holes.accept'({ choices, name = 'Drill holes', replace }) {
      const request = { kind: 'holes' as const, name, choices, ...stagedFile() };
      if (replace === undefined) return add(request);
      // Holes that are imported again constrain the run as before.
      const before = inputOf(replace, 'holes');
      const { data, arrays } = await session.fileWorker.run('makeInput', { ...request, use: before.data.holes!.use });
      change(`Replace ${before.name}`, replace, data, arrays);
      return replace;
    },

    'holes.use'({ id, use, label }) {
      const { data } = inputOf(id, 'holes');
      change(label, id, { ...data, holes: { ...data.holes!, use: { ...data.holes!.use, ...use } } });
    },

    'holes.traces'({ id }) {
      const holes = inputOf(id, 'holes');
      const arrays = session.project.arraysOf([holes]);
      return session.fileWorker.run('holeTraces', {
        ...nextRunIfAny(session, ({ data }) => data.kind === 'survey'),
        holes,
        arrays,
      });
    },

    async 'holes.blindTest'({ run, hole }) {
      const { signal } = (blindTest = new AbortController());
      await blindTestRun(session, run, hole, signal).catch((error: unknown) => {
        if (!signal.aborted) throw error;
      });
    },
    'holes.stopBlindTest': () => blindTest?.abort(),

    'control.preview': ({ role, choices }) =>
      session.fileWorker.run('previewControl', { ...stagedFile(), control: { role, read: choices } }),

    async 'control.accept'({ role, choices, contrast, replace }) {
      if (role === 'layer' && contrast === undefined) throw new InputError('Give the layer’s contrast.');
      const source = stagedFile();
      const control = { role, read: choices, contrast: role === 'layer' ? contrast : undefined };
      const request = { kind: 'control' as const, name: baseName(source.file.name), control, ...source };
      if (replace === undefined) return add(request);
      const { data, arrays } = await session.fileWorker.run('makeInput', {
        ...request,
        workingCrs: workingCrs(session, replace),
      });
      change(`Replace ${inputOf(replace, 'control').name}`, replace, data, arrays);
      return replace;
    },

    'surface.preview': ({ choices }) => session.fileWorker.run('previewSurface', { ...stagedFile(), choices }),

    'region.add': ({ name, shape, effect, choices }) =>
      add({ kind: 'region', name, region: { shape, effect }, ...(choices && { ...stagedFile(), choices }) }),

    'region.update'({ id, shape, effect }) {
      const { name, data } = inputOf(id, 'region');
      // Only a surface that was imported as closed is known to have an inside.
      const kindOf = (one: typeof shape) => (one.type === 'surface' && one.side === 'inside' ? 'solid' : one.type);
      if (kindOf(shape) !== kindOf(data.region!.shape))
        throw new InputError(`${name} cannot become another kind of shape. Add a new region.`);
      change(`Change ${name}`, id, { ...data, region: { shape, effect } });
    },

    'model.use'({ id, role, property, mesh }) {
      const { name, data } = inputOf(id, 'constraint');
      const chosen = mesh ? inputOf(mesh, 'mesh') : undefined;
      if (chosen && cellCount(chosen.data.mesh!) !== data.inspection.count)
        throw new InputError(`${name} does not have one value for each cell of ${chosen.name}.`);
      change(`Change ${name}`, id, {
        ...data,
        role: role ?? data.role,
        property: property ?? data.property,
        madeFor: mesh === undefined ? data.madeFor : chosen?.data.mesh,
      });
    },

    'constraints.arrange'({ order, used, label }) {
      const { project } = session;
      const inputs = [
        ...project.draft.inputs.filter((id) => !order.includes(id)),
        ...new Set(order.filter((id) => used.includes(id))),
      ];
      project.edit(label, (set) => setDraft(set, { ...project.draft, inputs, order }));
    },

    'constraints.view': (wanted) => session.fileWorker.run('viewConstraints', { ...nextRun(session), ...wanted }),
  } satisfies Partial<Handlers>;
}

/** Tests one hole of a finished run, with the run's own copies of its inputs and the choices that it made. */
export async function blindTestRun(session: Session, id: number, hole: number, signal?: AbortSignal): Promise<void> {
  const { project } = session;
  const { name, inputs } = findRepeatableRun(project, id);
  const resultOf = () => project.runs.body(id).result;
  if (!testableHoles(resultOf()?.holes).includes(hole)) throw new InputError(`That hole did not constrain ${name}.`);
  const request = { ...runRequest(project, inputs, resultOf()!.settings), hole };
  const blind = await session.solverWorker.run('blindTest', request, { signal });
  if (!session.path || session.project !== project || !project.runs.head(id)) return;
  project.write(() =>
    project.runs.setHoles(
      id,
      resultOf()!.holes!.map((one, place) => (place === hole ? { ...one, blind } : one)),
    ),
  );
}
