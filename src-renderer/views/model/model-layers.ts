import { computed, type Ref } from 'vue';
import { frameOf } from '#engine/geometry/mesh-frame';
import { CONSTRAINED } from '#main/contract/cell-properties';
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
import { paneShape, smoothShape, type SceneLayer } from '../scene/shapes';
import type { SceneVolume } from '../scene/volume-prop';
import { useSectionLine } from '../section/section-line';
import { useLook } from '../use-look';
import { steady, type Subject } from '../use-subject';
import { along, crossing, panesOf, type SliceName } from './slice-panes';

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

  const clarity = computed(() => look.clarityOf(subject()));
  const chosen = computed(() => subject().selection?.chosen);
  /** A selection takes the place of the cut-off. */
  const isShown = computed(() => {
    const [selected, { passes }] = [chosen.value, look];
    return (value: number, cell: number) =>
      selected ? selected[cell] === 1 && !Number.isNaN(value) : passes(value, cell);
  });
  /** Cells that fall short are made host rock. */
  const limitedTo = (values: Float32Array, shares?: Float32Array) =>
    shares ? values.map((value, cell) => (shares[cell] < CONSTRAINED ? 0 * value : value)) : values;

  const cells = computed((): SceneLayer | undefined => {
    const drawn = drawnAs('cells');
    const faces =
      drawn && cellFaces(drawn.window, drawn.values, isShown.value, look.scale, origin.value, clarity.value);
    return faces && { shape: { points: faces.corners, colours: faces.colours, perCell: 4 } };
  });

  const shellShapes = computed(() => {
    const drawn = drawnAs('shells');
    const count = display.scene.shellCount;
    const shares = Array.from(
      { length: drawn ? count : 0 },
      (_, i) => look.cutShare + (i * (display.topShare - look.cutShare)) / count,
    );
    const values = drawn && limitedTo(drawn.values, chosen.value);
    return look.signs.flatMap((sign) =>
      shares.map((share, i) => {
        const level = sign * share * look.peak;
        const { positions, triangles, cells } = isosurface(drawn!.window, values!, level);
        return {
          level,
          cells,
          shape: smoothShape(positions, triangles, origin.value),
          opacity: i === count - 1 ? 1 : 0.25 + 0.1 * i,
        };
      }),
    );
  });
  const shells = computed(() =>
    shellShapes.value.map(({ level, cells, ...layer }): SceneLayer => {
      const shares = clarity.value;
      if (!shares) return { ...layer, colour: cssColour(look.scale, level) };
      const colour = look.scale.table.subarray(colourIndex(look.scale, level));
      const { points, indices } = layer.shape;
      const colours = new Uint8Array(points.length);
      for (let at = 0; at < indices!.length; at++)
        for (let channel = 0; channel < 3; channel++)
          colours[3 * indices![at] + channel] = faded(
            colour[channel],
            channel,
            shares[cells[Math.floor(at / 3)]],
            look.scale.onDark,
          );
      return { ...layer, shape: { ...layer.shape, colours } };
    }),
  );

  const second = computed((): SceneLayer | undefined => {
    const [{ window, second: other }, box] = [subject(), clipBoxOf(extent())];
    if (!window || !other || !look.secondLevel || display.scene.style === 'none') return undefined;
    const values = box ? clippedTo(box, window, other.values) : other.values;
    const { positions, triangles } = isosurface(window, values, look.secondLevel);
    const colour = `rgb(${SECOND_COLOUR.join()})`;
    return { shape: smoothShape(positions, triangles, origin.value), colour, opacity: SECOND_OPACITY };
  });

  const arrows = computed(() => {
    const { magnetization } = subject();
    if (!model.value || !magnetization || !display.arrows) return [];
    const [{ window, values }, shows] = [model.value, isShown.value];
    return arrowsInSpace(window, magnetization, (cell) => shows(values[cell], cell));
  });

  const voxels = computed(() => {
    const drawn = drawnAs('volume');
    if (!drawn) return undefined;
    const { first, ...rest } = volumeOf(drawn.window, limitedTo(drawn.values, clarity.value), [-look.peak, look.peak]);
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
        picture: paneRaster(pane, pixelsAlong(pane.right), pixelsAlong(pane.down), model.value!.probe, look.scale, {
          clarity: clarity.value,
          outlines: look.outlinesOf(subject()),
        }),
        isFlat: true,
      }));
    });
    return { name, panes, layers };
  });

  return {
    volume,
    arrows,
    isEmpty: computed(() => cells.value?.shape.points.length === 0),

    layers: () => ({
      cells: cells.value,
      second: second.value,
      ...Object.fromEntries(shells.value.map((layer, i) => [`shell ${i}`, layer])),
      ...Object.fromEntries(
        slices.flatMap(({ name, layers }) => layers.value.map((layer, i) => [`${name} ${i}`, layer])),
      ),
    }),

    /** The nearest drawn rock on a line of sight. */
    firstSeen({ through, toward }: { through: Vector; toward: Vector }, radius: number): Vector | undefined {
      if (!model.value) return undefined;
      const { valueAt, cellAt } = model.value.probe;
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
        if (style === 'volume' ? opacityOf(value) > 0.2 : isShown.value(value, cellAt(...point))) return point;
      }
      return nearest > -radius ? along(start, toward, nearest) : undefined;
    },
  };
}
