import { computed, inject, provide, type InjectionKey } from 'vue';
import { reaches } from '#engine/geometry/cut-off';
import { rangeOf, type Range } from '#engine/geometry/points';
import { plainLegend, rockTypesOf, type Legend } from '#main/contract/cell-properties';
import { withCutOffs } from '#main/contract/interpretation';
import { PROPERTIES } from '#main/contract/quantities';
import { beyondText } from '#main/figures/body-text';
import { contrastScale, unitScale } from '#main/figures/colour-scale';
import { cutOffSentence } from '#main/figures/cut-off-text';
import { bodyOutline, secondOutline, type Outline } from '#main/figures/model-raster';
import { firstCutShare, sampleOf } from '#main/figures/model-values';
import { display } from '#window/state/display';
import { overlays, pickedPoint, type SpacePoint } from '#window/state/overlays';
import { isDark } from '#window/state/theme';
import { isPrinting } from './pictures';
import { useBodies } from './use-bodies';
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
  const bodies = useBodies(lead);
  /** The views start from the main body. */
  const main = computed(() => (bodies.isInView ? bodies.found?.bodies.at(0) : undefined));
  /** The cut-off in view is then that of the run's bodies, and is stored with it. */
  const showsBodies = computed(() => bodies.isInView && lead().model === lead().inverted);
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
  const firstCut = computed(() => {
    const { inverted, model, window, sample } = lead();
    return inverted && inverted !== model
      ? firstCutShare(sampleOf(window!, inverted.values), invertedPeak.value)
      : firstCutShare(sample, Math.max(...lead().range.map(Math.abs)) || 1);
  });
  const sharedCutOff = (sign: number) => bodies.cutOffs.find((cutOff) => cutOff * sign > 0);
  /** Where each body of that sign has its own, that of the first in rank. */
  const cutOffFor = (sign: number) => {
    if (!showsBodies.value) return sign * (display.cutShare ?? firstCut.value) * peak.value;
    const first = bodies.found?.members.find(({ cutOff }) => cutOff * sign > 0);
    return sharedCutOff(sign) ?? first?.cutOff ?? sign * firstCut.value * Math.max(...lead().range.map(Math.abs));
  };
  const cutShare = computed(() => Math.abs(cutOffFor(signs.value.at(-1)!)) / peak.value);
  /** To three digits, so that the same bodies come from typing it. */
  function setCutShare(share: number) {
    const cutOffs = signs.value.map((sign) => sign * Number((share * peak.value).toPrecision(3)));
    if (showsBodies.value) bodies.hold(withCutOffs(bodies.cutOffs, cutOffs));
    else display.cutShare = share;
  }
  /** The bodies' cells are used where no one cut-off picks them out. */
  const ranksFor = (sign: number) =>
    bodies.isInView && !sharedCutOff(sign) && !bodies.found?.cutOffs.some((cutOff) => cutOff * sign > 0)
      ? bodies.ranks
      : undefined;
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
  /** Side by side, two models are cut at one level. */
  const passes = computed(() => {
    const [light, dense] = [-1, 1].map((sign) => {
      const ranks = showsBodies.value && subjects().length === 1 ? ranksFor(sign) : undefined;
      const [isBeyond, most] = [reaches(cutOffFor(sign)), display.topShare * peak.value];
      if (!signs.value.includes(sign)) return () => false;
      return (value: number, cell: number) => (ranks ? ranks[cell] !== 0 : isBeyond(value)) && sign * value <= most;
    });
    return (value: number, cell: number) => (value > 0 ? dense : light)(value, cell);
  });
  function bodyOutlines(subject: Subject): Outline[] {
    const [{ model, inverted }, { onDark }] = [subject, scale.value];
    if (subject !== lead() || !bodies.isInView)
      return model && model === inverted
        ? signs.value.map((sign) => bodyOutline(model.values, reaches(cutOffFor(sign)), onDark))
        : [];
    return [-1, 1].flatMap((sign) => {
      const [ranks, cutOff] = [ranksFor(sign), sharedCutOff(sign)];
      if (cutOff) return bodyOutline(inverted!.values, reaches(cutOff), onDark);
      return ranks ? bodyOutline(ranks, (rank) => rank * sign > 0, onDark) : [];
    });
  }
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
    setCutShare,
    cutOffFor,
    bodies,
    /** What a picture of the model is cut at, in a sentence. */
    get cutOffText() {
      const { unit } = legend.value;
      if (bodies.isInView)
        return cutOffSentence(bodies.cutOffs, bodies.found?.members ?? [], lead().inverted!.legend.unit);
      const levels = signs.value.map((sign) => beyondText(Number(cutOffFor(sign).toPrecision(3)), unit));
      return `The cut-off takes what is ${levels.join(' or ')}.`;
    },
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
    outlinesOf: (subject: Subject) => [
      ...bodyOutlines(subject),
      ...(subject.second && secondLevel.value
        ? [secondOutline(subject.second.values, reaches(secondLevel.value))]
        : []),
    ],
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
