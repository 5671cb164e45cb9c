<script setup lang="ts">
import { computed, ref } from 'vue';
import type { ProjectState } from '../../../src-main/api/contract';
import BodiesPanel from '../bodies/BodiesPanel.vue';
import { exporting } from '../export/exporting';
import { display } from '../views/display';
import { useLook } from '../views/use-look';
import ViewPanel from './ViewPanel.vue';

defineProps<{ project: ProjectState }>();

const look = useLook();
const run = computed(() => (look.lead.model?.legend ? undefined : look.lead.shown.run));
const pickedSign = ref(1);
/** To the digits that are shown, so that the same bodies come from typing it. */
const cutOff = computed(() => {
  const sign = look.signs.length > 1 ? pickedSign.value : look.signs[0];
  return sign * Number((Math.max(display.cutShare, 1e-3) * look.peak).toPrecision(3));
});
</script>

<template>
  <ViewPanel
    title="Bodies"
    :empty="run?.status === 'done' ? undefined : 'The bodies of a finished run are listed here, at the cut-off below.'"
  >
    <template v-if="run?.status === 'done'" #tools>
      <v-spacer />
      <v-btn-toggle
        v-if="look.signs.length > 1"
        v-model="pickedSign"
        mandatory
        density="compact"
        color="primary"
        class="signs"
      >
        <v-btn size="small" :value="1">Dense</v-btn>
        <v-btn size="small" :value="-1">Light</v-btn>
      </v-btn-toggle>
      <v-btn size="small" color="primary" @click="exporting = { run: run.id, cutOff, choice: 'bodies' }"
        >Export bodies…</v-btn
      >
    </template>
    <BodiesPanel v-if="run" class="fill" :project="project" :run="run" :cut-off="cutOff" />
  </ViewPanel>
</template>

<style scoped>
.signs {
  height: 24px;
}
</style>
