import { computed, ref } from 'vue';
import type { CellView } from '#main/contract/constraints';
import { COMPONENTS, PROPERTY_NAMES, type PropertyName } from '#main/contract/quantities';
import { componentsOf } from '#main/contract/survey-facts';
import { draftInputs } from '#window/state/state';

export const PROPERTY_TITLES: Readonly<Record<PropertyName, string>> = {
  density: 'Density',
  susceptibility: 'Susceptibility',
};
export const PROPERTY_ITEMS = PROPERTY_NAMES.map((value) => ({ value, title: PROPERTY_TITLES[value] }));

/** What the next run would invert for. With no survey yet, that is density. */
export const nextProperties = computed((): PropertyName[] => {
  const sensed = draftInputs.value
    .flatMap(({ data }) => componentsOf(data))
    .map((component) => COMPONENTS[component].property);
  return sensed.length > 0 ? PROPERTY_NAMES.filter((property) => sensed.includes(property)) : ['density'];
});

/** The properties that a form needs fields for: the next run's, and any other that already has a value. */
export const propertiesToEdit = (isSet: (property: PropertyName) => boolean) =>
  PROPERTY_NAMES.filter((property) => nextProperties.value.includes(property) || isSet(property));

/** What the views show of the constraints' cells, in place of the model. */
export const cellView = ref<CellView | ''>('');
