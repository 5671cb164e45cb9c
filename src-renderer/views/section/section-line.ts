import { computed, proxyRefs, shallowRef } from 'vue';
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import type { DocumentData } from '#main/contract/documents';
import { lineThrough } from '#main/figures/section-line';
import { call } from '#window/state/calls';
import { display, FIT_TO_VIEW, lowerTab } from '#window/state/display';
import { pickedPoint, sketch, type Handle } from '#window/state/overlays';
import { project } from '#window/state/state';
import { stableComputed } from '../data/drawable';
import { useLinkedViews } from '../data/linked-views';

export const savedSections = computed(() => project.value?.documents.filter(({ kind }) => kind === 'section') ?? []);
const current = computed(() => savedSections.value.find(({ id }) => id === display.section.line));
/** The line while it is being moved, until the project has it. */
const moving = shallowRef<readonly PlanPoint[]>();

export function showSection(line: typeof display.section.line): void {
  Object.assign(display.section, { line, offset: [0, 0], pose: FIT_TO_VIEW });
  lowerTab.value = 'Section';
}

async function keep(vertices: readonly PlanPoint[], existing = current.value): Promise<void> {
  let count = 1;
  while (savedSections.value.some(({ name }) => name === `Section ${count}`)) count++;
  try {
    const id = await call('document.save', {
      id: existing?.id,
      kind: 'section',
      name: existing?.name ?? `Section ${count}`,
      data: { vertices },
    });
    display.section.offset = [0, 0];
    if (!existing) showSection(id);
  } finally {
    if (moving.value === vertices) moving.value = undefined;
  }
}

export async function drawSection(): Promise<void> {
  const drawn = await sketch({ shape: 'line', views: ['map'], hint: 'Click along the section. Double-click its end.' });
  if (!drawn) return;
  display.section.line = 'west-east';
  await keep(drawn.points.map(([east, north]) => [east, north]));
}

/** The section in view: a saved one, or one across the mesh through the chosen place. */
export function useSectionLine() {
  const linked = useLinkedViews();
  const vertices = stableComputed((): readonly PlanPoint[] | undefined => {
    const [dx, dy] = display.section.offset;
    const drawn = (current.value?.data as DocumentData<'section'> | undefined)?.vertices;
    const saved = moving.value ?? drawn?.map(([x, y]): PlanPoint => [x + dx, y + dy]);
    const [extent, focus] = [linked.primary.extent, linked.focus];
    if (saved || !extent || !focus) return saved;
    return display.section.line === 'south-north'
      ? extent[1].map((north) => [focus[0], north])
      : extent[0].map((east) => [east, focus[1]]);
  });
  const line = computed(() => {
    const made = vertices.value && lineThrough(vertices.value);
    return made?.length ? made : undefined;
  });

  const drop = () => void (moving.value && keep(moving.value));
  function slide(east: number, north: number) {
    if (current.value) moving.value = vertices.value!.map(([x, y]) => [x + east, y + north]);
    else
      pickedPoint.value = [
        linked.focus![0] + (display.section.line === 'south-north' ? east : 0),
        linked.focus![1] + (display.section.line === 'south-north' ? 0 : north),
        linked.focus![2],
      ];
  }
  const grip = () => line.value!.pointAt(line.value!.legs[0].span / 4);
  const handles = computed((): Handle[] => {
    if (!line.value) return [];
    const corners = line.value.vertices.map((at, i): Handle => ({
      at,
      move: (to) => (moving.value = vertices.value!.with(i, to)),
      drop,
    }));
    return [...corners, { at: grip(), move: ([east, north]) => slide(east - grip()[0], north - grip()[1]), drop }];
  });

  /** By one cell. A saved line stays where it was drawn. */
  function step(way: number) {
    const mesh = linked.primary.window?.mesh;
    if (!line.value || !mesh) return;
    const [[x, y], [movedX, movedY]] = [
      line.value.vertices[0],
      line.value.shifted(way * Math.min(...mesh.dx, ...mesh.dy))[0],
    ];
    const [dx, dy] = display.section.offset;
    if (current.value) display.section.offset = [dx + movedX - x, dy + movedY - y];
    else slide(movedX - x, movedY - y);
  }

  return proxyRefs({
    line,
    handles,
    /** In metres, from the saved line. */
    offset: computed(() => (current.value ? Math.round(Math.hypot(...display.section.offset)) : 0)),
    name: computed(() => current.value?.name ?? 'Section'),
    step,
    onKey({ key, shiftKey }: KeyboardEvent, withArrows: boolean) {
      const way = { PageUp: 1, PageDown: -1, ...(withArrows && !shiftKey && { ArrowUp: 1, ArrowDown: -1 }) }[key];
      if (way) step(way);
    },
  });
}
