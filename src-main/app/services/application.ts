import { InputError, messageOf } from '#engine/base/input-error';
import { SETTING_FIELDS } from '#engine/run/settings';
import { FILTERS } from '#engine/survey/field/filters';
import { STEP_TYPES } from '#engine/survey/steps';
import { CALLS, type CallName, type Handlers, type Reply } from '#main/contract/contract';
import { validated } from '#main/contract/schema-errors';
import { LIMITS } from '#main/formats/limits';
import { explainFileError } from '#main/runtime/errors';
import { VERSION } from '#main/runtime/installation';
import { BASEMENT_FIELDS } from '#main/workflows/basement/settings';
import { forWindow, withoutFlags } from '#main/workflows/run/message-wording';
import { EXAMPLES } from '#projects/index';
import { basementHandlers } from './basement';
import { clusterHandlers } from './cluster';
import { constraintHandlers } from './constraints';
import { depthHandlers } from './depths';
import { documentHandlers } from './documents';
import { updateDraft } from './draft';
import { openExample } from './examples';
import { exportHandlers } from './exports';
import { importHandlers } from './imports';
import { interpretationHandlers } from './interpretation';
import { itemHandlers } from './items';
import { liveHandlers } from './live-jobs';
import { meshHandlers } from './meshes';
import { preparationHandlers } from './preparation';
import { profileHandlers } from './profiles';
import { projectHandlers } from './projects';
import { resultHandlers } from './results';
import { unitHandlers } from './rock-units';
import { runHandlers } from './runs';
import { Session, type Host } from './session';
import { simulationHandlers } from './simulation';
import { UserFiles } from './user-files';

/** Everything that a window can do, whichever host carries it. */
export class Application {
  readonly session: Session;
  private readonly handlers: Handlers;
  private readonly files: UserFiles;

  constructor(host: Host & Required<Pick<Host, 'folders'>>) {
    const session = (this.session = new Session({ ...host, emit: (event) => host.emit(forWindow(event)) }));
    this.files = new UserFiles(session);
    this.handlers = {
      'app.info': () => ({
        version: VERSION,
        native: host.desktop !== undefined,
        runtime: process.versions.electron ? `Electron ${process.versions.electron}` : `Node ${process.versions.node}`,
        maxFileBytes: LIMITS.fileBytes,
        settingFields: SETTING_FIELDS,
        basementFields: BASEMENT_FIELDS,
        stepTypes: Object.entries(STEP_TYPES).map(([type, { apply, ...description }]) => ({ type, ...description })),
        filters: FILTERS,
        examples: Object.entries(EXAMPLES).map(([name, { title, summary }]) => ({ name, title, summary })),
      }),
      'app.state': () => session.state(),
      'project.example': ({ name }) => openExample(session, name),
      'draft.update': (change) => updateDraft(session.project, change),
      ...this.files.handlers,
      ...projectHandlers(session, this.files),
      ...importHandlers(session),
      ...preparationHandlers(session),
      ...itemHandlers(session),
      ...runHandlers(session),
      ...resultHandlers(session),
      ...unitHandlers(session),
      ...documentHandlers(session),

      ...liveHandlers(session),
      ...meshHandlers(session),
      ...constraintHandlers(session),
      ...basementHandlers(session),
      ...profileHandlers(session),
      ...depthHandlers(session),
      ...exportHandlers(session),
      ...simulationHandlers(session),
      ...clusterHandlers(session),
      ...interpretationHandlers(session),
    };
  }

  /** Takes a call as it arrived from the window, trusting nothing in it. */
  call(name: unknown, argument: unknown): Promise<Reply> {
    const call = typeof name === 'string' && Object.hasOwn(CALLS, name) && CALLS[name as CallName];
    return this.answer(call && call.changes, () => {
      if (!call) throw new InputError('There is no such call.');
      const handler = this.handlers[name as CallName] as (argument: unknown) => unknown;
      const handle = (given: unknown) => handler(validated<unknown>(call.argument, given));
      return this.files.hasKeys(argument) ? this.files.withBytes(argument).then(handle) : handle(argument);
    });
  }

  /** Gives the window files that the user dropped on it. */
  locate(paths: readonly string[]): Promise<Reply> {
    return this.answer(false, () => this.files.locate(paths));
  }

  /** Opens a project that the user named to the host: on the command line or by a double click. */
  openProject(path: string): Promise<Reply> {
    return this.answer(true, () => (path === this.session.path ? undefined : this.session.open(path)));
  }

  /** Opens an example, in the project that was made for it before, if there is one. */
  async showExample(name: string): Promise<void> {
    const title = Object.entries(EXAMPLES).find(([key]) => key === name)?.[1].title;
    const earlier = this.session.state().recents.find((recent) => recent.name === title);
    if (!earlier || 'error' in (await this.openProject(earlier.path))) await openExample(this.session, name);
    this.session.publish();
  }

  private async answer(changes: boolean, work: () => unknown): Promise<Reply> {
    try {
      try {
        return { value: forWindow(await work()) };
      } finally {
        if (changes) this.session.publish();
      }
    } catch (thrown) {
      const error = explainFileError(this.session.path ?? 'The project', thrown);
      if (error instanceof InputError) return { error: withoutFlags(error.message) };
      console.error(error);
      return { error: `Plumbline could not do that: ${messageOf(error)}` };
    }
  }
}
