import { computed, type Ref } from 'vue';
import { surfaceShell } from '#main/figures/basement-marks';
import { colourIndex } from '#main/figures/colour-scale';
import type { Ink } from '#window/state/theme';
import type { Drawable } from '../data/drawable';
import { useLinkedViews } from '../data/linked-views';
import { relativeTo, smoothGeometry, type SceneLayer } from './geometry';

/** More would hide the surface, so only their ends are drawn. */
const MAX_STEMS = 200;

/** The basement in 3-D, coloured by its depth, with the wells. */
export function useBasementLayers(drawable: () => Drawable, origin: Ref<number[]>) {
  const linked = useLinkedViews();
  const basement = computed(() => drawable().dataset.basement);
  const surface = computed((): SceneLayer | undefined => {
    const scale = linked.depthScale;
    if (!basement.value || !scale) return undefined;
    const { positions, triangles } = surfaceShell(basement.value);
    const { depth } = basement.value.grids;
    const colours = new Uint8Array(positions.length).map(
      (_, at) => scale.table[colourIndex(scale, depth[Math.floor(at / 3)]) + (at % 3)],
    );
    return { geometry: { ...smoothGeometry(positions, triangles, origin.value), colours } };
  });
  const wells = computed(() => {
    const all = basement.value?.findings.wells ?? [];
    const ends = all.map(({ x, y, top, drilled }) => [x, y, top - drilled]);
    const stems = all.length > MAX_STEMS ? [] : all.flatMap(({ x, y, top }, i) => [x, y, top, ...ends[i]]);
    return {
      stems: { points: relativeTo(origin.value, stems), perCell: 2 as const },
      ends: { points: relativeTo(origin.value, ends.flat()), perCell: 1 as const },
    };
  });
  return ({ strong: colour }: Ink): Record<string, SceneLayer | undefined> => {
    const { stems, ends } = wells.value;
    return {
      basement: surface.value,
      wells: stems.points.length > 0 ? { geometry: stems, colour, size: 2 } : undefined,
      wellEnds: ends.points.length > 0 ? { geometry: ends, colour, size: stems.points.length > 0 ? 6 : 2 } : undefined,
    };
  };
}
