<script setup lang="ts">
// The fields of a table of rock units, with each row's fault under it.
import { mdiClose } from '@mdi/js';
import { computed } from 'vue';
import type { PropertyName } from '#main/contract/quantities';
import ColourSwatch from '#window/ui/ColourSwatch.vue';
import IconButton from '#window/ui/IconButton.vue';
import { COLUMNS, type TypedUnit } from './typed-units';

const { properties } = defineProps<{
  rows: readonly TypedUnit[];
  properties: readonly PropertyName[];
  faults: readonly (string | undefined)[];
  colours: readonly string[];
}>();
const emit = defineEmits<{ remove: [row: number] }>();

const columns = computed(() => COLUMNS.filter(({ property }) => properties.includes(property)));
</script>

<template>
  <div class="cells" :style="{ gridTemplateColumns: `auto minmax(0, 1fr) repeat(${columns.length}, 96px) 24px` }">
    <span />
    <span class="small align-self-start">Name</span>
    <span v-for="{ key, title, unit } in columns" :key="key" class="small"
      >{{ title }}<small class="muted d-block">{{ unit }}</small></span
    >
    <span />
    <template v-for="(row, place) in rows" :key="place">
      <span class="row number small muted">{{ place + 1 }}<ColourSwatch :colour="colours[place]" /></span>
      <v-text-field
        v-for="{ key, label } in [{ key: 'name', label: 'Name' } as const, ...columns]"
        :key="key"
        v-model="row[key]"
        :aria-label="`${label} of unit ${place + 1}`"
        :aria-describedby="faults[place] && `unit-fault-${place}`"
        :placeholder="key.endsWith('Sd') ? 'Automatic' : undefined"
        autocomplete="off"
      />
      <IconButton small :icon="mdiClose" :label="`Remove unit ${place + 1}`" @click="emit('remove', place)" />
      <p v-if="faults[place]" :id="`unit-fault-${place}`" class="fault small text-error">{{ faults[place] }}</p>
    </template>
  </div>
</template>

<style scoped>
.cells {
  display: grid;
  align-items: center;
  gap: 4px 6px;
}
.cells :deep(input) {
  min-height: 32px;
  padding: 4px 9px;
}
.number {
  justify-content: end;
  gap: 6px;
}
.fault {
  grid-column: 2 / -1;
}
</style>
