<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue';
import { appraisalsOf } from '../../../src-main/api/appraisals';
import { bodyNotesOf } from '../../../src-main/api/body-notes';
import type { ProjectState } from '../../../src-main/api/contract';
import type { NamedBody } from '../../../src-main/api/delivery';
import { PROPERTIES, type PropertyName } from '../../../src-main/api/quantities';
import type { RunItem } from '../../../src-main/api/records';
import { balanceText, beyondText, cutOffCurve, massText, NOT_A_RESOURCE } from '../../../src-main/figures/body-text';
import { call } from '../../app/calls';
import { pickedPoint, useOverlay } from '../../app/overlays';
import { ink } from '../../app/theme';
import { useLatest } from '../../app/use-latest';
import BodyTrust from '../trust/BodyTrust.vue';
import BodyDetails from './BodyDetails.vue';
import BodyTable from './BodyTable.vue';
import { surrounds } from './surrounds';
import TonnageChart from './TonnageChart.vue';

const { project, run, property, cutOff } = defineProps<{
  project: ProjectState;
  run: RunItem;
  property: PropertyName;
  /** Signed, in the property's unit. Left out, each body has its own. */ cutOff?: number;
}>();

const stored = computed(() => bodyNotesOf(project.documents, run.id));
const {
  value: found,
  fault,
  isBusy,
} = useLatest(
  () => [run.id, run.status, appraisalsOf(project.runs, run).length, property, cutOff, stored.value.notes],
  async () => {
    const { id, status } = run;
    return status === 'done' ? { run: id, ...(await call('bodies.find', { run: id, cutOff, property })) } : undefined;
  },
);
const appraisal = computed(() =>
  found.value?.run === run.id && found.value.property === property ? found.value : undefined,
);

/** A body is known by its strongest cell, since its rank changes with the cut-off. */
const anchor = shallowRef<string>();
const selected = computed(() => appraisal.value?.bodies.find((body) => String(body.anchor) === anchor.value));
const tab = ref<'body' | 'tonnage' | 'mass'>('tonnage');
watch(selected, (body) => !body && tab.value === 'body' && (tab.value = 'tonnage'));

watch(
  () => property,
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

function annotate(body: NamedBody, change: { name?: string; note?: string }) {
  const { id, notes } = stored.value;
  const [east, north, elevation] = body.anchor;
  const index = notes.findIndex(({ at }) => String(at) === String(body.anchor));
  const earlier = body.noteIndex ?? (index < 0 ? notes.length : index);
  const changed = { ...(notes[earlier] ?? { at: [east, north, elevation], name: '', note: '' }), ...change };
  const data = { run: run.id, notes: notes.toSpliced(earlier, 1, ...(changed.name || changed.note ? [changed] : [])) };
  return call('document.save', { id, kind: 'bodies', name: `Notes on the bodies of run ${run.id}`, data });
}

const heading = computed(() => {
  const { count, bodies, cutOff, hasOwnCutOffs } = appraisal.value!;
  const which = hasOwnCutOffs
    ? `, ${count === 1 ? 'at' : 'each at'} its own cut-off`
    : ` ${beyondText(cutOff, PROPERTIES[property].unit)}`;
  const listed = bodies.length < count ? `; the first ${bodies.length} are listed` : '';
  return `${count.toLocaleString('en')} ${count === 1 ? 'body' : 'bodies'}${which}${listed}.`;
});
</script>

<template>
  <div class="bodies" :aria-busy="isBusy">
    <p v-if="!appraisal" class="empty muted small">
      {{
        fault ||
        (run.status === 'done' ? 'Finding the bodies…' : 'A run’s bodies are listed here once it has finished.')
      }}
    </p>
    <template v-else>
      <div class="list">
        <BodyTable
          v-if="appraisal.count > 0"
          :run="run"
          :bodies="appraisal.bodies"
          :selected="selected?.rank"
          @select="select"
        />
        <p v-else class="empty muted small">Move the cut-off toward zero to find bodies.</p>
      </div>
      <p class="foot small clip" :title="NOT_A_RESOURCE">
        {{ heading }} <span class="text-warning">These are not resource estimates.</span>
      </p>
      <div class="side">
        <v-tabs v-model="tab" density="compact" height="28" color="primary" grow>
          <v-tab value="body" size="small" :disabled="!selected">Body</v-tab>
          <v-tab value="tonnage" size="small">{{ cutOffCurve(appraisal).title }}</v-tab>
          <v-tab v-if="appraisal.balance" value="mass" size="small">Total mass</v-tab>
        </v-tabs>
        <div class="page">
          <template v-if="tab === 'body' && selected">
            <BodyDetails :key="anchor" :body="selected" @change="annotate(selected, $event)" />
            <BodyTrust :project="project" :run="run" :body="selected" :cut-off="cutOff" />
          </template>
          <div v-else-if="tab === 'mass' && appraisal.balance" class="mass">
            <dl class="facts">
              <dt>Model’s excess mass</dt>
              <dd>{{ massText(appraisal.balance.dense + appraisal.balance.light) }}</dd>
              <dt>Gauss integral of the data</dt>
              <dd>{{ appraisal.balance.gauss === null ? 'None' : massText(appraisal.balance.gauss) }}</dd>
            </dl>
            <p class="small muted">{{ balanceText(appraisal.balance, appraisal.hasRegional) }}</p>
          </div>
          <TonnageChart v-else :appraisal="appraisal" />
        </div>
      </div>
    </template>
  </div>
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
  display: grid;
  grid-area: 1 / 1 / -1 / -1;
  place-items: center;
  height: 100%;
}
</style>
