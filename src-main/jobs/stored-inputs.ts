import type { Inputs } from '../../native-workers/inversion/inputs';
import type { InputKind } from '../api/imports';
import type { PackedArrays } from '../api/packed-array';
import type { RunInput } from '../api/records';
import type { ParsedFile } from './import-job';
import { unpack } from './packing';

export function assembleInputs(files: readonly (ParsedFile & { readonly name: string })[]): Inputs {
  const ofKind = (wanted: InputKind) => files.filter(({ kind }) => kind === wanted);
  const pointsOf = ({ x, y, z }: ParsedFile['arrays']) => ({ x: x!, y: y!, z: z! });
  return {
    surveys: ofKind('survey').map(({ name, component, arrays }) => ({
      name,
      component: component!,
      stations: pointsOf(arrays),
      values: arrays.values!,
      deviations: arrays.deviations ?? null,
    })),
    mesh: ofKind('mesh').map(({ name, mesh }) => ({ name, ...mesh! }))[0],
    terrain: ofKind('terrain').map(({ name, arrays }) => ({ name, points: pointsOf(arrays) }))[0],
    known: ofKind('constraint').map(({ name, arrays }) => ({ name, values: arrays.values! }))[0],
  };
}

/** The engine's inputs, from a project's records of them. The original files are not needed. */
export function restoreInputs(records: readonly RunInput[], packed: PackedArrays): Inputs {
  return assembleInputs(
    records.map(({ name, data }) => {
      const numeric = Object.entries(data.arrays).filter(([key]) => key !== 'file');
      return { ...data, name, arrays: Object.fromEntries(numeric.map(([key, hash]) => [key, unpack(packed, hash)])) };
    }),
  );
}
