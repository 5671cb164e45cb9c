import { computed, inject, provide, type InjectionKey } from 'vue';
import { reaches } from '../../../native-workers/geometry/cut-off';
import { rangeOf, type Range } from '../../../native-workers/geometry/points';
import { plainLegend, rockTypesOf, type Legend } from '../../../src-main/api/cell-properties';
import { PROPERTIES } from '../../../src-main/api/quantities';
import { beyondText } from '../../../src-main/figures/body-text';
import { contrastScale, unitScale } from '../../../src-main/figures/colour-scale';
import { secondOutline } from '../../../src-main/figures/model-raster';
import { firstCutShare, sampleOf } from '../../../src-main/figures/model-values';
import { call } from '../../app/calls';
import { overlays, pickedPoint, type SpacePoint } from '../../app/overlays';
import { isDark } from '../../app/theme';
import { useLatest } from '../../app/use-latest';
import { display } from './display';
import { isPrinting } from './pictures';
import { steady, type Subject } from './use-subject';

/** What all views share: one colour scale, one cut-off and one chosen place. The first subject leads. */
function lookOf(subjects: () => readonly Subject[]) {
  const lead = () => subjects()[0];
  const allPaths = computed(() => overlays.value.flatMap(({ paths = [] }) => paths));
  // With no model, the colours are those of the holes' samples.
  const legend = steady((): Legend => {
    const sampled = allPaths.value.find(({ values }) => values?.some(Number.isFinite));
    const { title, unit } = lead().model?.legend ?? plainLegend(sampled?.property ?? 'density');
    return { title, unit };
  });
  const label = computed(() => [legend.value.title, legend.value.unit].filter(Boolean).join(', '));
  const paths = computed(() =>
    allPaths.value.map((path) =>
      PROPERTIES[path.property ?? 'density'].unit === legend.value.unit ? path : { ...path, values: undefined },
    ),
  );
  const samples = () => paths.value.flatMap(({ values = [] }) => values);
  const range = steady((): Range =>
    rangeOf([0, ...(lead().model ? subjects().flatMap((one) => one.range) : samples())]),
  );
  const peak = computed(() => Math.max(-range.value[0], range.value[1]) || 1);
  const hasBothSigns = computed(() => range.value[0] < 0 && range.value[1] > 0);
  /** The finished run's bodies, each with its own cut-off. The views start from the main one. */
  const asked = steady(() => {
    const [{ run }, property] = [lead().shown, lead().inverted?.property];
    return run?.status === 'done' && property ? { run: run.id, property } : undefined;
  });
  const { value: found } = useLatest(
    () => asked.value,
    async () => asked.value && { asked: asked.value, main: (await call('bodies.find', asked.value)).bodies.at(0) },
  );
  const main = computed(() => (found.value?.asked === asked.value ? found.value?.main : undefined));
  const invertedPeak = computed(() => Math.max(...lead().invertedRange.map(Math.abs)) || 1);
  const signs = steady(() => {
    const isOwn = lead().model === lead().inverted;
    if (hasBothSigns.value && (display.signs || !isOwn)) return display.signs ?? [-1, 1];
    return [isOwn && main.value ? Math.sign(main.value.cutOff) : range.value[1] >= -range.value[0] ? 1 : -1];
  });
  const span = steady((): Range => [
    range.value[0] < 0 ? -peak.value : 0,
    range.value[1] > 0 || range.value[0] === 0 ? peak.value : 0,
  ]);
  const rockTypes = steady(() => {
    const { model, inverted, shown } = lead();
    return (model === inverted && model && shown.settings && rockTypesOf(shown.settings, model.property!)) || undefined;
  });
  /** That of the inverted model, so that its bodies stay the same while an appraisal of it is in view. */
  const firstCut = computed(() => {
    const { inverted, model, window, sample } = lead();
    if (main.value) return Math.abs(main.value.cutOff) / (inverted === model ? peak.value : invertedPeak.value);
    return inverted && inverted !== model
      ? firstCutShare(sampleOf(window!, inverted.values), invertedPeak.value)
      : firstCutShare(sample, Math.max(...lead().range.map(Math.abs)) || 1);
  });
  const cutShare = computed(() => display.cutShare ?? firstCut.value);
  const bodySigns = computed(() => {
    const [low, high] = lead().invertedRange;
    return lead().model === lead().inverted ? signs.value : [Math.sign(main.value?.cutOff ?? high + low) || 1];
  });
  /** To the digits that are shown, so that the same bodies come from typing it. */
  const cutOffFor = (sign: number) => {
    const top = lead().model === lead().inverted ? peak.value : invertedPeak.value;
    return sign * Number((Math.max(cutShare.value, 1e-3) * top).toPrecision(3));
  };
  /** The other property is cut at the same share of its own peak. */
  const secondLevel = computed(() => {
    const [low, high] = display.showsBoth ? lead().secondRange : [0, 0];
    return cutShare.value * (high >= -low ? high : low) || undefined;
  });
  const scale = computed(() => {
    const [colourRange, stretch] = [display.colourRanges[label.value], display.stretch];
    const onDark = isDark.value && !isPrinting.value;
    if (stretch === 'units' && rockTypes.value) return unitScale(span.value, rockTypes.value, onDark);
    const sample = stretch === 'equalized' ? lead().sample : new Float32Array();
    return contrastScale(colourRange ?? span.value, stretch === 'units' ? 'linear' : stretch, sample, onDark);
  });
  const passes = computed(() => {
    const [least, most] = [cutShare.value * peak.value, display.topShare * peak.value];
    const [dense, light] = [signs.value.includes(1), signs.value.includes(-1)];
    return (value: number) =>
      value > 0 ? dense && value > least && value <= most : light && -value > least && -value <= most;
  });
  const focus = steady((): SpacePoint | undefined => {
    const [east, north, up] = lead().extent ?? [];
    const point = pickedPoint.value ?? main.value?.anchor ?? lead().heart?.point;
    if (!east || !north || !up) return point;
    const within = ([low, high]: Range, axis: number) =>
      point && !Number.isNaN(point[axis]) ? Math.min(high - 1e-6, Math.max(low + 1e-6, point[axis])) : (low + high) / 2;
    return [within(east, 0), within(north, 1), within(up, 2)];
  });

  return {
    get lead() {
      return lead();
    },
    get isInUse() {
      return lead().model !== undefined || range.value[0] < range.value[1];
    },
    get peak() {
      return peak.value;
    },
    /** All the values that the colours could span. */
    get span() {
      return span.value;
    },
    get hasBothSigns() {
      return hasBothSigns.value;
    },
    get signs() {
      return signs.value;
    },
    get rockTypes() {
      return rockTypes.value;
    },
    get scale() {
      return scale.value;
    },
    get cutShare() {
      return cutShare.value;
    },
    /** Until the cut-off is moved, each body has its own. */
    get hasOwnCutOffs() {
      return display.cutShare === null;
    },
    /** The signs whose bodies are in view, and the cut-off for one of them, in the inverted property's unit. */
    get bodySigns() {
      return bodySigns.value;
    },
    cutOffFor,
    get secondLevel() {
      return secondLevel.value;
    },
    /** Those of the overlays, with no values but those that suit the colours. */
    get paths() {
      return paths.value;
    },
    /** What is drawn beside the colours, in words. */
    get note() {
      const { second, selection, support } = lead();
      const level = secondLevel.value && beyondText(Number(secondLevel.value.toPrecision(2)), second!.legend.unit);
      const grey = selection ? 'Grey: not selected' : support && display.fades && 'Grey: not constrained by the data';
      return [level && `Gold: ${second!.legend.title.toLowerCase()} ${level}`, grey].filter(Boolean).join('. ');
    },
    /** A selection takes the place of the fading. */
    clarityOf: ({ selection, support }: Subject) => selection?.chosen ?? (display.fades ? support : undefined),
    outlinesOf: ({ second }: Subject) =>
      second && secondLevel.value ? [secondOutline(second.values, reaches(secondLevel.value))] : [],
    get passes() {
      return passes.value;
    },
    /** The place that slices pass through: the one picked, or else the heart of the main body. */
    get focus() {
      return focus.value;
    },
    get unit() {
      return legend.value.unit;
    },
    get label() {
      return label.value;
    },
    moveFocus: (axis: number, to: number) =>
      void (pickedPoint.value = focus.value!.with(axis, to) as unknown as SpacePoint),
  };
}

export type Look = ReturnType<typeof lookOf>;
const KEY: InjectionKey<Look> = Symbol('look');

export function provideLook(subjects: () => readonly Subject[]): Look {
  const look = lookOf(subjects);
  provide(KEY, look);
  return look;
}

export const useLook = () => inject(KEY)!;
