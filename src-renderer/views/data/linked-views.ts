import { createInjectionState } from '@vueuse/core';
import { computed, proxyRefs } from 'vue';
import { passesCutOff } from '#engine/geometry/cell-model';
import { rangeOf, type Range } from '#engine/geometry/points';
import { propertyLegend, rockTypesOf, type Legend } from '#main/contract/cell-properties';
import { withCutOffs } from '#main/contract/interpretation';
import { PROPERTIES } from '#main/contract/quantities';
import { basementScale, deepestPoint } from '#main/figures/basement-marks';
import { beyondText, cutOffSentence } from '#main/figures/body-text';
import { contrastScale, sequentialScale, unitScale } from '#main/figures/colour-scale';
import { bodyOutline, secondOutline, type Outline } from '#main/figures/model-raster';
import { defaultCutOffFraction, sampleOf } from '#main/figures/model-values';
import { unitNumberScale } from '#main/figures/unit-colours';
import { display } from '#window/state/display';
import { overlays, pickedPoint, type SpacePoint } from '#window/state/overlays';
import { isDark } from '#window/state/theme';
import { isPrinting } from '../controls/pictures';
import { stableComputed, type Drawable } from './drawable';
import { useBodies } from './use-bodies';
import { useGeology } from './use-geology';

/** What links the views: one colour scale, one cut-off and one focus, all taken from the first drawable. */
function createLinkedViews(drawables: () => readonly Drawable[]) {
  const primary = () => drawables()[0];
  const allPaths = computed(() =>
    overlays.value.flatMap(({ paths = [], isOfInputs }) => (isOfInputs && !primary().isInProjectCrs ? [] : paths)),
  );
  const dots = computed(() =>
    overlays.value.flatMap((overlay) => (overlay.isOfInputs && !primary().isInProjectCrs ? [] : (overlay.dots ?? []))),
  );
  // With no model, the colours are those of the holes' samples.
  const legend = stableComputed((): Legend => {
    const sampled = allPaths.value.find(({ values }) => values?.some(Number.isFinite));
    const { title, unit } = primary().model?.legend ?? propertyLegend(sampled?.property ?? 'density');
    return { title, unit };
  });
  const label = computed(() => [legend.value.title, legend.value.unit].filter(Boolean).join(', '));
  const paths = computed(() =>
    allPaths.value.map((path) =>
      PROPERTIES[path.property ?? 'density'].unit === legend.value.unit ? path : { ...path, values: undefined },
    ),
  );
  const samples = () => paths.value.flatMap(({ values = [] }) => values);
  const range = stableComputed((): Range =>
    rangeOf([0, ...(primary().model ? drawables().flatMap((one) => one.range) : samples())]),
  );
  const peak = computed(() => Math.max(-range.value[0], range.value[1]) || 1);
  const hasBothSigns = computed(() => range.value[0] < 0 && range.value[1] > 0);
  const bodies = useBodies(primary);
  const geology = useGeology(primary);
  /** The views start from the main body. */
  const main = computed(() => (bodies.isInView ? bodies.found?.bodies.at(0) : undefined));
  /** The cut-off in view is then that of the run's bodies, and is stored with it. */
  const showsBodies = computed(() => bodies.isInView && primary().model === primary().inverted);
  const invertedPeak = computed(() => Math.max(...primary().invertedRange.map(Math.abs)) || 1);
  const signs = stableComputed(() => {
    const isOwn = primary().model === primary().inverted;
    if (hasBothSigns.value && (display.signs || !isOwn)) return display.signs ?? [-1, 1];
    return [isOwn && main.value ? Math.sign(main.value.cutOff) : range.value[1] >= -range.value[0] ? 1 : -1];
  });
  const span = stableComputed((): Range => [
    range.value[0] < 0 ? -peak.value : 0,
    range.value[1] > 0 || range.value[0] === 0 ? peak.value : 0,
  ]);
  const rockTypes = stableComputed(() => {
    const { model, inverted, dataset } = primary();
    return (
      (model === inverted && model && dataset.settings && rockTypesOf(dataset.settings, model.property!)) || undefined
    );
  });
  const firstCut = computed(() => {
    const { inverted, model, window, sample } = primary();
    return inverted && inverted !== model
      ? defaultCutOffFraction(sampleOf(window!, inverted.values), invertedPeak.value)
      : defaultCutOffFraction(sample, Math.max(...primary().range.map(Math.abs)) || 1);
  });
  const sharedCutOff = (sign: number) => bodies.cutOffs.find((cutOff) => cutOff * sign > 0);
  /** Where each body of that sign has its own cut-off, this is the top-ranked body's. */
  const cutOffFor = (sign: number) => {
    if (!showsBodies.value) return sign * (display.cutShare ?? firstCut.value) * peak.value;
    const first = bodies.found?.members.find(({ cutOff }) => cutOff * sign > 0);
    return sharedCutOff(sign) ?? first?.cutOff ?? sign * firstCut.value * Math.max(...primary().range.map(Math.abs));
  };
  const cutShare = computed(() => Math.abs(cutOffFor(signs.value.at(-1)!)) / peak.value);
  /** To three digits, so that the same bodies come from typing it. */
  function setCutShare(share: number) {
    const cutOffs = signs.value.map((sign) => sign * Number((share * peak.value).toPrecision(3)));
    if (showsBodies.value) bodies.drag(withCutOffs(bodies.cutOffs, cutOffs));
    else display.cutShare = share;
  }
  /** The bodies' cells are used where no one cut-off picks them out. */
  const ranksFor = (sign: number) =>
    bodies.isInView && !sharedCutOff(sign) && !bodies.found?.cutOffs.some((cutOff) => cutOff * sign > 0)
      ? bodies.ranks
      : undefined;
  /** The other property is cut at the same fraction of its own peak. */
  const secondCutOff = computed(() => {
    const [low, high] = display.showsBoth && !geology.isInView ? primary().secondRange : [0, 0];
    return cutShare.value * (high >= -low ? high : low) || undefined;
  });
  const scale = computed(() => {
    const [colourRange, stretch] = [display.colourRanges[label.value], display.stretch];
    const onDark = isDark.value && !isPrinting.value;
    if (geology.showsUnits) return unitNumberScale(geology.units, onDark);
    if (geology.isInView) return { ...sequentialScale(colourRange ?? [0, 1]), onDark };
    if (stretch === 'units' && rockTypes.value) return unitScale(span.value, rockTypes.value, onDark);
    const sample = stretch === 'equalized' ? primary().sample : new Float32Array();
    return contrastScale(colourRange ?? span.value, stretch === 'units' ? 'linear' : stretch, sample, onDark);
  });
  /** Side by side, two models are cut at one level. */
  const passes = computed(() => {
    const [light, dense] = [-1, 1].map((sign) => {
      const ranks = showsBodies.value && drawables().length === 1 ? ranksFor(sign) : undefined;
      const [isBeyond, most] = [passesCutOff(cutOffFor(sign)), display.topShare * peak.value];
      if (!signs.value.includes(sign)) return () => false;
      return (value: number, cell: number) => (ranks ? ranks[cell] !== 0 : isBeyond(value)) && sign * value <= most;
    });
    return (value: number, cell: number) => (value > 0 ? dense : light)(value, cell);
  });
  function bodyOutlines(drawable: Drawable): Outline[] {
    const [{ model, inverted }, { onDark }] = [drawable, scale.value];
    if (geology.isInView) return geology.outlinesOf(drawable);
    if (drawable !== primary() || !bodies.isInView)
      return model && model === inverted
        ? signs.value.map((sign) => bodyOutline(model.values, passesCutOff(cutOffFor(sign)), onDark))
        : [];
    return [-1, 1].flatMap((sign) => {
      const [ranks, cutOff] = [ranksFor(sign), sharedCutOff(sign)];
      if (cutOff) return bodyOutline(inverted!.values, passesCutOff(cutOff), onDark);
      return ranks ? bodyOutline(ranks, (rank) => rank * sign > 0, onDark) : [];
    });
  }
  const basement = computed(() => primary().dataset.basement);
  const deepest = computed(() => basement.value && deepestPoint(basement.value));
  const depthScale = computed(
    () =>
      basement.value &&
      basementScale(
        'depth',
        rangeOf(drawables().flatMap(({ dataset }) => rangeOf(dataset.basement?.grids.depth ?? [0]))),
      ),
  );
  /** By default, a basin is drawn about a fifth as deep as it is wide. */
  const exaggeration = computed(() => {
    if (!basement.value) return display.exaggeration;
    const [east, north, up] = primary().extent!.map(([low, high]) => high - low);
    return display.basementExaggeration ?? Math.max(1, Number((Math.max(east, north) / (5 * up)).toPrecision(1)));
  });

  const focus = stableComputed((): SpacePoint | undefined => {
    const [east, north, up] = primary().extent ?? [];
    const point = pickedPoint.value ?? deepest.value ?? main.value?.anchor ?? primary().mainBody?.point;
    if (!east || !north || !up) return point;
    const within = ([low, high]: Range, axis: number) =>
      point && !Number.isNaN(point[axis]) ? Math.min(high - 1e-6, Math.max(low + 1e-6, point[axis])) : (low + high) / 2;
    return [within(east, 0), within(north, 1), within(up, 2)];
  });

  return proxyRefs({
    primary: computed(() => primary()),
    drawables: computed(() => drawables()),
    isInUse: computed(() => primary().model !== undefined || range.value[0] < range.value[1]),
    peak,
    /** All the values that the colours could span. */
    span,
    hasBothSigns,
    signs,
    rockTypes,
    scale,
    cutShare,
    setCutShare,
    cutOffFor,
    bodies,
    geology,
    /** The rock units that slices show, if those are in view. */
    swatches: computed(() => geology.swatches),
    /** What a picture of the model is cut at, in a sentence. */
    cutOffText: computed(() => {
      const { unit } = legend.value;
      if (geology.isInView) return geology.hiddenText;
      if (bodies.isInView)
        return cutOffSentence(bodies.cutOffs, bodies.found?.members ?? [], primary().inverted!.legend.unit);
      const levels = signs.value.map((sign) => beyondText(Number(cutOffFor(sign).toPrecision(3)), unit));
      return `The cut-off selects values ${levels.join(' or ')}.`;
    }),
    secondCutOff,
    /** Of a run for basement in 3-D. */
    depthScale,
    exaggeration,
    /** The overlays' paths, without any values that are not in the colour scale's unit. */
    paths: computed(() => paths.value.filter(({ only }) => only !== 'section')),
    sectionPaths: computed(() => paths.value.filter(({ only }) => only !== 'others')),
    dots,
    /** The key to what is drawn besides the colour scale. */
    noteOn({ second, selection, support }: Drawable) {
      const level =
        second && secondCutOff.value && beyondText(Number(secondCutOff.value.toPrecision(2)), second.legend.unit);
      const grey = selection ? 'Grey: not selected' : support && display.fades && 'Grey: not constrained by the data';
      return [level && `Gold: ${second!.legend.title.toLowerCase()} ${level}`, grey].filter(Boolean).join('. ');
    },
    /** A selection takes the place of the fading. */
    clarityOf: ({ selection, support }: Drawable) => selection?.chosen ?? (display.fades ? support : undefined),
    outlinesOf: (drawable: Drawable) => [
      ...bodyOutlines(drawable),
      ...(drawable.second && secondCutOff.value
        ? [secondOutline(drawable.second.values, passesCutOff(secondCutOff.value))]
        : []),
    ],
    passes,
    /** The point that slices pass through: the one picked, or else one inside the main body. */
    focus,
    unit: computed(() => legend.value.unit),
    label,
    moveFocus: (axis: number, to: number) =>
      void (pickedPoint.value = focus.value!.with(axis, to) as unknown as SpacePoint),
  });
}

export type LinkedViews = ReturnType<typeof createLinkedViews>;
const [provideLinkedViews, injectLinkedViews] = createInjectionState(createLinkedViews);
export { provideLinkedViews };
export const useLinkedViews = () => injectLinkedViews()!;
