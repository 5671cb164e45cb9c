<script setup lang="ts">
// Which of a run's cell properties the views show, and what is drawn with it.
import { computed } from 'vue';
import { legendOf } from '#main/contract/cell-properties';
import { display } from '#window/state/display';
import CheckInput from '#window/ui/CheckInput.vue';
import ChoiceInput from '#window/ui/ChoiceInput.vue';
import { useLinkedViews } from '../data/linked-views';

const linked = useLinkedViews();

const items = computed(() => {
  const { properties, models } = linked.primary.dataset;
  const all =
    (models && properties?.map((one) => ({ name: one.name, legend: legendOf(one, properties) }))) ?? models ?? [];
  return all.map(({ name, legend: { title, unit } }) => ({ value: name!, title: unit ? `${title}, ${unit}` : title }));
});
const chosen = computed(() => (items.value.find(({ value }) => value === display.property) ?? items.value[0]).value);

/** The readings in view follow the property. */
function choose(name: string) {
  const [before, after] = [chosen.value, name].map((one) =>
    linked.primary.dataset.models?.find((model) => model.name === one),
  );
  if (after && before?.property !== after.property) display.survey = null;
  display.property = name;
}
</script>

<template>
  <div class="chooser">
    <ChoiceInput
      v-if="items.length > 1"
      :model-value="chosen"
      label="Property shown"
      :items="items"
      @update:model-value="choose"
    />
    <span v-else class="muted">{{ linked.label }}</span>
    <div class="row checks">
      <CheckInput
        v-if="linked.primary.second && !linked.geology.isInView"
        v-model="display.showsBoth"
        label="Both"
        title="Contour the other property in gold"
      />
      <CheckInput
        v-if="linked.primary.magnetization"
        v-model="display.arrows"
        label="Arrows"
        title="Show the direction of magnetization"
      />
      <CheckInput
        v-if="linked.primary.support"
        v-model="display.fades"
        label="Fade"
        title="Fade the cells below the depth of investigation"
      />
    </div>
  </div>
</template>

<style scoped>
.chooser {
  display: grid;
  white-space: nowrap;
}
.chooser select {
  max-width: 210px;
}
.checks {
  gap: 10px;
}
.checks :deep(label) {
  gap: 4px;
  min-height: 24px;
}
</style>
