import { computed, ref, shallowRef } from 'vue';
import { alongHole } from '#engine/geometry/desurvey';
import type { PlannedHole } from '#main/contract/drill-plan';
import { PLANNED_HOLE_COLOUR } from '#main/figures/colour-scale';
import { useOverlay } from '#window/state/overlays';
import { shownRun, step } from '#window/state/selection';

/** The hole that is being dragged, as it stands. */
export const draggedHole = shallowRef<PlannedHole>();
export const chosenHole = ref<string>();

/** The planned holes of the run in view. */
export const plannedHoles = computed(() =>
  (shownRun.value?.interpretation.holes ?? []).map((hole) =>
    hole.name === draggedHole.value?.name ? draggedHole.value : hole,
  ),
);

const SEGMENTS = 20;

/** Draws the planned holes in every view. */
export function usePlannedHoles(): void {
  useOverlay(() => ({
    paths: (step.value === 'Interpret' ? plannedHoles.value : []).map((hole) => ({
      points: Array.from({ length: SEGMENTS + 1 }, (_, i) => alongHole(hole)((i * hole.length) / SEGMENTS)),
      colour: PLANNED_HOLE_COLOUR,
      label: hole.name,
    })),
  }));
}
