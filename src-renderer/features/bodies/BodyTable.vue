<script setup lang="ts">
import { mdiAlertOutline, mdiNoteTextOutline } from '@mdi/js';
import { computed } from 'vue';
import type { NamedBody } from '../../../src-main/api/delivery';
import { PROPERTIES } from '../../../src-main/api/quantities';
import type { RunItem } from '../../../src-main/api/records';
import {
  attitudeText,
  decimalsFor,
  directionText,
  edgeText,
  fixedText,
  inUnit,
  massUnit,
  metresText,
  volumeUnit,
} from '../../../src-main/figures/body-text';
import { percentText } from '../../../src-main/figures/trust-text';
import { useTrustColumns, type BodyColumn } from '../trust/body-columns';

const { run, bodies } = defineProps<{ run: RunItem; bodies: readonly NamedBody[]; selected?: number }>();
const emit = defineEmits<{ select: [body: NamedBody] }>();

const trustColumns = useTrustColumns(() => ({ run, bodies }));
const columns = computed((): BodyColumn[] => {
  const [{ property, volume, excessMass, tonnage, otherMean, direction, constrained }] = bodies;
  const [volumes, masses, tonnages] = [volumeUnit(volume), massUnit(excessMass), massUnit(tonnage)];
  const contrasts = (title: string, unit: string, of: (body: NamedBody) => number): BodyColumn => {
    const decimals = decimalsFor(bodies.map(of), 2);
    return { title, unit, text: (body) => fixedText(of(body), decimals) };
  };
  const only = (isThere: unknown, ...some: BodyColumn[]) => (isThere ? some : []);
  const { unit } = PROPERTIES[property];
  return [
    { title: 'Explains', unit: 'of anomaly', text: (body) => percentText(body.explains) },
    { title: 'Depth', unit: 'm', text: (body) => `${metresText(body.depthToTop)}–${metresText(body.depthToBase)}` },
    { title: 'Volume', unit: volumes.name, text: (body) => inUnit(body.volume, volumes) },
    ...only(
      property === 'density',
      { title: 'Excess', unit: masses.name, text: (body) => inUnit(body.excessMass, masses) },
      { title: 'Tonnage', unit: tonnages.name, text: (body) => inUnit(body.tonnage, tonnages) },
    ),
    contrasts('Mean', unit, (body) => body.meanContrast),
    contrasts('Peak', unit, (body) => body.peakContrast),
    ...only(
      otherMean !== undefined,
      property === 'density'
        ? contrasts('Susc.', 'mean, SI', (body) => body.otherMean ?? 0)
        : contrasts('Density', 'mean, g/cm³', (body) => body.otherMean ?? 0),
    ),
    ...only(direction, { title: 'Magnetized', unit: 'I/D, grid', text: (body) => directionText(body.direction!) }),
    ...only(constrained !== undefined, {
      title: 'Seen',
      unit: 'by data',
      text: (body) => `${Math.round(100 * body.constrained!)}%`,
    }),
    { title: 'Strike/dip', unit: 'dip right', text: attitudeText },
    ...trustColumns(),
  ];
});
</script>

<template>
  <table>
    <thead>
      <tr>
        <th>Body<small class="muted">by rank</small></th>
        <th v-for="{ title, unit } in columns" :key="title">
          {{ title }}<small class="muted">{{ unit }}</small>
        </th>
      </tr>
    </thead>
    <tbody>
      <tr
        v-for="body in bodies"
        :key="body.rank"
        :class="{ selected: body.rank === selected }"
        @click="emit('select', body)"
      >
        <th scope="row">
          <button type="button" class="row" :title="body.note || body.name" :aria-pressed="body.rank === selected">
            <span class="clip">{{ body.name }}</span>
            <v-icon v-if="body.note" :icon="mdiNoteTextOutline" size="13" />
            <span v-if="edgeText(body)" class="row" role="img" :aria-label="edgeText(body)" :title="edgeText(body)">
              <v-icon :icon="mdiAlertOutline" size="13" color="warning" />
            </span>
          </button>
        </th>
        <td v-for="{ title, text } in columns" :key="title">{{ text(body) }}</td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
table {
  width: 100%;
  border-spacing: 0;
  font-size: 0.86rem;
  font-variant-numeric: tabular-nums;
  white-space: nowrap;
}
th,
td {
  padding: 3px 6px;
  border-bottom: var(--line);
  text-align: right;
}
th:first-child {
  padding-left: 12px;
  text-align: left;
}
thead th {
  position: sticky;
  top: 0;
  z-index: 1;
  background: rgb(var(--v-theme-surface));
  font-weight: 600;
  line-height: 1.2;
}
small {
  display: block;
  font-weight: 400;
}
tbody tr {
  cursor: pointer;
}
tbody tr:hover {
  background: rgba(var(--v-theme-on-surface), 0.05);
}
tbody tr.selected {
  background: rgba(var(--v-theme-primary), 0.15);
}
button {
  gap: 4px;
  max-width: 10em;
  padding: 0;
  border: 0;
  background: none;
  color: inherit;
  font: inherit;
  font-weight: 400;
  cursor: inherit;
}
</style>
