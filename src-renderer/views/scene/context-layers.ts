import { computed, type Ref } from 'vue';
import { edgesOf, type Mesh } from '#engine/geometry/mesh';
import { frameOf } from '#engine/geometry/mesh-frame';
import { colourIndex } from '#main/figures/colour-scale';
import { terrainMesh } from '#main/figures/terrain-mesh';
import { cornersOf, type Extent } from '#main/figures/mesh-window';
import { display, FIT_TO_VIEW } from '#window/state/display';
import { PRINT_INK, type Ink } from '#window/state/theme';
import { contextOf } from '../canvas/canvas';
import type { Drawable } from '../data/drawable';
import { useLinkedViews } from '../data/linked-views';
import { dataLayerOf } from '../map/data-layers';
import { loadedLayers } from '../map/loaded-layers';
import { gridPainter } from '../map/paint-data';
import { paintLayers } from '../map/paint-layers';
import { viewportOf } from '../map/viewport';
import { relativeTo, boxEdges, stationPoints, type SceneLayer, type Geometry } from './geometry';
import { clipBoxOf } from './model-layers';

const GROUND = '#a9b592';
const DRAPE_PIXELS = 600;

/** The ground is faint until something is draped on it, and absent if it is only the top of the mesh. */
export const terrainOpacityOf = ({ hasTerrain }: Drawable) =>
  display.scene.terrainOpacity ??
  (display.scene.drapesData || loadedLayers.value.length > 0 ? 0.7 : hasTerrain ? 0.28 : 0);

/** The cells' edges on the top, and on the mesh's north and west walls. */
function meshLines(mesh: Mesh, origin: readonly number[]): Geometry {
  const { east, north, elevation } = edgesOf(mesh);
  const at = (x: number, y: number, z: number) => [...frameOf(mesh).toMap(x, y), z];
  const [west, right, south, far, top, bottom] = [
    east[0],
    east.at(-1)!,
    north[0],
    north.at(-1)!,
    elevation[0],
    elevation.at(-1)!,
  ];
  const lines = [
    ...Array.from(east, (x) => [at(x, south, top), at(x, far, top), at(x, far, top), at(x, far, bottom)]),
    ...Array.from(north, (y) => [at(right, y, top), at(west, y, top), at(west, y, top), at(west, y, bottom)]),
    ...Array.from(elevation, (z) => [at(west, south, z), at(west, far, z), at(west, far, z), at(right, far, z)]),
  ];
  return { points: relativeTo(origin, lines.flat(2)), perCell: 2 };
}

const boxOf = ([east, north, up]: Extent, origin: readonly number[]) =>
  boxEdges(
    [0, 1, 3, 2].map((bits) => [east[bits & 1], north[bits >> 1]]),
    up,
    origin,
  );

/** Everything in the 3-D view but the model: its box, the ground, the stations and the holes. */
export function useContextLayers(drawable: () => Drawable, extent: () => Extent, origin: Ref<number[]>) {
  const linked = useLinkedViews();
  const box = computed(() => boxOf(extent(), origin.value));
  const turnedBox = computed(() =>
    drawable().window?.mesh.rotation ? boxEdges(cornersOf(drawable().window!), extent()[2], origin.value) : undefined,
  );
  const clipBox = computed(() => clipBoxOf(extent()) && boxOf(clipBoxOf(extent())!, origin.value));
  const cells = computed(() =>
    drawable().isMeshEdited ? meshLines(drawable().window!.mesh, origin.value) : undefined,
  );
  const marks = computed(() =>
    display.scene.stations && drawable().places ? stationPoints(drawable().places!, origin.value) : undefined,
  );

  const sheet = computed((): Geometry | undefined => {
    const made = drawable().ground && terrainMesh(drawable().ground!, extent(), origin.value);
    return (
      made && { points: made.nodes, normals: made.normals, indices: made.triangles, places: made.places, perCell: 3 }
    );
  });
  const drape = computed(() => {
    const data = display.scene.drapesData ? dataLayerOf(drawable(), display.map.layer, linked.primary) : undefined;
    const grid = data && drawable().grid(data.name);
    if (!grid && loadedLayers.value.length === 0) return undefined;
    const sides = extent()
      .slice(0, 2)
      .map(([low, high]) => high - low);
    const [width, height] = sides.map((side) => Math.ceil((DRAPE_PIXELS * side) / Math.max(...sides)));
    const context = contextOf(document.createElement('canvas'), { width, height }, 2, PRINT_INK);
    const viewport = viewportOf({ left: 0, top: 0, width, height }, extent(), FIT_TO_VIEW, 0);
    Object.assign(context, { fillStyle: '#c9cfbd' }).fillRect(0, 0, width, height);
    if (grid) gridPainter(grid, data.scale, { shading: false, contours: display.map.contours })(context, viewport);
    if (drawable().isInProjectCrs) paintLayers(context, viewport, PRINT_INK);
    return { width: 2 * width, height: 2 * height, pixels: context.getImageData(0, 0, 2 * width, 2 * height).data };
  });

  const traces = computed(() => {
    const legs = linked.paths.flatMap(({ points, values }) =>
      points.slice(1).map((end, i) => ({ ends: [...points[i], ...end], value: values?.[i] ?? NaN })),
    );
    const sampled = legs.filter(({ value }) => !Number.isNaN(value));
    const colourOf = (value: number) => [
      ...linked.scale.table.subarray(colourIndex(linked.scale, value), colourIndex(linked.scale, value) + 3),
    ];
    const geometryOf = (some: typeof legs): Geometry => ({
      points: relativeTo(
        origin.value,
        some.flatMap(({ ends }) => ends),
      ),
      perCell: 2,
    });
    return {
      plain: geometryOf(legs),
      sampled: {
        ...geometryOf(sampled),
        colours: Uint8Array.from(sampled.flatMap(({ value }) => [...colourOf(value), ...colourOf(value)])),
      },
    };
  });

  const dots = computed((): Geometry => ({
    points: relativeTo(
      origin.value,
      linked.dots.flatMap(({ at }) => at),
    ),
    colours: Uint8Array.from(linked.dots.flatMap(({ colour }) => colour)),
    perCell: 1,
  }));

  return (ink: Ink): Record<string, SceneLayer | undefined> => {
    const layer = (geometry: Geometry | undefined, style: Omit<SceneLayer, 'geometry'>) =>
      geometry && { geometry, ...style };
    const opacity = terrainOpacityOf(drawable());
    return {
      box: layer(box.value, { colour: ink.frame }),
      turnedBox: layer(turnedBox.value, { colour: ink.text }),
      clipBox: layer(clipBox.value, { colour: ink.primary }),
      mesh: layer(cells.value, { colour: ink.frame }),
      stations: layer(marks.value, { colour: ink.text, size: (drawable().places?.x.length ?? 0) > 800 ? 1.5 : 3 }),
      ground:
        opacity > 0
          ? layer(sheet.value, { colour: drape.value ? undefined : GROUND, opacity, picture: drape.value })
          : undefined,
      samples: layer(traces.value.sampled, { size: 6 }),
      dots: linked.dots.length > 0 ? layer(dots.value, { size: 8, isFlat: true }) : undefined,
      traces: layer(traces.value.plain, { colour: ink.strong, size: 1.5 }),
    };
  };
}
