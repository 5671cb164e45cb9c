// A project's profile, as a worker takes it.
import type { PackedArrays } from '#main/contract/packed-array';
import type { Profile } from '#main/contract/profile';
import type { RunInput } from '#main/contract/records';
import type { EngineCache } from '#main/runtime/engine-cache';
import { restoreFiles } from '#main/workflows/inputs/stored-inputs';
import type { DataSettings } from './settings';
import { dataAlong, type NumberedFile } from './data';

export interface StoredInputs {
  readonly inputs: readonly RunInput[];
  readonly arrays: PackedArrays;
}

export interface StoredProfile extends StoredInputs {
  readonly name: string;
  readonly profile: Profile;
  readonly settings: DataSettings;
}

export const numberedFiles = ({ inputs, arrays }: StoredInputs): NumberedFile[] =>
  restoreFiles(inputs, arrays).map((file, i) => ({ ...file, id: inputs[i].id }));

export const storedData = (stored: StoredProfile, engineCache: EngineCache) =>
  dataAlong({ ...stored, files: numberedFiles(stored), forgives: true }, engineCache);
