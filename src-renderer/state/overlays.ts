// How any feature shows things in the map, section and 3-D views, and asks the user to draw in them.
import { computed, onScopeDispose, shallowReactive, shallowRef, type ComputedRef } from 'vue';
import type { Mesh } from '#engine/geometry/mesh';
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import type { PropertyName } from '#main/contract/quantities';
import type { Marks, Pixel } from '#main/figures/display-list';
import type { Dataset } from './dataset';

export type SpacePoint = readonly [east: number, north: number, elevation: number];

/** A line in space. The map shows it in plan, and a section shows the parts that lie near. */
export interface Path {
  readonly points: readonly SpacePoint[];
  /** The path bounds a planar face of a solid. A section shows where it cuts the face, so a solid's faces give its outline. */
  readonly isFace?: boolean;
  /** A round solid has too many faces for the other views, which show a few curves in their place. */
  readonly only?: 'section' | 'others';
  /** Each segment's contrast, which takes the model's colours. NaN is drawn as a thin uncoloured line. */
  readonly values?: readonly number[];
  /** The property of `values`, by default density. They are drawn only while the colour scale is in its unit. */
  readonly property?: PropertyName;
  /** As #rrggbb. */
  readonly colour?: string;
  /** Written at its first point, or at its last if others start there too. */
  readonly label?: string;
}

/** A point in space. A section shows it if it lies near. */
export interface Dot {
  readonly at: SpacePoint;
  /** Red, green and blue. */
  readonly colour: readonly number[];
}

/** A point that can be dragged on the map. */
export interface Handle {
  readonly at: PlanPoint;
  move(to: PlanPoint): void;
  drop?(): void;
}

export interface Overlay {
  readonly paths?: readonly Path[];
  readonly dots?: readonly Dot[];
  /** The paths and dots are in the project's coordinates, and are hidden over a run in another coordinate system. */
  readonly isOfInputs?: boolean;
  /** Closed shapes on the map alone. */
  readonly outlines?: readonly { readonly corners: readonly PlanPoint[]; readonly colour?: string }[];
  /** Anything else, on the map alone. */
  marks?(toPixel: (point: PlanPoint) => Pixel): Marks;
  readonly handles?: readonly Handle[];
  /** Every view shows this mesh's cells as lines, in place of any model. */
  readonly mesh?: Mesh;
  /** Every view shows this in place of the run: its `models` and `surveys` are offered as a run's are. */
  readonly dataset?: Dataset;
  /** Every view shows this in place of the run's model. NaN is not drawn. */
  readonly model?: {
    readonly title: string;
    readonly unit: string;
    readonly mesh: Mesh;
    readonly values: Float32Array;
  };
}

const sources = shallowReactive(new Set<ComputedRef<Overlay | undefined>>());
export const overlays = computed(() => [...sources].flatMap(({ value }) => (value ? [value] : [])));

/** Shows an overlay for as long as the calling component lives. */
export function useOverlay(overlay: () => Overlay | undefined): void {
  const source = computed(overlay);
  sources.add(source);
  onScopeDispose(() => sources.delete(source));
}

/** A shape that follows its handles during a drag, and is saved on the drop. */
export function useDragged<T>(save: (shape: T) => unknown) {
  const dragged = shallowRef<T>();
  /** Where `shapeFor` gives nothing, the shape stays as it was. */
  const handle = (at: PlanPoint, shapeFor: (to: PlanPoint) => T | undefined): Handle => ({
    at,
    move: (to) => (dragged.value = shapeFor(to) ?? dragged.value),
    drop() {
      if (dragged.value) void save(dragged.value);
      dragged.value = undefined;
    },
  });
  return { dragged, handle };
}

/** The place that all views mark and pass through, once the user or a feature has picked one. */
export const pickedPoint = shallowRef<SpacePoint>();

export interface Sketch {
  readonly view: 'map' | 'section';
  /** On the map, the elevation is that of the slice in view, or else of the ground. */
  readonly points: readonly SpacePoint[];
}

export interface SketchRequest {
  /** A line or polygon is clicked out and ended by a double click or Enter. A stroke is one drag. */
  readonly shape: 'line' | 'polygon' | 'stroke';
  readonly views: readonly Sketch['view'][];
  readonly hint: string;
}

export const sketching = shallowRef<SketchRequest & { finish(sketch?: Sketch): void }>();

/** Resolves with nothing if the user presses Escape. */
export function sketch(request: SketchRequest): Promise<Sketch | undefined> {
  sketching.value?.finish();
  return new Promise((resolve) => {
    sketching.value = { ...request, finish: (drawn) => ((sketching.value = undefined), resolve(drawn)) };
  });
}
