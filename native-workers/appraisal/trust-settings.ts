import type { FieldsFor } from '../inversion/settings';

export type TrustSettings = object;

export const TRUST_FIELDS: FieldsFor<TrustSettings> = {};
