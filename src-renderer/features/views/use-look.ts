import { computed, inject, provide, type InjectionKey } from 'vue';
import { rangeOf, type Range } from '../../../native-workers/geometry/points';
import { contrastScale, unitScale } from '../../../src-main/figures/colour-scale';
import { overlays, pickedPoint, type SpacePoint } from '../../app/overlays';
import { isDark } from '../../app/theme';
import { display } from './display';
import { isPrinting } from './pictures';
import { steady, type Subject } from './use-subject';

/** What all views share: one colour scale, one cut-off and one chosen place. The first subject leads. */
function lookOf(subjects: () => readonly Subject[]) {
  const lead = () => subjects()[0];
  // With no model, the colours are those of the holes' samples.
  const samples = () => overlays.value.flatMap(({ paths = [] }) => paths.flatMap(({ values = [] }) => values));
  const range = steady((): Range =>
    rangeOf([0, ...(lead().model ? subjects().flatMap((one) => one.range) : samples())]),
  );
  const peak = computed(() => Math.max(-range.value[0], range.value[1]) || 1);
  const hasBothSigns = computed(() => range.value[0] < 0 && range.value[1] > 0);
  const signs = steady(
    () =>
      (hasBothSigns.value && display.signs) ||
      (hasBothSigns.value && lead().model?.legend ? [-1, 1] : [range.value[1] >= -range.value[0] ? 1 : -1]),
  );
  const span = steady((): Range => [
    range.value[0] < 0 ? -peak.value : 0,
    range.value[1] > 0 || range.value[0] === 0 ? peak.value : 0,
  ]);
  const rockTypes = steady(() => lead().shown.settings?.rockTypes ?? undefined);
  const scale = computed(() => {
    const { colourRange, stretch } = display;
    const onDark = isDark.value && !isPrinting.value;
    if (stretch === 'units' && rockTypes.value) return unitScale(span.value, rockTypes.value, onDark);
    const sample = stretch === 'equalized' ? lead().sample : new Float32Array();
    return contrastScale(colourRange ?? span.value, stretch === 'units' ? 'linear' : stretch, sample, onDark);
  });
  const passes = computed(() => {
    const [least, most] = [display.cutShare * peak.value, display.topShare * peak.value];
    const [dense, light] = [signs.value.includes(1), signs.value.includes(-1)];
    return (value: number) =>
      value > 0 ? dense && value > least && value <= most : light && -value > least && -value <= most;
  });
  const focus = steady((): SpacePoint | undefined => {
    const [east, north, up] = lead().extent ?? [];
    const point = pickedPoint.value ?? lead().heart?.point;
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
    get passes() {
      return passes.value;
    },
    /** The place that slices pass through: the one picked, or else the heart of the main body. */
    get focus() {
      return focus.value;
    },
    get unit() {
      return lead().model?.legend?.unit ?? 'g/cm³';
    },
    get label() {
      const { title, unit } = lead().model?.legend ?? { title: 'Contrast', unit: 'g/cm³' };
      return unit ? `${title}, ${unit}` : title;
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
