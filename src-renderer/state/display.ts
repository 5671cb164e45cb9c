// How the views are set. It is plain data, so that a saved view can hold it.
import { reactive, ref, shallowRef, watch } from 'vue';
import type { Range } from '#engine/geometry/points';
import type { Stretch } from '#main/figures/colour-scale';
import type { Pair } from '#main/figures/cross-plot';
import { pickedPoint, type SpacePoint } from './overlays';
import { project } from './state';
import { poseAt } from './viewpoints';

export type ViewName = 'map' | 'section' | 'scene';
export type DataLayer = 'observed' | 'predicted' | 'residual' | 'normalized';
/** A run, or another program's model. */
export interface SubjectRef {
  readonly type: 'run' | 'document';
  readonly id: number;
}

/** A flat view's zoom, where 1 fits it, and its shift in metres to the right and up. */
export interface FlatPose {
  readonly zoom: number;
  readonly shift: readonly [number, number];
}
export const FITTED: FlatPose = { zoom: 1, shift: [0, 0] };

const defaults = () => ({
  /** The name of a cell property, and the key of a survey. Null, or one that a run lacks, is its first. */
  property: null as string | null,
  survey: null as string | null,
  /** In a joint run, the other property is outlined. */
  showsBoth: false,
  arrows: true,
  fades: true,
  /** Density against susceptibility, around the cells that are selected. */
  lasso: null as readonly Pair[] | null,
  /** Shares of the peak, for any model but a finished run's, which has its own cut-offs. Null suits the model. */
  cutShare: null as number | null,
  topShare: 1,
  /** Until the user picks, the stronger sign is shown. */
  signs: null as number[] | null,
  withPadding: false,
  exaggeration: 1,
  /** By the colour bar's label, since each property has its own. */
  colourRanges: {} as Partial<Record<string, Range>>,
  stretch: 'linear' as Stretch | 'units',
  comparison: null as (SubjectRef & { readonly mode: 'scene' | 'map' | 'difference' }) | null,
  map: {
    layer: 'observed' as DataLayer | 'elevation' | 'depth' | 'none',
    grid: true,
    contours: true,
    shading: true,
    stations: true,
    depth: null as number | null,
    pose: FITTED,
  },
  section: {
    line: 'west-east' as 'west-east' | 'south-north' | number,
    /** How far the view has been stepped from a saved line, in metres east and north. */
    offset: [0, 0] as readonly [number, number],
    fills: false,
    pose: FITTED,
  },
  scene: {
    style: 'cells' as 'cells' | 'shells' | 'volume' | 'none',
    /** The innermost surface is solid, and the outermost is at the cut-off. */
    shellCount: 2,
    /** Opacity at equal steps of size, from zero to the peak. */
    opacity: [0, 0, 0.04, 0.15, 0.35, 0.6, 0.8, 0.95, 1],
    slices: [] as ('east' | 'north' | 'level' | 'dipping' | 'section')[],
    strike: 45,
    dip: 60,
    /** Shares of the extent along east, north and up. */
    clip: [
      [0, 1],
      [0, 1],
      [0, 1],
    ] as [number, number][],
    terrainOpacity: null as number | null,
    drapesData: false,
    stations: true,
    pose: poseAt('Oblique'),
  },
});

export type Display = ReturnType<typeof defaults>;
export const display = reactive(defaults()) as Display;

/** The view that fills the window. */
export const maximized = ref<ViewName | 'lower'>();
export const lowerTab = ref<string>('Section');
/** An earlier iteration of the shown run. */
export const shownIteration = ref<number>();
/** Where the pointer is, in whichever view, and the reading there if it is over data. */
export const cursor = shallowRef<{
  readonly point: SpacePoint;
  readonly value?: number;
  readonly unit?: string;
  readonly datum?: string;
}>();

/** What a saved view lacks stays as it is by default. */
export function setDisplay(saved: Partial<Display> = {}): void {
  const fresh = defaults();
  const { map, section, scene, ...rest } = structuredClone(saved);
  Object.assign(display, fresh, rest, {
    map: { ...fresh.map, ...map },
    section: { ...fresh.section, ...section },
    scene: { ...fresh.scene, ...scene },
  });
}

watch(
  () => project.value?.path,
  () => {
    setDisplay();
    lowerTab.value = 'Section';
    maximized.value = shownIteration.value = pickedPoint.value = cursor.value = undefined;
  },
  { flush: 'sync' },
);
