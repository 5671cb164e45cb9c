// A sweep is refused if one of its settings would give the same run at every value.
import { createHash } from 'node:crypto';
import { InputError } from '#engine/base/input-error';
import { groupsBy } from '#engine/base/partition';
import type { Inputs } from '#engine/problem/inputs';
import type { Plan } from '#engine/run/plan';
import { SETTING_FIELDS } from '#engine/run/settings';
import type { SettingKey, Settings } from '#main/contract/records';

const OF_THE_MESH: readonly SettingKey[] = ['cellSize', 'topLayer', 'depth'];

const CAUSES: Partial<Record<SettingKey, string>> = {
  elevation: 'the stations have elevations of their own',
  clearance: 'the stations and the ground are placed without it',
  background: 'no drill hole gives a density to take it from',
  coupling: 'the run has only one property',
  tileOverlap: 'the run is in one piece',
};

/** The same for two plans that would give the same model. */
export function fingerprintOf({ parts, settings: { compute, appraisals, data } }: Plan): string {
  const hash = createHash('sha256');
  const essentials = parts.map(({ problem: { notes, warnings, background, ...problem }, settings }) => [
    problem,
    problem.averagedHoles?.length ? background : null,
    { ...settings, coupling: parts.length > 1 ? settings.coupling : null },
    { ...compute, tileOverlap: compute.tiles && compute.tileOverlap },
    appraisals,
    data.regional,
  ]);
  const text = JSON.stringify(essentials, (_, value: unknown) =>
    ArrayBuffer.isView(value) ? (hash.update(value as Uint8Array), value.byteLength) : value,
  );
  return hash.update(text).digest('hex');
}

/** `fingerprints` has one for each variant. */
export function requireEffects(inputs: Inputs, variants: readonly Settings[], fingerprints: readonly string[]): void {
  const ineffective = SETTING_FIELDS.find(({ key }) => {
    const alike = groupsBy(variants.length, (i) => JSON.stringify({ ...variants[i], [key]: null }));
    return (
      alike.length < variants.length &&
      alike.every((members) => members.every((i) => fingerprints[i] === fingerprints[members[0]]))
    );
  });
  if (!ineffective) return;
  const { key, label } = ineffective;
  const cause =
    inputs.mesh && OF_THE_MESH.includes(key)
      ? `the cells are those of ${inputs.mesh.name}. Invert on the automatic mesh, or sweep another setting`
      : `${CAUSES[key] ?? 'its values make no difference with these surveys and settings'}. Sweep another setting`;
  throw new InputError(`Sweeping ${label.toLowerCase()} would give identical runs, since ${cause}.`);
}
