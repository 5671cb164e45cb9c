<script setup lang="ts">
import { ref } from 'vue';
import type { ResolvedChoices, TableChoices } from '#main/contract/imports';
import CheckInput from '../CheckInput.vue';
import NumberField from '../NumberField.vue';
import TypedField from '../TypedField.vue';
import CrsField from './CrsField.vue';

const { choices } = defineProps<{
  choices: Partial<ResolvedChoices>;
  /** For an input that is always converted to the project's projection and datum. */
  follows?: boolean;
  /** The working projection. */ working?: string;
}>();
const emit = defineEmits<{ change: [choices: TableChoices] }>();

const TIE_PARTS = ['local x', 'local y', 'easting', 'northing'];
const hasMineGrid = ref(Boolean(choices.mineGrid));
const isEllipsoidal = ref(Boolean(choices.ellipsoidalHeights));
const ties = ref([0, 1].map((point) => TIE_PARTS.map((_, part) => choices.mineGrid?.[point][part] ?? null)));
const offset = ref(choices.heightOffset || null);

/** A tie point that is not complete holds NaN, which the preview then asks for. */
const tie = () =>
  emit('change', { mineGrid: hasMineGrid.value ? ties.value.map((point) => point.map((part) => part ?? NaN)) : null });
</script>

<template>
  <div class="fields">
    <CrsField
      label="Coordinate system"
      :value="choices.crs ?? null"
      :placeholder="
        follows ? (working ?? 'Same as the project') : choices.lengthUnit === 'deg' ? 'WGS 84' : 'Local or unknown'
      "
      @change="emit('change', { crs: $event })"
    />
    <CrsField
      v-if="!follows"
      label="Reproject to"
      :value="choices.toCrs ?? null"
      :placeholder="working ?? 'No reprojection'"
      @change="emit('change', { toCrs: $event })"
    />
  </div>
  <div class="fields">
    <TypedField
      v-if="!follows"
      label="Vertical datum"
      placeholder="Not stated"
      :text="choices.heightDatum ?? ''"
      @commit="emit('change', { heightDatum: $event || null })"
    />
    <NumberField
      label="Elevation offset (m)"
      optional="0"
      :value="offset"
      :save="(value) => emit('change', { heightOffset: (offset = value) ?? 0 })"
    />
    <CheckInput
      v-model="isEllipsoidal"
      class="small"
      label="Ellipsoidal heights"
      @change="emit('change', { ellipsoidalHeights: isEllipsoidal })"
    />
    <CheckInput v-model="hasMineGrid" class="small" label="Local mine grid" @change="tie" />
  </div>
  <div v-for="(point, i) in hasMineGrid ? ties : []" :key="i" class="fields">
    <NumberField
      v-for="(part, j) in TIE_PARTS"
      :key="part"
      :label="`Point ${i + 1}, ${part}`"
      optional=""
      :value="point[j]"
      :save="(value) => ((point[j] = value), tie())"
    />
  </div>
</template>
