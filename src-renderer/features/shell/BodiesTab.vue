<script setup lang="ts">
import { computed, ref } from 'vue';
import { signName } from '../../../src-main/api/cell-properties';
import type { ProjectState } from '../../../src-main/api/contract';
import BodiesPanel from '../bodies/BodiesPanel.vue';
import { exporting } from '../export/exporting';
import { display } from '../views/display';
import { useLook } from '../views/use-look';
import ViewPanel from './ViewPanel.vue';

defineProps<{ project: ProjectState }>();

const look = useLook();
const { lead } = look;
/** While an appraisal is in view, the bodies are still those of the model that it tells of. */
const property = computed(() => lead.inverted?.property);
const run = computed(() => (property.value ? lead.shown.run : undefined));
const signs = computed(() => (look.hasOwnCutOffs ? [] : look.bodySigns));
const pickedSign = ref(1);
const cutOff = computed(() =>
  look.hasOwnCutOffs ? undefined : look.cutOffFor(signs.value.length > 1 ? pickedSign.value : signs.value[0]),
);
</script>

<template>
  <ViewPanel
    title="Bodies"
    :empty="run?.status === 'done' ? undefined : 'The bodies of a finished run are listed here.'"
  >
    <template v-if="run?.status === 'done'" #tools>
      <v-spacer />
      <v-btn-toggle
        v-if="signs.length > 1"
        v-model="pickedSign"
        mandatory
        density="compact"
        color="primary"
        class="signs"
      >
        <v-btn v-for="sign in [1, -1]" :key="sign" size="small" :value="sign">{{ signName(property, sign) }}</v-btn>
      </v-btn-toggle>
      <v-btn v-if="!look.hasOwnCutOffs" size="small" @click="display.cutShare = null">Own cut-offs</v-btn>
      <v-btn size="small" color="primary" @click="exporting = { run: run.id, cutOff, property, choice: 'bodies' }"
        >Export bodies…</v-btn
      >
    </template>
    <BodiesPanel v-if="run" class="fill" :project="project" :run="run" :property="property!" :cut-off="cutOff" />
  </ViewPanel>
</template>

<style scoped>
.signs {
  height: 24px;
}
</style>
