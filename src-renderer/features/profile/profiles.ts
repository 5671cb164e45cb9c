// The project's profiles: which is open, making one, and their lines on the map.
import { computed, ref, watch, type Ref } from 'vue';
import type { Argument } from '#main/contract/contract';
import type { Profile } from '#main/contract/profile';
import { lines, text } from '#main/figures/display-list';
import { call } from '#window/state/calls';
import { sketch, useOverlay } from '#window/state/overlays';
import { step } from '#window/state/selection';
import { dropError, project, projectPath, whileBusy } from '#window/state/state';
import type { Drawable } from '#window/views/data/drawable';

/** Null is for one that is yet to be made. */
const chosenId = ref<number | null>();
watch(projectPath, () => (chosenId.value = undefined));

export const profiles = computed(() => project.value?.documents.filter(({ kind }) => kind === 'profile') ?? []);

/** The profile that is being worked on: the one chosen, else the latest. */
export const openProfile = computed(() =>
  step.value === 'Profile' && chosenId.value !== null
    ? (profiles.value.find(({ id }) => id === chosenId.value) ?? profiles.value.at(-1))
    : undefined,
);

export function showProfile(id: number | null): void {
  [chosenId.value, step.value] = [id, 'Profile'];
}

export const addProfile = async (from: Argument<'profile.create'>) =>
  showProfile(await whileBusy('Making a profile', () => call('profile.create', from)));

export async function drawProfile(survey?: number): Promise<void> {
  // A message would cover the top of the map.
  dropError();
  const drawn = await sketch({
    shape: 'line',
    views: ['map'],
    hint: 'Click the start of the line. Double-click its end.',
  });
  if (!drawn) return;
  const [from, to] = [drawn.points[0], drawn.points.at(-1)!].map(([x, y]) => [Math.round(x), Math.round(y)] as const);
  await addProfile({ survey, line: [from, to] });
}

/** Puts each profile's line on the map, named at its start. */
export function useProfileLines(drawables: Readonly<Ref<readonly Drawable[]>>): void {
  useOverlay(() => ({
    marks: (toPixel) =>
      (drawables.value[0].isInProjectCrs ? profiles.value : []).map((item) => {
        const ends = (item.data as Profile).line.map((end) => toPixel(end));
        return [
          lines([ends], { stroke: 'surface', lineWidth: 4 }),
          lines([ends], { stroke: 'strong', lineWidth: item === openProfile.value ? 2.5 : 1.3 }),
          text([ends[0][0] + 7, ends[0][1] - 7], item.name, { size: 11, hasHalo: true }),
        ];
      }),
  }));
}
