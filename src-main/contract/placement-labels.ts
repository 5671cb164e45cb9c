/** The labels of the lines, among an inspection's details, that say how its positions and heights were converted. */
export const PLACEMENT_LABELS = { stated: 'System', shift: 'Datum shift', geoid: 'Geoid' } as const;
