<script setup lang="ts">
import { computed } from 'vue';
import { rangeOf } from '#engine/geometry/points';
import type { Findings } from '#main/contract/lab-tools';
import { divergingScale, sequentialScale } from '#main/figures/colour-scale';
import { cellText } from '#main/figures/findings-files';
import ColourBar from '#window/ui/ColourBar.vue';
import WarningList from '#window/ui/WarningList.vue';
import StationMap from '#window/views/map/StationMap.vue';
import FindingsChart from './FindingsChart.vue';

const { findings } = defineProps<{ findings: Findings }>();

const map = computed(() => {
  if (!findings.map) return undefined;
  const { stations, values, grid, unit } = findings.map;
  const [low, high] = rangeOf(values);
  const scale = grid ? sequentialScale([low, high]) : divergingScale(Math.max(-low, high) || 1);
  return { points: stations ? { ...stations, values: stations.z } : findings.map, scale, grid, unit };
});
const isNumeric = (column: number) => findings.table!.rows.some((row) => typeof row[column] === 'number');
</script>

<template>
  <div class="stack findings">
    <div class="small">
      <p v-for="(line, i) in findings.lines" :key="line" :class="i === 0 ? 'font-weight-bold' : 'muted'">{{ line }}</p>
    </div>
    <WarningList :warnings="findings.warnings" />
    <div class="below" :class="{ beside: findings.charts.length === 0 }">
      <div class="figures">
        <figure v-if="map">
          <figcaption class="heading">{{ findings.map!.title }}</figcaption>
          <div class="position-relative flex-1-1-0"><StationMap v-bind="map" /></div>
          <ColourBar :scale="map.scale" :label="map.unit" />
        </figure>
        <FindingsChart v-for="chart in findings.charts" :key="chart.title" :chart="chart" />
      </div>
      <table v-if="findings.table" class="small">
        <thead>
          <tr>
            <th v-for="(column, i) in findings.table.columns" :key="column" :class="{ number: isNumeric(i) }">
              {{ column }}
            </th>
          </tr>
        </thead>
        <tbody>
          <tr v-for="row in findings.table.rows" :key="row[0]">
            <td v-for="(cell, i) in row" :key="i" :class="{ number: isNumeric(i) }">{{ cellText(cell) }}</td>
          </tr>
        </tbody>
      </table>
    </div>
  </div>
</template>

<style scoped>
.findings {
  min-height: 100%;
  gap: 10px;
}
.below {
  flex: 1 0 auto;
  display: flex;
  flex-direction: column;
  gap: 10px 24px;
}
.beside {
  flex-direction: row;
}
.figures {
  flex: 1 0 290px;
  display: grid;
  grid-auto-flow: column;
  grid-auto-columns: minmax(0, 1fr);
  gap: 16px;
}
figure {
  display: flex;
  flex-direction: column;
  gap: 4px;
  margin: 0;
}
table {
  align-self: start;
  border-collapse: collapse;
  font-variant-numeric: tabular-nums;
}
th,
td {
  padding: 1px 12px;
  border-bottom: var(--line);
  text-align: left;
}
th {
  color: var(--muted);
  font-weight: 600;
}
.number {
  text-align: right;
}
</style>
