import { computed, proxyRefs, toRaw, type Ref } from 'vue';
import { rangeOf, type Points } from '#engine/geometry/points';
import { surfaceThrough, type Surface } from '#engine/geometry/surface';
import type { BasementSurface } from '#main/contract/basement';
import { supportMapOf, isMagnetization } from '#main/contract/cell-properties';
import { MAGNETIZATION, PROPERTY_NAMES } from '#main/contract/quantities';
import { crsOf } from '#main/contract/records';
import { UNIT_NUMBERS, UNIT_PROBABILITY } from '#main/contract/rock-units';
import { percentText } from '#main/figures/appraisal-text';
import { rowsOf, splitHoles } from '#main/figures/borehole-logs';
import { cellsInLasso } from '#main/figures/cross-plot';
import { blockMeans, gridForDisplay, gridValueAt } from '#main/figures/map-grid';
import { mapExtentOf, rangeWithin, windowOn, type Extent } from '#main/figures/mesh-window';
import { probeOf } from '#main/figures/model-probe';
import { defaultSlicePoint, sampleOf } from '#main/figures/model-values';
import {
  concatenated,
  crsDiffer,
  type Dataset,
  type DatasetModel,
  type DatasetSurvey,
  type Stations,
} from '#window/state/dataset';
import { display, type DataLayer } from '#window/state/display';
import { overlays, type SpacePoint } from '#window/state/overlays';
import { project } from '#window/state/state';
import { choicesAmong, chosenAmong, type SurveyChoice } from './survey-choices';

/** Terrain is block-averaged to this many blocks a side for drawing. */
const TERRAIN_BLOCKS = 300;
/** A survey that lies this many metres above all of another is taken as airborne. */
const AIRBORNE_GAP = 10;

function readingsOf({ observed, predicted, sd }: Stations, layer: DataLayer): Float64Array | undefined {
  if (layer === 'observed') return observed;
  if (layer === 'predicted' || !predicted) return predicted;
  return observed.map((value, i) => (value - predicted[i]) / (layer === 'normalized' ? sd![i] : 1));
}

/** A computed value that keeps its identity while its JSON is the same, so that nothing is redrawn needlessly. */
export const stableComputed = <T>(get: () => T) =>
  computed<T>((before) => {
    const next = get();
    return JSON.stringify(next) === JSON.stringify(before) ? before! : next;
  });

/** Ground elevations: the ground stations', else the airborne stations' minus the terrain clearance in metres. */
function groundUnder(surveys: readonly DatasetSurvey[], clearance: number): Points | undefined {
  const pointsOf = (isUsed: (survey: DatasetSurvey) => boolean) =>
    concatenated(surveys.filter(isUsed).map(({ stations: { x, y, z } }) => ({ x, y, z })));
  const groundStations = pointsOf(({ placement }) => placement === 'ground');
  // Until a run has placed them, a survey that lies wholly above another is taken as flown.
  const heights = surveys.map(({ placement, stations }) => (placement ? undefined : rangeOf(stations.z)));
  const isAirborne = (survey: DatasetSurvey) =>
    heights.some((other) => other && heights[surveys.indexOf(survey)]![0] > other[1] + AIRBORNE_GAP);
  const others = pointsOf((survey) =>
    survey.placement ? survey.placement === 'airborne' && clearance > 0 : !isAirborne(survey),
  );
  return groundStations ?? (others && { ...others, z: others.z.map((z) => z - clearance) });
}

/** The top of the fill, which beyond its grid is as at the nearest edge. */
function topOf({ findings: { shape }, grids }: BasementSurface): Surface {
  const grid = { ...shape, values: grids.top };
  const within = (metres: number, axis: number, count: number) =>
    Math.max(shape.origin[axis], Math.min(metres, shape.origin[axis] + (count - 1.000001) * shape.spacing[axis]));
  return (east, north) => gridValueAt(grid, within(east, 0, shape.columns), within(north, 1, shape.rows));
}

