// The services as a window sees them, in a scratch folder.
import { readFileSync } from 'node:fs';
import { forkWorker } from '#main/app/queue/fork-worker';
import { Application } from '#main/app/services/application';
import { UserFolders } from '#main/app/store/user-folders';

export function applicationIn(here) {
  const launch = () =>
    new Application({ startWorker: forkWorker, folders: new UserFolders(here.options.env), emit() {} });
  let application = launch();
  async function call(name, argument = {}) {
    const { value, error } = await application.call(name, argument);
    if (error) throw new Error(error);
    return value;
  }
  const state = () => application.session.state().project;
  const idle = () => application.session.queue.add([]);
  return {
    ...{ call, state, idle },
    get session() {
      return application.session;
    },
    open: (name) => application.session.open(here.path(name)),
    close: () => application.session.close(),
    async bring(name, options = {}) {
      await call('import.stage', { name, bytes: readFileSync(here.path(name)) });
      return call('import.accept', options);
    },
    async invert(settings = {}, sweep?) {
      await call('draft.update', { settings });
      const ids = await call('run.start', { sweep });
      await idle();
      return ids;
    },
    restart() {
      const { path } = state();
      application.session.close();
      (application = launch()).session.open(path);
    },
  };
}
