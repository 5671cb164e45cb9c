import { computed, type Ref } from 'vue';
import { frameOf } from '#engine/geometry/mesh-frame';
import { SUPPORT_THRESHOLD } from '#main/contract/cell-properties';
import { arrowsInSpace } from '#main/figures/arrows';
import { cellFaces } from '#main/figures/cell-faces';
import { colourIndex, cssColour } from '#main/figures/colour-scale';
import { isosurface } from '#main/figures/isosurface';
import type { Extent } from '#main/figures/mesh-window';
import { probeOf } from '#main/figures/model-probe';
import { faded, SECOND_COLOUR } from '#main/figures/model-raster';
import { clippedTo } from '#main/figures/model-values';
import { TOP_LEVEL, volumeOf } from '#main/figures/model-volume';
import { paneRaster, type Vector } from '#main/figures/slice-raster';
import { display } from '#window/state/display';
import { stableComputed, type Drawable } from '../data/drawable';
import { useLinkedViews, type LinkedViews } from '../data/linked-views';
import { useSectionLine } from '../section/section-line';
import { paneGeometry, smoothGeometry, type SceneLayer } from './geometry';
import { along, crossing, panesOf, type SliceName } from './slice-panes';
import type { SceneVolume } from './vtk/volume-prop';

const SLICES: readonly SliceName[] = ['east', 'north', 'level', 'dipping', 'section'];
/** Pixels of a slice's picture across the whole box. */
const SLICE_PIXELS = 560;
const RAY_STEPS = 4000;
const SECOND_OPACITY = 0.45;

export function clipBoxOf(extent: Extent): Extent | undefined {
  const { clip } = display.scene;
  if (clip.every(([low, high]) => low === 0 && high === 1)) return undefined;
  return extent.map(([low, high], axis) => clip[axis].map((share) => low + share * (high - low))) as unknown as Extent;
}

/** Unit numbers cannot be blended into a volume, and their probability has no cut-off for isosurfaces. */
export const sceneStylesOf = ({ geology }: LinkedViews) =>
  (['cells', 'shells', 'volume', 'none'] as const).filter(
    (style) => !geology.isInView || (style === 'shells' ? geology.showsUnits : style !== 'volume'),
  );
export const sceneStyleOf = (linked: LinkedViews) =>
  sceneStylesOf(linked).includes(display.scene.style) ? display.scene.style : 'cells';