/** A dataset with all that is derived to draw it: grids, ground surface, ranges. Each is computed when first needed. */
export function useDrawable(source: () => Dataset, primary?: { readonly survey?: SurveyChoice }) {
  const dataset = computed(source);
  const [model, models, surveys, terrain] = [
    computed(() => dataset.value.model),
    computed(() => dataset.value.models),
    computed(() => dataset.value.surveys),
    computed(() => dataset.value.terrain),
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
    isOwn.value && property.value
      ? named(supportMapOf(property.value, dataset.value.properties ?? [])?.name)
      : undefined,
  );

  const [units, unitNumbers] = [computed(() => dataset.value.units), computed(() => named(UNIT_NUMBERS))];
  const geology = computed(
    () =>
      units.value &&
      unitNumbers.value && {
        units: units.value,
        numbers: unitNumbers.value.values,
        probabilities: named(UNIT_PROBABILITY)!.values,
      },
  );

  const surveyChoices = computed(() => choicesAmong(surveys.value ?? []));
  const survey = computed(() => {
    if (!primary?.survey) return chosenAmong(surveyChoices.value, display.survey, property.value);
    // Beside another run, only readings of the same kind can share its colours.
    const { key, component } = primary.survey;
    return chosenAmong(
      surveyChoices.value.filter((choice) => choice.component === component),
      key,
    );
  });
  const stations = computed(() => survey.value && concatenated(survey.value.parts.map((part) => part.stations)));
  const split = computed(() => stations.value && splitHoles(stations.value, survey.value!.parts[0].placement));
  /** One survey for each file, since its components share its stations. */
  const files = computed(() => (surveys.value ?? []).filter(({ file }, i, all) => file !== all[i - 1]?.file));
  const places = computed(() => concatenated(files.value.map(({ stations: { x, y, z } }) => ({ x, y, z }))));
  const boreholes = computed(() =>
    files.value
      .filter(({ placement }) => placement === 'borehole')
      .flatMap(({ stations: own }) => splitHoles(own, 'borehole').holes.map((rows) => rowsOf(own, rows))),
  );
  const mesh = stableComputed(() => dataset.value.mesh);
  const isMeshEdited = computed(() => overlays.value.some((overlay) => overlay.mesh));
  const window = computed(() => mesh.value && windowOn(mesh.value, display.withPadding || isMeshEdited.value));
  const extent = stableComputed((): Extent | undefined => window.value && mapExtentOf(window.value));
  const probe = computed(() => window.value && model.value && probeOf(window.value, model.value.values));
  const sample = computed(() =>
    window.value && model.value ? sampleOf(window.value, model.value.values) : new Float32Array(),
  );
  const rangeIn = (of: Ref<DatasetModel | undefined>) =>
    computed(() => (window.value && of.value ? rangeWithin(window.value, of.value.values) : ([0, 0] as const)));
  const [range, invertedRange, secondRange] = [model, inverted, second].map(rangeIn);
  // An appraisal is cut through the model's main body, wherever its own peak is.
  const mainBody = computed(() => {
    const [cut, [low, high]] = inverted.value ? [inverted.value, invertedRange.value] : [model.value, range.value];
    return window.value && cut && defaultSlicePoint(window.value, cut.values, high >= -low ? high : low);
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
  const basement = computed(() => dataset.value.basement);
  const clearance = computed(() => dataset.value.settings?.clearance ?? 0);
  const top = computed(() => mesh.value?.origin[2]);
  const ground = computed((): Surface | undefined => {
    if (basement.value) return topOf(basement.value);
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

  function cursorAt(point: SpacePoint) {
    // A difference between runs has no name, and is of neither's rock.
    const cell = model.value?.name && probe.value ? probe.value.cellAt(...point) : -1;
    const unit = geology.value?.units[geology.value.numbers[cell] - 1];
    return {
      point,
      value: probe.value?.valueAt(...point),
      rock: unit && `${unit.name}, probability ${percentText(geology.value!.probabilities[cell])}`,
    };
  }

  return proxyRefs({
    dataset,
    model,
    /** The inverted property that the model in view is, or is an appraisal of, and its range. */
    inverted,
    invertedRange,
    /** The other property of a joint run, and its range. */
    second,
    secondRange,
    /** Density and susceptibility, if it has both. */
    pair,
    selection,
    magnetization,
    /** The table of a run with rock units, each cell's row in it from 1, and that unit's probability. */
    geology,
    /** How well the data constrain each cell of the model in view, if the run says. */
    support: computed(() => support.value?.values),
    surveyChoices,
    survey,
    /** The chosen survey's stations, and the indices of those down each hole. */
    stations,
    holeRows: computed(() => split.value?.holes ?? []),
    /** The station positions of all the surveys, and of each borehole. */
    places,
    boreholes,
    /** False for a run made before the project was reprojected. Its holes, regions and layers then do not line up. */
    isInProjectCrs: computed(() => !crsDiffer(dataset.value.crs, crsOf(project.value?.inputs))),
    hasTerrain: computed(() => terrain.value !== undefined),
    isMeshEdited,
    window,
    extent,
    range,
    probe,
    /** What the status bar says of a point in the model. */
    cursorAt,
    sample,
    mainBody,
    ground,
    readings: (layer: DataLayer) => data[layer].values.value,
    grid: (layer: DataLayer) => data[layer].grid.value,
  });
}

export type Drawable = ReturnType<typeof useDrawable>;
