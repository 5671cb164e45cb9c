import { readFileSync } from 'node:fs';
import { join } from 'node:path';

/** Public field data, which are not part of the repository. Tests that need them skip without them. */
export const SAMPLES = process.env.PLUMBLINE_SAMPLES;

export const samplePath = (name) => join(SAMPLES, name);
export const sampleFile = (name) => ({ name, bytes: readFileSync(samplePath(name)) });
