// The geological model in the views: whether it is the property in view, and which of its units are drawn.
import { computed, proxyRefs } from 'vue';
import { isOfUnits, UNIT_NUMBERS } from '#main/contract/rock-units';
import { bodyOutline, type Outline } from '#main/figures/model-raster';
import { listText } from '#main/figures/number-text';
import { display } from '#window/state/display';
import type { Drawable } from './drawable';

export function useGeology(primary: () => Drawable) {
  const units = computed(() => primary().geology?.units ?? []);
  const isInView = computed(() => units.value.length > 0 && isOfUnits(primary().model?.name ?? ''));
  const showsUnits = computed(() => isInView.value && primary().model!.name === UNIT_NUMBERS);
  /** Units are switched off only where they have their own colours, and so their switches. */
  const hidden = computed(() =>
    units.value.filter(({ name }) => showsUnits.value && display.hiddenUnits.includes(name)),
  );
  const shown = computed(() => units.value.filter((unit) => !hidden.value.includes(unit)));
  const isSolid = ({ isHost }: { isHost: boolean }) => display.scene.showsHost || !isHost;

  /** Slices are painted at every step of a drag, so each model is blanked once. */
  const blanking = computed(() => {
    const numbers = new Set(hidden.value.map(({ number }) => number));
    const blanked = new WeakMap<Float32Array, Float32Array>();
    return (values: Float32Array) => {
      if (numbers.size === 0) return values;
      if (!blanked.has(values))
        blanked.set(
          values,
          values.map((number) => (numbers.has(number) ? NaN : number)),
        );
      return blanked.get(values)!;
    };
  });

  return proxyRefs({
    units,
    /** The units or their probability. Neither has a cut-off. */
    isInView,
    showsUnits,
    swatches: computed(() => (showsUnits.value ? shown.value : undefined)),
    /** The units that the 3-D view draws as cells or surfaces. */
    solids: computed(() => shown.value.filter(isSolid)),
    hiddenText: computed(() =>
      hidden.value.length > 0 ? `Not drawn: ${listText(hidden.value.map(({ name }) => name))}.` : undefined,
    ),
    /** The model in view, with NaN in the cells of hidden units. */
    withoutHidden: (values: Float32Array) => blanking.value(values),
    isSolidIn({ geology }: Drawable) {
      const rows = (geology?.units ?? []).map((unit, row) => isSolid(unit) && !hidden.value.includes(units.value[row]));
      return (value: number, cell: number) => !Number.isNaN(value) && rows[geology!.numbers[cell] - 1];
    },
    /** Over the probability, the contacts show which unit it is of. Its colours are pale in either theme. */
    outlinesOf: ({ geology }: Drawable): Outline[] =>
      (showsUnits.value || !geology ? [] : geology.units)
        .filter(({ isHost }) => !isHost)
        .map(({ number }) => bodyOutline(geology!.numbers, (value) => value === number)),
  });
}