/** The model in 3-D, as cells, isosurfaces, a volume and slices. Each part is made again only when it changes. */
export function useModelLayers(drawable: () => Drawable, extent: () => Extent, origin: Ref<number[]>) {
  const linked = useLinkedViews();
  const section = useSectionLine();
  const model = computed(() => {
    const { window, model } = drawable();
    const box = clipBoxOf(extent());
    if (!window || !model) return undefined;
    const values = box ? clippedTo(box, window, model.values) : model.values;
    return { window, values, probe: probeOf(window, values) };
  });
  const style = computed(() => sceneStyleOf(linked));
  const drawnAs = (wanted: string) => (style.value === wanted ? model.value : undefined);

  const clarity = computed(() => linked.clarityOf(drawable()));
  const chosen = computed(() => drawable().selection?.chosen);
  /** A selection takes the place of the cut-off. */
  const isShown = computed(() => {
    const selected = chosen.value;
    const passes = linked.geology.isInView ? linked.geology.isSolidIn(drawable()) : linked.passes;
    return (value: number, cell: number) =>
      selected ? selected[cell] === 1 && !Number.isNaN(value) : passes(value, cell);
  });
  /** Sets the cells that are unselected or poorly constrained to zero. Air stays NaN. */
  const limitedTo = (values: Float32Array, shares?: Float32Array) =>
    shares ? values.map((value, cell) => (shares[cell] < SUPPORT_THRESHOLD ? 0 * value : value)) : values;

  const cells = computed((): SceneLayer | undefined => {
    const drawn = drawnAs('cells');
    const faces =
      drawn && cellFaces(drawn.window, drawn.values, isShown.value, linked.scale, origin.value, clarity.value);
    return faces && { geometry: { points: faces.corners, colours: faces.colours, perCell: 4 } };
  });

  const isosurfaces = computed(() => {
    const drawn = drawnAs('shells');
    if (drawn && linked.geology.showsUnits)
      return linked.geology.solids.map(({ number }) => {
        const isUnit = limitedTo(drawn.values, chosen.value).map((value) => (value === number ? 1 : 0 * value));
        const { positions, triangles, cells } = isosurface(drawn.window, isUnit, 0.5);
        return { level: number, cells, geometry: smoothGeometry(positions, triangles, origin.value), opacity: 1 };
      });
    const count = display.scene.shellCount;
    const shares = Array.from(
      { length: drawn ? count : 0 },
      (_, i) => linked.cutShare + (i * (display.topShare - linked.cutShare)) / count,
    );
    const values = drawn && limitedTo(drawn.values, chosen.value);
    return linked.signs.flatMap((sign) =>
      shares.map((share, i) => {
        const level = sign * share * linked.peak;
        const { positions, triangles, cells } = isosurface(drawn!.window, values!, level);
        return {
          level,
          cells,
          geometry: smoothGeometry(positions, triangles, origin.value),
          opacity: i === count - 1 ? 1 : 0.25 + 0.1 * i,
        };
      }),
    );
  });
  const shells = computed(() =>
    isosurfaces.value.map(({ level, cells, ...layer }): SceneLayer => {
      const shares = clarity.value;
      if (!shares) return { ...layer, colour: cssColour(linked.scale, level) };
      const colour = linked.scale.table.subarray(colourIndex(linked.scale, level));
      const { points, indices } = layer.geometry;
      const colours = new Uint8Array(points.length);
      for (let at = 0; at < indices!.length; at++)
        for (let channel = 0; channel < 3; channel++)
          colours[3 * indices![at] + channel] = faded(
            colour[channel],
            channel,
            shares[cells[Math.floor(at / 3)]],
            linked.scale.onDark,
          );
      return { ...layer, geometry: { ...layer.geometry, colours } };
    }),
  );

  const second = computed((): SceneLayer | undefined => {
    const [{ window, second: other }, box] = [drawable(), clipBoxOf(extent())];
    if (!window || !other || !linked.secondCutOff || display.scene.style === 'none') return undefined;
    const values = box ? clippedTo(box, window, other.values) : other.values;
    const { positions, triangles } = isosurface(window, values, linked.secondCutOff);
    const colour = `rgb(${SECOND_COLOUR.join()})`;
    return { geometry: smoothGeometry(positions, triangles, origin.value), colour, opacity: SECOND_OPACITY };
  });

  const arrows = computed(() => {
    const { magnetization } = drawable();
    if (!model.value || !magnetization || !display.arrows) return [];
    const [{ window, values }, shows] = [model.value, isShown.value];
    return arrowsInSpace(window, magnetization, (cell) => shows(values[cell], cell));
  });

  const voxels = computed(() => {
    const drawn = drawnAs('volume');
    if (!drawn) return undefined;
    const { first, ...rest } = volumeOf(drawn.window, limitedTo(drawn.values, clarity.value), [
      -linked.peak,
      linked.peak,
    ]);
    const { mesh } = drawn.window;
    return {
      ...rest,
      first: [...frameOf(mesh).toMap(first[0], first[1]), first[2]].map((metres, axis) => metres - origin.value[axis]),
      rotation: mesh.rotation ?? 0,
    };
  });
  const opacityOf = (value: number) => {
    const curve = display.scene.opacity;
    const at = Math.min(1, Math.abs(value) / linked.peak) * (curve.length - 1);
    const step = Math.min(curve.length - 2, Math.floor(at));
    return linked.signs.includes(value < 0 ? -1 : 1) ? curve[step] + (at - step) * (curve[step + 1] - curve[step]) : 0;
  };
  const volume = computed((): SceneVolume | undefined => {
    const values = Array.from(
      { length: TOP_LEVEL + 1 },
      (_, level) => linked.peak * ((2 * (level - 1)) / (TOP_LEVEL - 1) - 1),
    );
    return (
      voxels.value && {
        voxels: voxels.value,
        colours: values.map((value) => cssColour(linked.scale, value)),
        opacities: values.map((value, level) => (level === 0 ? 0 : opacityOf(value))),
      }
    );
  });

  const sliced = computed(
    () => model.value && { ...model.value.probe, values: linked.geology.withoutHidden(model.value.values) },
  );
  const slices = SLICES.map((name) => {
    const panes = stableComputed(() =>
      display.scene.slices.includes(name) && linked.focus
        ? panesOf(name, extent(), linked.focus, display.scene, () => section.line)
        : [],
    );
    const layers = computed(() => {
      const perMetre = SLICE_PIXELS / Math.max(...extent().map(([low, high]) => high - low));
      const pixelsAlong = (side: Vector) =>
        Math.min(2 * SLICE_PIXELS, Math.ceil(perMetre * Math.hypot(side[0], side[1], 1.5 * side[2])));
      return (model.value ? panes.value : []).map((pane): SceneLayer => ({
        geometry: paneGeometry(pane, origin.value),
        picture: paneRaster(pane, pixelsAlong(pane.right), pixelsAlong(pane.down), sliced.value!, linked.scale, {
          clarity: clarity.value,
          outlines: linked.outlinesOf(drawable()),
        }),
        isFlat: true,
      }));
    });
    return { name, panes, layers };
  });

  return {
    volume,
    arrows,
    isEmpty: computed(() => cells.value?.geometry.points.length === 0),

    layers: () => ({
      cells: cells.value,
      second: second.value,
      ...Object.fromEntries(shells.value.map((layer, i) => [`shell ${i}`, layer])),
      ...Object.fromEntries(
        slices.flatMap(({ name, layers }) => layers.value.map((layer, i) => [`${name} ${i}`, layer])),
      ),
    }),

    /** Picks by ray marching: the nearest drawn point on a line of sight. */
    firstSeen({ through, toward }: { through: Vector; toward: Vector }, radius: number): Vector | undefined {
      if (!model.value) return undefined;
      const { valueAt, cellAt } = model.value.probe;
      const start = along(through, origin.value, 1);
      const onSlices = slices.flatMap(({ panes }) => panes.value.map((pane) => crossing(pane, start, toward)));
      const nearest = Math.max(
        -radius,
        ...onSlices.filter((distance) => !Number.isNaN(valueAt(...along(start, toward, distance)))),
      );
      for (let distance = radius; distance > nearest && style.value !== 'none'; distance -= (2 * radius) / RAY_STEPS) {
        const point = along(start, toward, distance);
        const value = valueAt(...point);
        if (style.value === 'volume' ? opacityOf(value) > 0.2 : isShown.value(value, cellAt(...point))) return point;
      }
      return nearest > -radius ? along(start, toward, nearest) : undefined;
    },
  };
}
