import { tallyOf } from '#main/contract/cluster';
import type { InputKind } from '#main/contract/imports';
import type { RunItem } from '#main/contract/records';
import { settingValueText } from '#main/contract/setting-text';
import { KINDS } from './selection';
import { info } from './state';

interface Standing {
  readonly word: string;
  readonly tone: 'success' | 'warning' | 'error' | 'info';
  readonly explanation: string;
}

export function standingOf({ status, summary, failure, cluster, settings }: RunItem): Standing {
  if (summary?.converged)
    return {
      word: 'Fitted',
      tone: 'success',
      explanation: 'This model fits the data within their errors. Other models do too.',
    };
  if (summary)
    return { word: 'Not fitted', tone: 'error', explanation: 'This model does not fit the data. Do not rely on it.' };
  if (status === 'failed') return { word: 'Failed', tone: 'error', explanation: `This run failed. ${failure}` };
  if (status === 'interrupted')
    return {
      word: 'Interrupted',
      tone: 'warning',
      explanation: 'This run was interrupted. Resume it to go on from its checkpoint.',
    };
  if (status === 'cancelled')
    return { word: 'Cancelled', tone: 'warning', explanation: 'This run was cancelled, so its model is unfinished.' };
  if (status === 'queued' && cluster)
    return {
      word: 'On Slurm',
      tone: 'info',
      explanation: `This run is on Slurm: ${tallyOf(cluster.tasks) || 'preparing'}. It goes on if you close Plumbline.`,
    };
  if (status === 'queued') return { word: 'Queued', tone: 'info', explanation: 'This run is waiting its turn.' };
  return {
    word: 'Running',
    tone: 'info',
    explanation: settings.basement ? 'The surface appears when the run ends.' : 'The model redraws as it iterates.',
  };
}

/** A run's inputs and settings by label. Automatic ones are empty. */
export function describeRun(run: RunItem, withVersions = false): Record<string, string> {
  const inputs = (Object.keys(KINDS) as InputKind[]).map((kind) => {
    const names = run.inputs
      .filter((input) => input.kind === kind)
      .map(({ name, description, version }) => {
        const facts = [description, withVersions && `version ${version.slice(0, 6)}`].filter(Boolean).join('; ');
        return facts ? `${name} (${facts})` : name;
      });
    return [KINDS[kind].label, names.join(', ')];
  });
  const settings = {
    ...run.settings,
    ...run.settings.basement,
    method: run.settings.basement ? 'Depth to basement' : (run.summary?.method ?? run.settings.method),
  };
  const fields = [...info.value!.settingFields, ...info.value!.basementFields].map((field) => [
    field.label,
    settingValueText(field, settings[field.key]),
  ]);
  return Object.fromEntries([...inputs, ...fields]) as Record<string, string>;
}
