import { computed, type Ref } from 'vue';
import { frameOf } from '../../../native-workers/geometry/mesh-frame';
import { cellFaces } from '../../../src-main/figures/cell-faces';
import { cssColour } from '../../../src-main/figures/colour-scale';
import { isosurface } from '../../../src-main/figures/isosurface';
import type { Extent } from '../../../src-main/figures/mesh-window';
import { probeOf } from '../../../src-main/figures/model-probe';
import { clippedTo } from '../../../src-main/figures/model-values';
import { TOP_LEVEL, volumeOf } from '../../../src-main/figures/model-volume';
import { paneRaster, type Vector } from '../../../src-main/figures/slice-raster';
import { paneShape, smoothShape, type SceneLayer } from '../../scene/shapes';
import type { SceneVolume } from '../../scene/volume-prop';
import { useSectionLine } from '../section/section-line';
import { display } from '../views/display';
import { useLook } from '../views/use-look';
import { steady, type Subject } from '../views/use-subject';
import { along, crossing, panesOf, type SliceName } from './slice-panes';

const SLICES: readonly SliceName[] = ['east', 'north', 'level', 'dipping', 'section'];
/** Pixels of a slice's picture across the whole box. */
const SLICE_PIXELS = 560;
const RAY_STEPS = 4000;

export function clipBoxOf(extent: Extent): Extent | undefined {
  const { clip } = display.scene;
  if (clip.every(([low, high]) => low === 0 && high === 1)) return undefined;
  return extent.map(([low, high], axis) => clip[axis].map((share) => low + share * (high - low))) as unknown as Extent;
}

/** The model in 3-D, as cells, shells, a volume and slices. Each part is made again only when it changes. */
export function useModelLayers(subject: () => Subject, extent: () => Extent, origin: Ref<number[]>) {
  const look = useLook();
  const section = useSectionLine();
  const model = computed(() => {
    const { window, model } = subject();
    const box = clipBoxOf(extent());
    if (!window || !model) return undefined;
    const values = box ? clippedTo(box, window, model.values) : model.values;
    return { window, values, probe: probeOf(window, values) };
  });
  const drawnAs = (style: string) => (display.scene.style === style ? model.value : undefined);

  const cells = computed((): SceneLayer | undefined => {
    const drawn = drawnAs('cells');
    const faces = drawn && cellFaces(drawn.window, drawn.values, look.passes, look.scale, origin.value);
    return faces && { shape: { points: faces.corners, colours: faces.colours, perCell: 4 } };
  });

  const shellShapes = computed(() => {
    const drawn = drawnAs('shells');
    const count = display.scene.shellCount;
    const shares = Array.from(
      { length: drawn ? count : 0 },
      (_, i) => display.cutShare + (i * (display.topShare - display.cutShare)) / count,
    );
    return look.signs.flatMap((sign) =>
      shares.map((share, i) => {
        const level = sign * share * look.peak;
        const { positions, triangles } = isosurface(drawn!.window, drawn!.values, level);
        return {
          level,
          shape: smoothShape(positions, triangles, origin.value),
          opacity: i === count - 1 ? 1 : 0.25 + 0.1 * i,
        };
      }),
    );
  });
  const shells = computed(() =>
    shellShapes.value.map(({ level, ...layer }): SceneLayer => ({ ...layer, colour: cssColour(look.scale, level) })),
  );

  const voxels = computed(() => {
    const drawn = drawnAs('volume');
    if (!drawn) return undefined;
    const { first, ...rest } = volumeOf(drawn.window, drawn.values, [-look.peak, look.peak]);
    const { mesh } = drawn.window;
    return {
      ...rest,
      first: [...frameOf(mesh).toMap(first[0], first[1]), first[2]].map((metres, axis) => metres - origin.value[axis]),
      rotation: mesh.rotation ?? 0,
    };
  });
  const opacityOf = (value: number) => {
    const curve = display.scene.opacity;
    const at = Math.min(1, Math.abs(value) / look.peak) * (curve.length - 1);
    const step = Math.min(curve.length - 2, Math.floor(at));
    return look.signs.includes(value < 0 ? -1 : 1) ? curve[step] + (at - step) * (curve[step + 1] - curve[step]) : 0;
  };
  const volume = computed((): SceneVolume | undefined => {
    const values = Array.from(
      { length: TOP_LEVEL + 1 },
      (_, level) => look.peak * ((2 * (level - 1)) / (TOP_LEVEL - 1) - 1),
    );
    return (
      voxels.value && {
        voxels: voxels.value,
        colours: values.map((value) => cssColour(look.scale, value)),
        opacities: values.map((value, level) => (level === 0 ? 0 : opacityOf(value))),
      }
    );
  });

  const slices = SLICES.map((name) => {
    const panes = steady(() =>
      display.scene.slices.includes(name) && look.focus
        ? panesOf(name, extent(), look.focus, display.scene, () => section.line)
        : [],
    );
    const layers = computed(() => {
      const perMetre = SLICE_PIXELS / Math.max(...extent().map(([low, high]) => high - low));
      const pixelsAlong = (side: Vector) =>
        Math.min(2 * SLICE_PIXELS, Math.ceil(perMetre * Math.hypot(side[0], side[1], 1.5 * side[2])));
      return (model.value ? panes.value : []).map((pane): SceneLayer => ({
        shape: paneShape(pane, origin.value),
        picture: paneRaster(pane, pixelsAlong(pane.right), pixelsAlong(pane.down), model.value!.probe, look.scale),
        isFlat: true,
      }));
    });
    return { name, panes, layers };
  });

  return {
    volume,
    isEmpty: computed(() => cells.value?.shape.points.length === 0),

    layers: () => ({
      cells: cells.value,
      ...Object.fromEntries(shells.value.map((layer, i) => [`shell ${i}`, layer])),
      ...Object.fromEntries(
        slices.flatMap(({ name, layers }) => layers.value.map((layer, i) => [`${name} ${i}`, layer])),
      ),
    }),

    /** The nearest drawn rock on a line of sight. */
    firstSeen({ through, toward }: { through: Vector; toward: Vector }, radius: number): Vector | undefined {
      if (!model.value) return undefined;
      const { valueAt } = model.value.probe;
      const start = along(through, origin.value, 1);
      const onSlices = slices.flatMap(({ panes }) => panes.value.map((pane) => crossing(pane, start, toward)));
      const nearest = Math.max(
        -radius,
        ...onSlices.filter((distance) => !Number.isNaN(valueAt(...along(start, toward, distance)))),
      );
      const { style } = display.scene;
      for (let distance = radius; distance > nearest && style !== 'none'; distance -= (2 * radius) / RAY_STEPS) {
        const point = along(start, toward, distance);
        const value = valueAt(...point);
        if (style === 'volume' ? opacityOf(value) > 0.2 : look.passes(value)) return point;
      }
      return nearest > -radius ? along(start, toward, nearest) : undefined;
    },
  };
}
