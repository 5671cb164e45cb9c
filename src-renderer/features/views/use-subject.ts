import { computed } from 'vue';
import { rangeOf, type Points } from '../../../native-workers/geometry/points';
import { surfaceThrough, type Surface } from '../../../native-workers/geometry/surface';
import { blockMeans, gridForDisplay } from '../../../src-main/figures/map-grid';
import { mapExtentOf, rangeWithin, windowOn, type Extent } from '../../../src-main/figures/mesh-window';
import { probeOf } from '../../../src-main/figures/model-probe';
import { heartOf, sampleOf } from '../../../src-main/figures/model-values';
import { overlays } from '../../app/overlays';
import { display, type DataLayer } from './display';
import type { Shown, Stations } from './shown';

/** Enough to draw the ground by. */
const TERRAIN_BLOCKS = 300;

function readingsOf({ observed, predicted, sd }: Stations, layer: DataLayer): Float64Array | undefined {
  if (layer === 'observed') return observed;
  if (layer === 'predicted' || !predicted) return predicted;
  return observed.map((value, i) => (value - predicted[i]) / (layer === 'normalized' ? sd![i] : 1));
}

/** The same object for as long as its content is the same, so that nothing is drawn again for nothing. */
export const steady = <T>(get: () => T) =>
  computed<T>((before) => {
    const next = get();
    return JSON.stringify(next) === JSON.stringify(before) ? before! : next;
  });

/** All that the views derive from one thing shown. Each part is worked out when first needed. */
export function useSubject(source: () => Shown) {
  const shown = computed(source);
  const [model, stations, terrain] = [
    computed(() => shown.value.model),
    computed(() => shown.value.stations),
    computed(() => shown.value.terrain),
  ];
  const mesh = steady(() => shown.value.mesh);
  const isMeshEdited = computed(() => overlays.value.some((overlay) => overlay.mesh));
  const window = computed(() => mesh.value && windowOn(mesh.value, display.withPadding || isMeshEdited.value));
  const extent = steady((): Extent | undefined => window.value && mapExtentOf(window.value));
  const range = computed(() =>
    window.value && model.value ? rangeWithin(window.value, model.value.values) : ([0, 0] as const),
  );
  const probe = computed(() => window.value && model.value && probeOf(window.value, model.value.values));
  const sample = computed(() =>
    window.value && model.value ? sampleOf(window.value, model.value.values) : new Float32Array(),
  );
  const heart = computed(
    () =>
      window.value &&
      model.value &&
      heartOf(window.value, model.value.values, range.value[1] >= -range.value[0] ? range.value[1] : range.value[0]),
  );

  const through = (points: Points) => {
    const thinned = blockMeans(points, TERRAIN_BLOCKS);
    return thinned.x.length > 0 ? surfaceThrough(thinned) : undefined;
  };
  const clearance = computed(() => shown.value.settings?.clearance ?? 0);
  const top = computed(() => mesh.value?.origin[2]);
  const ground = computed((): Surface | undefined => {
    if (terrain.value) return through(terrain.value);
    const under = stations.value && { ...stations.value, z: stations.value.z.map((z) => z - clearance.value) };
    const level = top.value;
    return under && rangeOf(under.z)[0] < (level ?? Infinity)
      ? through(under)
      : level === undefined
        ? undefined
        : () => level;
  });

  const layerOf = (layer: DataLayer) => {
    const values = computed(() => stations.value && readingsOf(stations.value, layer));
    return {
      values,
      grid: computed(() => stations.value && values.value && gridForDisplay({ ...stations.value, z: values.value })),
    };
  };
  const data = {
    observed: layerOf('observed'),
    predicted: layerOf('predicted'),
    residual: layerOf('residual'),
    normalized: layerOf('normalized'),
  };

  return {
    get shown() {
      return shown.value;
    },
    get model() {
      return model.value;
    },
    get stations() {
      return stations.value;
    },
    get hasTerrain() {
      return terrain.value !== undefined;
    },
    get isMeshEdited() {
      return isMeshEdited.value;
    },
    get window() {
      return window.value;
    },
    get extent() {
      return extent.value;
    },
    get range() {
      return range.value;
    },
    get probe() {
      return probe.value;
    },
    get sample() {
      return sample.value;
    },
    get heart() {
      return heart.value;
    },
    get ground() {
      return ground.value;
    },
    readings: (layer: DataLayer) => data[layer].values.value,
    grid: (layer: DataLayer) => data[layer].grid.value,
  };
}

export type Subject = ReturnType<typeof useSubject>;
