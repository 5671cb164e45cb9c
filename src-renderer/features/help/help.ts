import { ref } from 'vue';
import { step, type Step } from '#window/state/selection';
import { project } from '#window/state/state';
import type { Place } from './pages';

export const TUTORIAL = 'docs/tutorial.md';

const PAGE_OF_STEP: Readonly<Record<Step, string>> = {
  Data: 'docs/preparation.md',
  Mesh: 'docs/mesh.md',
  Constraints: 'docs/constraints.md',
  Invert: 'docs/methods.md',
  Interpret: 'docs/views.md',
  Profile: 'docs/profile-window.md',
  Simulate: 'docs/simulation.md',
  Report: 'docs/report.md',
};

export const isHelpOpen = ref(false);

/** The places visited, of which the last is shown. Each remembers how far it was scrolled. */
export const trail = ref<(Place & { scrolled?: number })[]>([]);

export function visit(place: Place): void {
  trail.value.push({ ...place });
}

/** Opens at the page for the step in hand. Someone who is following the tutorial gets back to where they were. */
export function openHelp(path?: string): void {
  const current = trail.value.at(-1)?.path;
  const wanted = path ?? (project.value && current !== TUTORIAL ? PAGE_OF_STEP[step.value] : (current ?? TUTORIAL));
  if (wanted !== current) visit({ path: wanted });
  isHelpOpen.value = true;
}
