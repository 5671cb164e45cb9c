<script setup lang="ts">
import { mdiChevronDown, mdiChevronUp, mdiPlus } from '@mdi/js';
import { computed, onScopeDispose, ref, watch } from 'vue';
import { constraintList, type CellView } from '#main/contract/constraints';
import type { Forecast, ProjectState } from '#main/contract/contract';
import { PROPERTIES, type PropertyName } from '#main/contract/quantities';
import type { InputItem } from '#main/contract/records';
import { call, unpack } from '#window/state/calls';
import { typedHoles } from '#window/state/dialogs';
import { chooseFile } from '#window/state/imports';
import { sketching, useOverlay } from '#window/state/overlays';
import { useLoaded } from '#window/state/requests';
import { select, selectedInput } from '#window/state/selection';
import { ink } from '#window/state/theme';
import IconButton from '#window/ui/IconButton.vue';
import { regionPaths } from '#window/views/data/region-paths';
import { constraintText } from './constraint-text';
import { NEW_REGIONS } from './new-regions';
import { cellView, nextProperties, PROPERTY_ITEMS } from './properties';

const { project, plan } = defineProps<{ project: ProjectState; plan?: Forecast }>();

const list = computed(() => constraintList(project.inputs, project.draft));
const isUsed = ({ id }: InputItem) => project.draft.inputs.includes(id);
const arrange = (order: readonly InputItem[], used: readonly InputItem[], label: string) =>
  call('constraints.arrange', {
    order: order.map(({ id }) => id),
    used: used.map(({ id }) => id),
    label: label.slice(0, 200),
  });

function toggle(item: InputItem) {
  const used = list.value.filter((other) => isUsed(other) !== (other === item));
  return arrange(list.value, used, `Switch ${isUsed(item) ? 'off' : 'on'} ${item.name}`);
}

const move = (from: number, to: number) =>
  arrange(
    list.value.toSpliced(from, 1).toSpliced(to, 0, list.value[from]),
    list.value.filter(isUsed),
    `Move ${list.value[from].name}`,
  );

const VIEWS: readonly { value: CellView | ''; title: string }[] = [
  { value: '', title: 'The model' },
  { value: 'reference', title: 'Reference model' },
  { value: 'lower', title: 'Lower bounds' },
  { value: 'upper', title: 'Upper bounds' },
  { value: 'weights', title: 'Weights' },
];
const viewed = ref<PropertyName>('density');
// The plan is new whenever anything that the cells depend on is.
const plans = ref(0);
watch(
  () => plan,
  () => plans.value++,
);
const cells = useLoaded(
  () => [cellView.value, viewed.value, plans.value],
  async () => {
    const what = cellView.value;
    if (!what || !plan) return undefined;
    const { property, mesh, values } = await call('constraints.view', { what, property: viewed.value });
    const { title } = VIEWS.find(({ value }) => value === what)!;
    return {
      title,
      unit: what === 'weights' ? '' : PROPERTIES[property].unit,
      mesh,
      values: await unpack<'f32'>(values),
    };
  },
);

useOverlay(() => ({
  model: cells.value,
  isOfInputs: true,
  paths: list.value.flatMap((item) => {
    const colour = item === selectedInput.value ? ink.value.primary : ink.value.text;
    const { region } = item.data;
    return region && plan && item.visible
      ? regionPaths(region.shape, plan.mesh).map((path) => ({ ...path, colour }))
      : [];
  }),
}));
onScopeDispose(() => {
  cellView.value = '';
  sketching.value?.finish();
});
</script>

<template>
  <div class="row justify-space-between">
    <h2 class="heading">Constraints, in order</h2>
    <v-menu>
      <template #activator="{ props }">
        <SmallButton v-bind="props" :prepend-icon="mdiPlus">Add</SmallButton>
      </template>
      <v-list role="menu">
        <v-list-item role="menuitem" title="Drill holes from files…" @click="chooseFile({ kind: 'holes' })" />
        <v-list-item role="menuitem" title="Enter drill holes by hand…" @click="typedHoles = {}" />
        <v-divider />
        <v-list-item
          v-for="{ label, add } in NEW_REGIONS"
          :key="label"
          role="menuitem"
          :title="label"
          :disabled="!plan"
          @click="void add(plan!.mesh)"
        />
        <v-divider />
        <v-list-item
          role="menuitem"
          title="Wireframe or surface from a file…"
          @click="chooseFile({ kind: 'region' })"
        />
        <v-list-item
          role="menuitem"
          title="UBC-GIF reference, bounds or weights…"
          @click="chooseFile({ kind: 'constraint' })"
        />
      </v-list>
    </v-menu>
  </div>
  <p v-if="list.length === 0" class="small muted">
    Potential-field data alone cannot determine depth. Add drill holes, or regions where the rock is known, and every
    method will honour them.
  </p>
  <template v-else>
    <ol aria-label="Constraints">
      <li v-for="(item, place) in list" :key="item.id" class="row" :class="{ current: item === selectedInput }">
        <input type="checkbox" :aria-label="`Use ${item.name}`" :checked="isUsed(item)" @change="toggle(item)" />
        <button class="clip" :class="{ muted: !isUsed(item) }" @click="select({ type: 'input', id: item.id })">
          {{ item.name }}<span class="small muted clip">{{ constraintText(item.data) }}</span>
        </button>
        <IconButton
          small
          :icon="mdiChevronUp"
          :label="`Move ${item.name} up`"
          :disabled="place === 0"
          @click="move(place, place - 1)"
        />
        <IconButton
          small
          :icon="mdiChevronDown"
          :label="`Move ${item.name} down`"
          :disabled="place === list.length - 1"
          @click="move(place, place + 1)"
        />
      </li>
    </ol>
    <v-select v-model="cellView" label="Show in the views" :items="VIEWS" />
    <v-select v-if="cellView && nextProperties.length > 1" v-model="viewed" label="Property" :items="PROPERTY_ITEMS" />
  </template>
</template>

<style scoped>
ol {
  margin: -6px -6px 0;
  padding: 0;
}
li {
  gap: 2px;
  padding: 3px 4px;
  border-radius: 5px;
}
.current {
  background: rgba(var(--v-theme-primary), 0.15);
}
button.clip {
  flex: 1;
  padding: 0 4px;
  text-align: left;
}
span {
  display: block;
}
</style>
