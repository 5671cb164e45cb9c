import { InputError } from '../../native-workers/input-error';
import { readSettings } from '../../native-workers/inversion/read-settings';
import { APPRAISAL_SETTINGS, APPRAISALS, appraisalsIn } from '../api/appraisals';
import { bodyNotesOf } from '../api/body-notes';
import { findRun } from './items';
import { forecast } from './runs';
import type { Session } from './session';

/** Records a run that repeats a finished one and appraises it. Nothing is written unless it can start. */
export async function recordAppraisal(
  session: Session,
  id: number,
  asked: Readonly<Record<string, unknown>>,
  placeOf?: Parameters<typeof readSettings>[1],
): Promise<number> {
  const { project } = session;
  const { name, inputs, status } = findRun(project, id);
  const { result } = project.runs.body(id);
  if (!result) throw new InputError(`${name} has no model to appraise: it is ${status}.`);
  const own = Object.fromEntries(APPRAISAL_SETTINGS.map((key) => [key, asked[key]]));
  const settings = readSettings({ ...result.settings, ...own }, placeOf);
  const kinds = appraisalsIn(settings).map((key) => APPRAISALS[key]);
  if (kinds.length === 0) throw new InputError('No appraisal was asked for.');
  if (settings.samples && settings.method !== 'geostatistical')
    throw new InputError(
      `Gaussian error bars belong to a geostatistical model, and ${name} is ${settings.method}. Make an ensemble of it, or invert with the geostatistical method.`,
    );
  const detail = `${new Intl.ListFormat('en-GB').format(kinds)} of run ${id}`;
  await forecast(session, inputs, [{ settings, detail }]);
  if (session.path !== project.path) throw new InputError('The project was closed before the run began.');
  return project.edit(`Appraise ${name}`, (set) => {
    const run = project.runs.add(set, inputs, settings, detail);
    const { notes } = bodyNotesOf(project.documents.list(), id);
    if (notes.length > 0)
      project.documents.add(set, 'bodies', {
        name: `Notes on the bodies of run ${run}`,
        data: { run, notes },
        files: {},
      });
    return run;
  });
}
