// The settings of the views. Saved views store them as they are, so a key cannot be renamed.
import { reactive, ref, shallowRef, watch } from 'vue';
import type { Range } from '#engine/geometry/points';
import type { Stretch } from '#main/figures/colour-scale';
import type { Pair } from '#main/figures/cross-plot';
import { poseAt } from './camera-pose';
import { pickedPoint, type SpacePoint } from './overlays';
import { projectPath } from './state';

export type ViewName = 'map' | 'section' | 'scene';
export type DataLayer = 'observed' | 'predicted' | 'residual' | 'normalized';
export type BasementLayer = `basement-${'depth' | 'elevation' | 'range'}` | 'regional';

/** A run, or another program's model. */
export interface DatasetRef {
  readonly type: 'run' | 'document';
  readonly id: number;
}

/** A 2-D view's zoom, where 1 fits it, and its shift in metres to the right and up. */
export interface PanZoom {
  readonly zoom: number;
  readonly shift: readonly [number, number];
}
export const FIT_TO_VIEW: PanZoom = { zoom: 1, shift: [0, 0] };

const defaults = () => ({
  /** The name of a cell property, and the key of a survey. If null, or not in the run, the run's first is shown. */
  property: null as string | null,
  survey: null as string | null,
  /** In a joint run, the other property is outlined. */
  showsBoth: false,
  arrows: true,
  fades: true,
  /** The cross-plot's selection: a polygon of (density in g/cm³, susceptibility in SI). */
  lasso: null as readonly Pair[] | null,
  /** The range drawn, as fractions of the peak. Null is automatic. A finished run has stored cut-offs instead. */
  cutShare: null as number | null,
  topShare: 1,
  /** The signs of contrast that are drawn, −1 and 1. Null is the sign of the peak. */
  signs: null as number[] | null,
  /** The names of the rock units that no view draws. */
  hiddenUnits: [] as string[],
  withPadding: false,
  exaggeration: 1,
  /** A basin is thin, so it has its own, which is automatic while null. */
  basementExaggeration: null as number | null,
  /** By the colour bar's label, since each property has its own. */
  colourRanges: {} as Partial<Record<string, Range>>,
  stretch: 'linear' as Stretch | 'units',
  comparison: null as (DatasetRef & { readonly mode: 'scene' | 'map' | 'difference' }) | null,
  map: {
    layer: 'observed' as DataLayer | 'elevation' | 'depth' | 'none',
    /** What a run for basement shows in its place. */
    basementLayer: 'basement-depth' as BasementLayer | DataLayer | 'none',
    grid: true,
    contours: true,
    shading: true,
    stations: true,
    depth: null as number | null,
    pose: FIT_TO_VIEW,
  },
  section: {
    line: 'west-east' as 'west-east' | 'south-north' | number,
    /** How far the view has been stepped from a saved line, in metres east and north. */
    offset: [0, 0] as readonly [number, number],
    fills: false,
    pose: FIT_TO_VIEW,
  },
  scene: {
    style: 'cells' as 'cells' | 'shells' | 'volume' | 'none',
    /** The innermost surface is solid, and the outermost is at the cut-off. */
    shellCount: 2,
    /** Opacity at equal steps of magnitude, from zero to the peak. */
    opacity: [0, 0, 0.04, 0.15, 0.35, 0.6, 0.8, 0.95, 1],
    /** The host rock would hide the other units, so at first only slices show it. */
    showsHost: false,
    slices: [] as ('east' | 'north' | 'level' | 'dipping' | 'section')[],
    strike: 45,
    dip: 60,
    /** The clipping box, as fractions of the extent along east, north and up. */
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
  readonly datum?: string;
  /** The rock unit there, with its probability. */
  readonly rock?: string;
}>();

/** Settings that a saved view lacks take their defaults. */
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
  projectPath,
  () => {
    setDisplay();
    lowerTab.value = 'Section';
    maximized.value = shownIteration.value = pickedPoint.value = cursor.value = undefined;
  },
  { flush: 'sync' },
);
