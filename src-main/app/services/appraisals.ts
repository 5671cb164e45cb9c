import { InputError } from '#engine/base/input-error';
import { readSettings, type PlaceOf } from '#engine/run/settings';
import { APPRAISAL_SETTINGS, APPRAISALS, appraisalsIn } from '#main/contract/appraisals';
import type { PropertyName } from '#main/contract/quantities';
import { listText } from '#main/figures/number-text';
import { requireCells } from '#main/workflows/export/finished-run';
import { findRepeatableRun, findRun } from './items';
import { storedRun } from './results';
import { forecast } from './runs';
import type { Session } from './session';

/** The main body's cut-off, if it is a stored one and not automatic. */
async function storedCutOff({ project, fileWorker }: Session, id: number, property?: PropertyName) {
  if (Object.values(findRun(project, id).interpretation.cutOffs).flat().length === 0) return undefined;
  const { cutOff, cutOffs } = await fileWorker.run('bodies', { run: storedRun(project, id), property });
  return cutOffs.includes(cutOff) ? cutOff : undefined;
}

/** Records an appraisal of a finished run. Nothing is written unless it can start. */
export async function recordAppraisal(
  session: Session,
  id: number,
  asked: Readonly<Record<string, unknown>>,
  placeOf?: PlaceOf,
): Promise<number> {
  const { project } = session;
  const run = findRepeatableRun(project, id);
  const { name, inputs, status } = run;
  const { result } = project.runs.body(id);
  if (!result) throw new InputError(`${name} has no model to appraise: it is ${status}.`);
  requireCells({ name, result });
  const own = Object.fromEntries(APPRAISAL_SETTINGS.map((key) => [key, asked[key]]));
  const given = readSettings({ ...result.settings, ...own }, placeOf);
  const cutoff = given.cutoff ?? (await storedCutOff(session, id, given.appraise ?? undefined)) ?? null;
  const settings = { ...given, cutoff };
  const kinds = appraisalsIn(settings).map((key) => APPRAISALS[key]);
  if (kinds.length === 0) throw new InputError('No appraisal was asked for.');
  if (settings.samples && settings.method !== 'geostatistical')
    throw new InputError(
      `Posterior samples need a geostatistical model, and ${name} is ${settings.method}. Make an ensemble of it, or invert with the geostatistical method.`,
    );
  const detail = `${listText(kinds)} of run ${id}`;
  await forecast(session, inputs, [{ settings, detail }]);
  session.requireStillOpen(project);
  return project.write(() => project.runs.addAppraisal(run, detail[0].toUpperCase() + detail.slice(1), settings));
}
