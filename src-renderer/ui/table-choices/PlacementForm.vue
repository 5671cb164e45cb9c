<script setup lang="ts">
import { ref } from 'vue';
import type { ResolvedChoices, TableChoices } from '#main/contract/imports';
import { faultIn, numberIn } from '../typed-number';
import TypedField from '../TypedField.vue';
import CrsField from './CrsField.vue';

const { choices } = defineProps<{
  choices: Partial<ResolvedChoices>;
  /** For what always goes into the project's own system and datum. */
  follows?: boolean;
  /** The system that the positions go into. */ working?: string;
}>();
const emit = defineEmits<{ change: [choices: TableChoices] }>();

const TIE_PARTS = ['mine x', 'mine y', 'map east', 'map north'];
const hasMineGrid = ref(Boolean(choices.mineGrid));
const isEllipsoidal = ref(Boolean(choices.ellipsoidalHeights));
const ties = ref([0, 1].map((point) => TIE_PARTS.map((_, part) => String(choices.mineGrid?.[point][part] ?? ''))));
const offset = ref(String(choices.heightOffset || ''));

function setOffset(text: string) {
  offset.value = text;
  emit('change', { heightOffset: numberIn(text || '0') });
}

function tie() {
  const points = ties.value.map((point) => point.map(numberIn));
  if (!hasMineGrid.value) emit('change', { mineGrid: null });
  else emit('change', { mineGrid: points });
}
</script>

<template>
  <div class="fields">
    <CrsField
      label="Coordinate system"
      :value="choices.crs ?? null"
      :placeholder="
        follows ? (working ?? 'As the project') : choices.lengthUnit === 'deg' ? 'WGS 84' : 'Local or unknown'
      "
      @change="emit('change', { crs: $event })"
    />
    <CrsField
      v-if="!follows"
      label="Convert to"
      :value="choices.toCrs ?? null"
      :placeholder="working ?? 'As it is'"
      @change="emit('change', { toCrs: $event })"
    />
  </div>
  <div class="fields">
    <TypedField
      v-if="!follows"
      label="Height datum"
      placeholder="Not stated"
      :text="choices.heightDatum ?? ''"
      @commit="emit('change', { heightDatum: $event || null })"
    />
    <TypedField
      label="Add to elevations (m)"
      placeholder="0"
      :text="offset"
      :error-messages="faultIn(offset)"
      @commit="setOffset"
    />
    <label class="row small"
      ><input
        v-model="isEllipsoidal"
        type="checkbox"
        @change="emit('change', { ellipsoidalHeights: isEllipsoidal })"
      />Heights are ellipsoidal</label
    >
    <label class="row small"><input v-model="hasMineGrid" type="checkbox" @change="tie" />Tie a mine grid</label>
  </div>
  <div v-for="(point, i) in hasMineGrid ? ties : []" :key="i" class="fields">
    <TypedField
      v-for="(part, j) in TIE_PARTS"
      :key="part"
      :label="`Point ${i + 1}, ${part}`"
      :text="point[j]"
      :error-messages="faultIn(point[j])"
      @commit="((point[j] = $event), tie())"
    />
  </div>
</template>
