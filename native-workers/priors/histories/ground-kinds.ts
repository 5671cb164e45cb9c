/** The kinds of geology that the default tells apart, in the order of its network's outputs. */
export const GROUND_KINDS = {
  bodies: 'compact bodies',
  basin: 'a basin',
  layered: 'layered ground',
  gradual: 'gradual changes',
} as const;

export type GroundKind = keyof typeof GROUND_KINDS;
export const GROUND_KIND_NAMES = Object.keys(GROUND_KINDS) as GroundKind[];
