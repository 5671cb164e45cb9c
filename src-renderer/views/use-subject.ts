import { computed, toRaw, type Ref } from 'vue';
import { rangeOf, type Points } from '#engine/geometry/points';
import { surfaceThrough, type Surface } from '#engine/geometry/surface';
import { fadingOf, isMagnetization } from '#main/contract/cell-properties';
import { MAGNETIZATION, PROPERTY_NAMES } from '#main/contract/quantities';
import { rowsOf, splitHoles } from '#main/figures/borehole-logs';
import { cellsInLasso } from '#main/figures/cross-plot';
import { blockMeans, gridForDisplay } from '#main/figures/map-grid';
import { mapExtentOf, rangeWithin, windowOn, type Extent } from '#main/figures/mesh-window';
import { probeOf } from '#main/figures/model-probe';
import { heartOf, sampleOf } from '#main/figures/model-values';
import { display, type DataLayer } from '#window/state/display';
import { overlays } from '#window/state/overlays';
import { joined, type Shown, type ShownModel, type ShownSurvey, type Stations } from '#window/state/shown';
import { choicesAmong, chosenAmong, type SurveyChoice } from './survey-choices';

/** Enough to draw the ground by. */
const TERRAIN_BLOCKS = 300;
/** In metres. */
const FLOWN = 10;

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

/** The ground under some surveys, if they tell where it is. */
function groundUnder(surveys: readonly ShownSurvey[], clearance: number): Points | undefined {
  const pointsOf = (isTelling: (survey: ShownSurvey) => boolean) =>
    joined(surveys.filter(isTelling).map(({ stations: { x, y, z } }) => ({ x, y, z })));
  const walked = pointsOf(({ placement }) => placement === 'ground');
  // Until a run has placed them, a survey that lies wholly above another is taken as flown.
  const heights = surveys.map(({ placement, stations }) => (placement ? undefined : rangeOf(stations.z)));
  const isFlown = (survey: ShownSurvey) =>
    heights.some((other) => other && heights[surveys.indexOf(survey)]![0] > other[1] + FLOWN);
  const others = pointsOf((survey) =>
    survey.placement ? survey.placement === 'airborne' && clearance > 0 : !isFlown(survey),
  );
  return walked ?? (others && { ...others, z: others.z.map((z) => z - clearance) });
}

