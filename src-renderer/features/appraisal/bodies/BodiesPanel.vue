<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue';
import { withNote, type NamedBody } from '#main/contract/run-outputs';
import { PROPERTIES } from '#main/contract/quantities';
import { balanceText, cutOffCurve, cutOffSentence, massText, NOT_A_RESOURCE } from '#main/figures/body-text';
import { call } from '#window/state/calls';
import { exporting } from '#window/state/dialogs';
import { pickedPoint, useOverlay } from '#window/state/overlays';
import { isLive } from '#window/state/selection';
import { project } from '#window/state/state';
import { ink } from '#window/state/theme';
import ViewPanel from '#window/ui/ViewPanel.vue';
import MaximizeButton from '#window/views/controls/MaximizeButton.vue';
import { useLinkedViews } from '#window/views/data/linked-views';
import BodyDetails from './BodyDetails.vue';
import BodyTable from './BodyTable.vue';
import BodyTrust from './BodyTrust.vue';
import { surrounds } from './surrounds';
import TonnageChart from './TonnageChart.vue';

const { bodies, primary } = useLinkedViews();
/** Undefined while the views show anything but a stored run. */
const run = computed(() => (primary.dataset.run && !isLive.value ? bodies.run : undefined));
const appraisal = computed(() => run.value && bodies.found);

/** A body is identified by its peak cell, since its rank changes with the cut-off. */
const anchor = shallowRef<string>();
const selected = computed(() => appraisal.value?.bodies.find((body) => String(body.anchor) === anchor.value));
const tab = ref<'body' | 'tonnage' | 'mass'>('tonnage');
watch(selected, (body) => !body && tab.value === 'body' && (tab.value = 'tonnage'));

watch(
  () => bodies.property,
  () => tab.value === 'mass' && (tab.value = 'tonnage'),
);

function select(body: NamedBody) {
  [anchor.value, tab.value, pickedPoint.value] = [String(body.anchor), 'body', body.anchor];
}

watch(pickedPoint, (point) => {
  if (!point || String(point) === anchor.value) return;
  const body = appraisal.value?.bodies.findLast((candidate) => surrounds(candidate, point));
  if (body) [anchor.value, tab.value] = [String(body.anchor), 'body'];
});

useOverlay(() => {
  const body = selected.value;
  const points = body?.footprint.map(([east, north]) => [east, north, body.centre[2]] as const);
  return points && { paths: [{ points, colour: ink.value.warning, label: body!.name }] };
});

// Each edit builds on the last one's result, or a note typed straight after a name would undo the name.
let lastEdit: Promise<unknown> = Promise.resolve();
function annotate(body: NamedBody, change: { name?: string; note?: string }) {
  const { id } = run.value!;
  const save = () => {
    const notes = withNote(project.value!.runs.find((one) => one.id === id)!.interpretation.notes, body, change);
    return call('run.interpret', { run: id, label: `Annotate ${body.name}`, change: { notes } });
  };
  return (lastEdit = lastEdit.then(save, save));
}

const heading = computed(() => {
  const { count, bodies: listed, cutOffs, members, property } = appraisal.value!;
  const some = listed.length < count ? `; the first ${listed.length} are listed` : '';
  const sentence = cutOffSentence(cutOffs, members, PROPERTIES[property].unit);
  return `${count.toLocaleString('en')} ${count === 1 ? 'body' : 'bodies'}${some}. ${sentence}`;
});
</script>

<template>
  <ViewPanel title="Bodies" :empty="run ? undefined : 'The bodies of a finished run are listed here.'">
    <template v-if="run" #tools>
      <v-spacer />
      <v-btn v-if="bodies.cutOffs.length > 0" size="small" @click="bodies.store([])">Automatic cut-offs</v-btn>
      <v-btn
        size="small"
        color="primary"
        @click="exporting = { run: run.id, property: bodies.property, choice: 'bodies' }"
        >Export bodies…</v-btn
      >
      <MaximizeButton view="lower" label="table of bodies" />
    </template>
    <div class="fill bodies" :aria-busy="bodies.isBusy">
      <p v-if="!appraisal" class="centred empty muted small">{{ bodies.fault || 'Finding the bodies…' }}</p>
      <template v-else>
        <div class="list">
          <BodyTable
            v-if="appraisal.count > 0"
            :bodies="appraisal.bodies"
            :selected="selected?.rank"
            @select="select"
          />
          <p v-else class="centred empty muted small">Move the cut-off toward zero to find bodies.</p>
        </div>
        <p class="foot small" :title="NOT_A_RESOURCE">
          {{ heading }} <span class="text-warning">These are not resource estimates.</span>
        </p>
        <div class="side">
          <v-tabs v-model="tab" density="compact" height="28" grow>
            <v-tab value="body" size="small" :disabled="!selected">Body</v-tab>
            <v-tab value="tonnage" size="small">{{ cutOffCurve(appraisal).title }}</v-tab>
            <v-tab v-if="appraisal.balance" value="mass" size="small">Total mass</v-tab>
          </v-tabs>
          <div class="page">
            <template v-if="tab === 'body' && selected">
              <BodyDetails :key="anchor" :body="selected" @change="annotate(selected, $event)" />
              <BodyTrust :run="run!" :body="selected" />
            </template>
            <div v-else-if="tab === 'mass' && appraisal.balance" class="mass">
              <dl class="facts">
                <dt>Model’s excess mass</dt>
                <dd>{{ massText(appraisal.balance.dense + appraisal.balance.light) }}</dd>
                <template v-if="!appraisal.hasRegional">
                  <dt>Mass by Gauss’s theorem</dt>
                  <dd>{{ appraisal.balance.gauss === null ? 'None' : massText(appraisal.balance.gauss) }}</dd>
                </template>
              </dl>
              <p class="small muted">{{ balanceText(appraisal.balance, appraisal.hasRegional) }}</p>
            </div>
            <TonnageChart v-else :appraisal="appraisal" />
          </div>
        </div>
      </template>
    </div>
  </ViewPanel>
</template>

<style scoped>
.bodies {
  display: grid;
  grid-template: 'list side' minmax(0, 1fr) 'foot side' auto / minmax(0, 1fr) clamp(230px, 31%, 380px);
  height: 100%;
  min-width: 0;
}
.list {
  grid-area: list;
  overflow: auto;
}
.foot {
  grid-area: foot;
  padding: 3px 12px;
  border-top: var(--line);
}
.side {
  display: grid;
  grid-area: side;
  grid-template: auto minmax(0, 1fr) / minmax(0, 1fr);
  border-left: var(--line);
}
.side :deep(.v-tab) {
  min-width: 0;
  padding: 0 6px;
}
.page {
  position: relative;
  margin-top: 4px;
  overflow: hidden auto;
}
.mass {
  display: grid;
  gap: 8px;
  padding: 6px 12px;
}
.empty {
  grid-area: 1 / 1 / -1 / -1;
  height: 100%;
}
</style>
