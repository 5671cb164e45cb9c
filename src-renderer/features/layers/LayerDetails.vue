<script setup lang="ts">
import { computed } from 'vue';
import type { DocumentData } from '#main/contract/documents';
import type { DocumentItem } from '#main/contract/records';
import { call } from '#window/state/calls';
import { useFields } from '#window/ui/use-fields';
import WarningList from '#window/ui/WarningList.vue';
import { useLinkedViews } from '#window/views/data/linked-views';
import { loadedLayers } from '#window/views/map/loaded-layers';
import { coloursOf } from '#window/views/map/paint-layers';

const { item } = defineProps<{ item: DocumentItem }>();

const NO_OVERLAP = 'This layer does not overlap the survey. Check the coordinate systems of both.';

const linked = useLinkedViews();
const layer = computed(() => item.data as DocumentData<'layer'>);
const fields = computed(() => [
  { value: null, title: 'None' },
  ...layer.value.fields.map((value) => ({ value, title: value })),
]);
const isApart = computed(() =>
  linked.primary.extent?.some(
    ([low, high], axis) =>
      axis < 2 && (layer.value[axis ? 'north' : 'east'][0] > high || layer.value[axis ? 'north' : 'east'][1] < low),
  ),
);
const key = computed(() => {
  const { content } = loadedLayers.value.find(({ id }) => id === item.id) ?? {};
  return Array.isArray(content) && layer.value.colourBy
    ? [...coloursOf(content, layer.value.colourBy)].slice(0, 40)
    : [];
});

const change = (changes: Partial<DocumentData<'layer'>>) =>
  call('document.save', { id: item.id, kind: 'layer', name: item.name, data: { ...layer.value, ...changes } });
const valueOf = ({ target }: Event) => (target as HTMLInputElement).value;
const form = useFields(layer, change);
</script>

<template>
  <WarningList v-if="isApart" :warnings="[NO_OVERLAP]" />
  <WarningList :warnings="layer.warnings" />
  <label class="row small"
    >Opacity
    <input
      class="flex-grow-1"
      type="range"
      min="0.05"
      max="1"
      step="0.05"
      :value="layer.opacity"
      @change="change({ opacity: Number(valueOf($event)) })"
  /></label>
  <template v-if="!layer.picture">
    <v-select v-model="form.colourBy" label="Colour by" :items="fields" />
    <label v-if="!layer.colourBy" class="row small"
      >Colour <input type="color" :value="layer.colour" @change="change({ colour: valueOf($event) })"
    /></label>
    <div v-else>
      <div v-for="[value, colour] in key" :key="value" class="row small">
        <span class="swatch" :style="{ background: colour }" /><span class="clip">{{ value || 'No value' }}</span>
      </div>
    </div>
    <v-select v-model="form.labelBy" label="Label by" :items="fields" />
  </template>
</template>

<style scoped>
.swatch {
  flex: 0 0 12px;
  height: 12px;
  border-radius: 2px;
}
</style>
