<script setup lang="ts">
import { computed, watch } from 'vue';
import type { DepthsRecord } from '#main/contract/depths';
import type { DocumentItem } from '#main/contract/records';
import { clustersIn, solutionsText } from '#main/figures/depth-text';
import { pickedPoint } from '#window/state/overlays';
import ColourBar from '#window/ui/ColourBar.vue';
import WarningList from '#window/ui/WarningList.vue';
import ExportMenu from './ExportMenu.vue';
import { depthScale, solutionsOf, startEstimating } from './findings';

const { item } = defineProps<{ item: DocumentItem }>();

const MAX_LISTED = 40;

const record = computed(() => item.data as DepthsRecord);
const solutions = computed(() => solutionsOf(item));
const clusters = computed(() => (solutions.value ? clustersIn(solutions.value, record.value.component) : []));
// The section passes through the strongest source.
watch(
  () => clusters.value[0]?.at.join(),
  () => (pickedPoint.value = clusters.value[0]?.at ?? pickedPoint.value),
  { immediate: true },
);
</script>

<template>
  <div class="row even">
    <ExportMenu :id="item.id" kind="depths" />
    <SmallButton @click="startEstimating()">Try another</SmallButton>
  </div>
  <p v-if="solutions" class="small">{{ solutionsText(solutions) }}</p>
  <ColourBar v-if="item.visible" :scale="depthScale" label="m deep" />
  <WarningList :warnings="record.warnings" />
  <table class="figures" aria-label="Sources">
    <thead>
      <tr>
        <th>Source</th>
        <th>Depth, m</th>
      </tr>
    </thead>
    <tbody>
      <tr v-for="{ number, model, depth, error, count, at } in clusters.slice(0, MAX_LISTED)" :key="number">
        <td>
          <button
            :title="`Show its ${count > 1 ? `${count} solutions` : 'solution'} on the section`"
            @click="pickedPoint = at"
          >
            {{ number }}. {{ model }}
          </button>
        </td>
        <td>{{ Math.round(depth) }} ± {{ Math.ceil(error) }}</td>
      </tr>
    </tbody>
  </table>
  <p v-if="clusters.length > MAX_LISTED" class="small muted">
    These are the first {{ MAX_LISTED }}. An export has all.
  </p>
  <p class="small muted">From {{ record.survey }}. {{ record.notes.join(' ') }}</p>
</template>

<style scoped src="./figures.css" />
<style scoped>
td button {
  min-height: 24px;
  color: rgb(var(--v-theme-primary));
  text-align: left;
}
</style>
