<script setup lang="ts">
import { mdiTrayArrowDown } from '@mdi/js';
import { computed, onScopeDispose, ref } from 'vue';
import { rangeOf } from '#engine/geometry/points';
import type { DocumentItem } from '#main/contract/records';
import type { Design } from '#main/contract/simulation';
import { numberText } from '#main/figures/number-text';
import { call } from '#window/state/calls';
import { saveFile } from '#window/state/files';
import { sketching } from '#window/state/overlays';
import { useOptimistic } from '#window/state/requests';
import { showNextRun } from '#window/state/selection';
import { startRuns } from '#window/state/start-run';
import { busyWith, whileBusy } from '#window/state/state';
import IconButton from '#window/ui/IconButton.vue';
import WarningList from '#window/ui/WarningList.vue';
import type { BodySite } from './body-shapes';
import BodyList from './BodyList.vue';
import FindingList from './FindingList.vue';
import InstrumentEditor from './InstrumentEditor.vue';
import SurveyEditor from './SurveyEditor.vue';
import { useSimulation } from './use-simulation';

const { item } = defineProps<{ item: DocumentItem }>();

const TABS = ['Target', 'Survey', 'Readings'] as const;
const tab = ref<(typeof TABS)[number]>('Target');

const { latest: design, send } = useOptimistic(() => item.data as Design);
function save(changes: Partial<Design>, label: string) {
  const next = { ...design.value, ...changes };
  return send(next, () => call('design.save', { id: item.id, design: next, label: label.slice(0, 200) }));
}

const chosen = ref(0);
const place = computed({
  get: () => Math.max(0, Math.min(chosen.value, design.value.bodies.length - 1)),
  set: (value) => (chosen.value = value),
});
const body = computed(() => design.value.bodies.at(place.value));

const {
  value: simulation,
  fault,
  isBusy,
} = useSimulation(
  () => item,
  () => place.value,
);
const findings = computed(() => simulation.value?.findings.filter((one) => one.body === body.value?.name) ?? []);

const site = computed((): BodySite => {
  const { stations } = simulation.value ?? {};
  if (!stations) return { centre: design.value.survey.centre, reach: Math.max(...design.value.survey.size) };
  const [[west, east], [south, north]] = [rangeOf(stations.x), rangeOf(stations.y)];
  // Beside the bodies that are there, and not on top of them.
  const [turn, away] = [2.4 * design.value.bodies.length, design.value.bodies.length > 0 ? 0.3 : 0];
  const within = (low: number, high: number, share: number) => Math.round(low + (0.5 + away * share) * (high - low));
  return {
    centre: [within(west, east, Math.sin(turn)), within(south, north, Math.cos(turn))],
    reach: Math.max(100, east - west, north - south),
  };
});

async function adopt(then: () => unknown) {
  await whileBusy('Adding the readings', () => call('design.adopt', { id: item.id }));
  await then();
}

const download = () =>
  saveFile(`${item.name}.json`, new TextEncoder().encode(`${JSON.stringify(item.data, null, 2)}\n`));
const canAdopt = computed(() => Boolean(simulation.value && body.value && !busyWith.value));

onScopeDispose(() => sketching.value?.finish());
</script>

<template>
  <div class="row top">
    <v-tabs v-model="tab" density="compact" grow :aria-label="`Parts of ${item.name}`">
      <v-tab v-for="name in TABS" :key="name" :value="name" min-width="0" class="px-2">{{ name }}</v-tab>
    </v-tabs>
    <IconButton small :icon="mdiTrayArrowDown" label="Save the design for the command line" @click="download" />
  </div>
  <div :key="tab" class="stack form">
    <BodyList v-if="tab === 'Target'" v-model="place" :design="design" :site="site" :save="save" />
    <SurveyEditor v-else-if="tab === 'Survey'" :design="design" :save="save" />
    <InstrumentEditor v-else :design="design" :save="save" />
  </div>
  <section class="stack tight answer" aria-label="What the survey would see" tabindex="0" :aria-busy="isBusy">
    <div class="row">
      <h2 class="heading clip">{{ body ? `Would it detect ${body.name}?` : item.name }}</h2>
      <v-progress-circular v-if="isBusy" indeterminate size="14" width="2" aria-label="Working" />
    </div>
    <v-alert v-if="fault" type="error" class="small" :icon="false" :text="fault" />
    <FindingList v-else :class="{ muted: isBusy }" :findings="findings" />
    <WarningList :warnings="simulation?.warnings" />
    <p v-if="simulation" class="small muted">
      {{ item.name }} has {{ numberText(simulation.stations.x.length, 9) }} stations.
    </p>
  </section>
  <div class="fields actions">
    <v-btn variant="tonal" :disabled="!canAdopt" @click="adopt(showNextRun)">Add to project</v-btn>
    <PrimaryButton :disabled="!canAdopt" @click="adopt(startRuns)">Add and invert</PrimaryButton>
  </div>
</template>

<style scoped>
.top {
  padding: 0 8px 0 6px;
  border-bottom: var(--line);
}
.top .v-tabs {
  flex: 1;
}
.form {
  flex: 1;
  overflow-y: auto;
  padding: 16px 14px 14px;
}
.answer {
  max-height: 36%;
  overflow-y: auto;
  padding: 10px 14px 4px;
  border-top: var(--line);
}
.actions {
  padding: 6px 14px 12px;
}
.actions .v-btn {
  padding: 0;
}
</style>
