/** Each reweights a cell by (step² + ε²)^−power (Vatankhah, Renaut and Ardestani 2017). */
export const STABILIZERS = {
  l1: { label: 'L1', power: 1 / 4, epsilonSquared: 1e-9 },
  'minimum-support': { label: 'Minimum support', power: 1 / 2, epsilonSquared: 1e-5 },
  l2: { label: 'L2', power: 0, epsilonSquared: 0 },
};

export type StabilizerName = keyof typeof STABILIZERS;