/** All that the views derive from one thing shown. Each part is worked out when first needed. */
export function useSubject(source: () => Shown, lead?: { readonly survey?: SurveyChoice }) {
  const shown = computed(source);
  const [model, models, surveys, terrain] = [
    computed(() => shown.value.model),
    computed(() => shown.value.models),
    computed(() => shown.value.surveys),
    computed(() => shown.value.terrain),
  ];
  const named = (name?: string) => models.value?.find((one) => one.name === name);
  const property = computed(() => model.value?.property);
  const inverted = computed(() => named(property.value));
  const second = computed(() => inverted.value && named(PROPERTY_NAMES.find((name) => name !== property.value)));
  const isOwn = computed(() => model.value === inverted.value || isMagnetization(model.value?.name ?? ''));
  const magnetization = computed(() =>
    isOwn.value && property.value === 'susceptibility' && named(MAGNETIZATION[0])
      ? MAGNETIZATION.map((name) => named(name)!.values)
      : undefined,
  );
  const support = computed(() =>
    isOwn.value && property.value ? named(fadingOf(property.value, shown.value.properties ?? [])?.name) : undefined,
  );

  const surveyChoices = computed(() => choicesAmong(surveys.value ?? []));
  const survey = computed(() => {
    if (!lead?.survey) return chosenAmong(surveyChoices.value, display.survey, property.value);
    // Beside another run, only readings of the same kind can share its colours.
    const { key, component } = lead.survey;
    return chosenAmong(
      surveyChoices.value.filter((choice) => choice.component === component),
      key,
    );
  });
  const stations = computed(() => survey.value && joined(survey.value.parts.map((part) => part.stations)));
  const split = computed(() => stations.value && splitHoles(stations.value, survey.value!.parts[0].placement));
  /** One survey for each file, since its components share its stations. */
  const files = computed(() => (surveys.value ?? []).filter(({ file }, i, all) => file !== all[i - 1]?.file));
  const places = computed(() => joined(files.value.map(({ stations: { x, y, z } }) => ({ x, y, z }))));
  const boreholes = computed(() =>
    files.value
      .filter(({ placement }) => placement === 'borehole')
      .flatMap(({ stations: own }) => splitHoles(own, 'borehole').holes.map((rows) => rowsOf(own, rows))),
  );
  const mesh = steady(() => shown.value.mesh);
  const isMeshEdited = computed(() => overlays.value.some((overlay) => overlay.mesh));
  const window = computed(() => mesh.value && windowOn(mesh.value, display.withPadding || isMeshEdited.value));
  const extent = steady((): Extent | undefined => window.value && mapExtentOf(window.value));
  const probe = computed(() => window.value && model.value && probeOf(window.value, model.value.values));
  const sample = computed(() =>
    window.value && model.value ? sampleOf(window.value, model.value.values) : new Float32Array(),
  );
  const rangeIn = (of: Ref<ShownModel | undefined>) =>
    computed(() => (window.value && of.value ? rangeWithin(window.value, of.value.values) : ([0, 0] as const)));
  const [range, invertedRange, secondRange] = [model, inverted, second].map(rangeIn);
  // An appraisal is cut through the model's main body, wherever its own peak is.
  const heart = computed(() => {
    const [cut, [low, high]] = inverted.value ? [inverted.value, invertedRange.value] : [model.value, range.value];
    return window.value && cut && heartOf(window.value, cut.values, high >= -low ? high : low);
  });

  const pair = computed(() => {
    const [density, susceptibility] = PROPERTY_NAMES.map(named);
    return density && susceptibility && ([density, susceptibility] as const);
  });
  const selection = computed(() =>
    window.value && pair.value && display.lasso
      ? cellsInLasso(window.value, [pair.value[0].values, pair.value[1].values], toRaw(display.lasso))
      : undefined,
  );

  const through = (points: Points) => {
    const thinned = blockMeans(points, TERRAIN_BLOCKS);
    return thinned.x.length > 0 ? surfaceThrough(thinned) : undefined;
  };
  const clearance = computed(() => shown.value.settings?.clearance ?? 0);
  const top = computed(() => mesh.value?.origin[2]);
  const ground = computed((): Surface | undefined => {
    if (terrain.value) return through(terrain.value);
    const under = groundUnder(files.value, clearance.value);
    const level = top.value;
    if (under && rangeOf(under.z)[0] < (level ?? Infinity)) return through(under);
    const topAt = under ? undefined : probe.value?.topAt;
    const orLevel = (height = NaN) => (Number.isNaN(height) ? level! : height);
    return level === undefined ? undefined : (east, north) => orLevel(topAt?.(east, north));
  });

  const layerOf = (layer: DataLayer) => {
    const values = computed(() => stations.value && readingsOf(stations.value, layer));
    return {
      values,
      grid: computed(() => {
        if (!stations.value || !values.value || split.value!.surface.length === 0) return undefined;
        return gridForDisplay(
          rowsOf({ x: stations.value.x, y: stations.value.y, z: values.value }, split.value!.surface),
        );
      }),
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
    /** The inverted property that the model in view is or tells of, and its range. */
    get inverted() {
      return inverted.value;
    },
    get invertedRange() {
      return invertedRange.value;
    },
    /** The other property of a joint run, and its range. */
    get second() {
      return second.value;
    },
    get secondRange() {
      return secondRange.value;
    },
    /** Density and susceptibility, if it has both. */
    get pair() {
      return pair.value;
    },
    get selection() {
      return selection.value;
    },
    get magnetization() {
      return magnetization.value;
    },
    /** How well the data constrain each cell of the model in view, if the run says. */
    get support() {
      return support.value?.values;
    },
    get surveyChoices() {
      return surveyChoices.value;
    },
    get survey() {
      return survey.value;
    },
    /** Those of the chosen survey, and which of them lie down each hole. */
    get stations() {
      return stations.value;
    },
    get holeRows() {
      return split.value?.holes ?? [];
    },
    /** Those of all the surveys, and those down each hole. */
    get places() {
      return places.value;
    },
    get boreholes() {
      return boreholes.value;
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
