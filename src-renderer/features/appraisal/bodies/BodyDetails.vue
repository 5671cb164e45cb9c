<script setup lang="ts">
import type { NamedBody } from '#main/contract/run-outputs';
import { PROPERTIES } from '#main/contract/quantities';
import { contrastText, edgeText, metresText } from '#main/figures/body-text';
import TypedField from '#window/ui/TypedField.vue';

defineProps<{ body: NamedBody }>();
const emit = defineEmits<{ change: [change: { name?: string; note?: string }] }>();
</script>

<template>
  <div class="stack details">
    <TypedField label="Name of the body" maxlength="80" :text="body.name" @commit="emit('change', { name: $event })" />
    <TypedField
      label="Note on the body"
      maxlength="2000"
      :text="body.note"
      @commit="emit('change', { note: $event })"
    />
    <p class="small">
      Centre {{ metresText(body.centre[0]) }}&nbsp;E, {{ metresText(body.centre[1]) }}&nbsp;N, elevation
      {{ metresText(body.centre[2]) }}&nbsp;m<span v-if="edgeText(body)" class="text-warning"
        >; {{ edgeText(body) }}</span
      >. Its cut-off is {{ contrastText(body.cutOff, PROPERTIES[body.property].unit) }}.
      <template v-if="body.direction"
        >It is magnetized {{ Math.round(body.direction.fromField) }}° from the inducing field.</template
      >
      {{ body.merged }}
    </p>
  </div>
</template>

<style scoped>
.details {
  gap: 9px;
  padding: 6px 12px 0;
}
</style>
