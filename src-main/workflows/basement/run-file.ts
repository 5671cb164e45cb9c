// The files of control, as a settings file or the flags of `basement` name them.
import { resolve } from 'node:path';
import { z } from 'zod';
import { controlChoices, layerContrast, type ControlRole } from '#main/contract/basement';
import { readSource } from '#main/runtime/source-files';
import type { InputRequest } from '#main/workflows/import/make-input';

const entry = z.strictObject({ file: z.string().min(1), read: controlChoices.optional() });
const asEntry = (given: unknown) => (typeof given === 'string' ? { file: given } : given);
const listOf = <T extends z.ZodType>(one: T) =>
  z.preprocess((given) => [given ?? []].flat().map(asEntry), z.array(one).max(100));

/** Each key takes a path, a file with how to read it, or a list of those. */
export const controlFiles = z.object({
  wells: listOf(entry),
  outcrop: listOf(entry),
  faults: listOf(entry),
  layers: listOf(entry.extend({ contrast: layerContrast })),
  contrastTable: listOf(entry),
});

export type ControlFiles = z.infer<typeof controlFiles>;

const ROLES: Readonly<Record<keyof ControlFiles, ControlRole>> = {
  wells: 'wells',
  outcrop: 'outcrop',
  faults: 'faults',
  layers: 'layer',
  contrastTable: 'contrasts',
};

const KEYS = Object.keys(ROLES) as (keyof ControlFiles)[];

export const withControlPathsFrom = (folder: string, files: ControlFiles) =>
  Object.fromEntries(
    KEYS.map((key) => [key, files[key].map((one) => ({ ...one, file: resolve(folder, one.file) }))]),
  ) as ControlFiles;

export const controlRequests = (files: ControlFiles): InputRequest[] =>
  KEYS.flatMap((key) =>
    files[key].map(({ file, ...rest }) => ({
      name: file,
      kind: 'control' as const,
      file: readSource(file),
      control: { role: ROLES[key], ...rest },
    })),
  );
