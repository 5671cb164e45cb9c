import { ref, shallowRef } from 'vue';
import { alongHole } from '../../../native-workers/geometry/straight-hole';
import { drillPlanOf } from '../../../src-main/api/appraisals';
import type { ProjectState } from '../../../src-main/api/contract';
import type { PlannedHole } from '../../../src-main/api/drill-plan';
import { useOverlay } from '../../app/overlays';
import { step } from '../../app/selection';

/** The hole that is being dragged, as it stands. */
export const draggedHole = shallowRef<PlannedHole>();
export const chosenHole = ref<string>();

export const plannedHolesOf = ({ documents }: ProjectState) =>
  drillPlanOf(documents).holes.map((hole) => (hole.name === draggedHole.value?.name ? draggedHole.value : hole));

/** It is in none of the colour scales. */
export const PLANNED_COLOUR = '#e6218f';
const SEGMENTS = 20;

/** Draws the planned holes in every view. */
export function usePlannedHoles(project: () => ProjectState): void {
  useOverlay(() => ({
    paths: (step.value === 'Interpret' ? plannedHolesOf(project()) : []).map((hole) => ({
      points: Array.from({ length: SEGMENTS + 1 }, (_, i) => alongHole(hole)((i * hole.length) / SEGMENTS)),
      colour: PLANNED_COLOUR,
      label: hole.name,
    })),
  }));
}
