<script setup lang="ts">
import { mdiAlertOutline, mdiNoteTextOutline } from '@mdi/js';
import { computed } from 'vue';
import type { NamedBody } from '#main/contract/delivery';
import { PROPERTIES } from '#main/contract/quantities';
import type { BodySpread } from '#main/contract/trust';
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
} from '#main/figures/body-text';
import { amountUnit, metresRange, percentText, rangeIn } from '#main/figures/trust-text';

interface BodyColumn {
  readonly title: string;
  readonly unit: string;
  text(body: NamedBody): string;
  /** Over the run's other models, which stands under the figure so that the table grows no wider. */
  range?(ranges: NonNullable<BodySpread['ranges']>): string;
}

const ANSWERS = { required: 'yes', 'not required': 'no', undecided: 'unsure' };

const { bodies } = defineProps<{ bodies: readonly NamedBody[]; selected?: number }>();
const emit = defineEmits<{ select: [body: NamedBody] }>();

const columns = computed((): BodyColumn[] => {
  const [{ property, volume, excessMass, tonnage, otherMean, direction, constrained, spread }] = bodies;
  const [volumes, masses, tonnages] = [volumeUnit(volume), amountUnit(property, excessMass), massUnit(tonnage)];
  const contrasts = (title: string, unit: string, of: (body: NamedBody) => number): BodyColumn => {
    const decimals = decimalsFor(bodies.map(of), 2);
    return { title, unit, text: (body) => fixedText(of(body), decimals) };
  };
  const only = (isThere: unknown, ...some: BodyColumn[]) => (isThere ? some : []);
  const { unit } = PROPERTIES[property];
  return [
    { title: 'Explains', unit: 'of anomaly', text: (body) => percentText(body.explains) },
    ...only(
      bodies.some(({ test }) => test),
      { title: 'Required', unit: 'by the data', text: ({ test }) => (test ? ANSWERS[test.verdict] : '') },
    ),
    ...only(spread, {
      title: 'In models',
      unit: 'of the spread',
      text: (body) => percentText(body.spread?.presence ?? 0),
    }),
    { title: 'Top', unit: 'm deep', text: (body) => metresText(body.depthToTop), range: ({ top }) => metresRange(top) },
    {
      title: 'Base',
      unit: 'm deep',
      text: (body) => metresText(body.depthToBase),
      range: ({ base }) => metresRange(base),
    },
    ...only(property === 'density' || spread, {
      title: property === 'density' ? 'Excess' : 'SI × volume',
      unit: masses.name,
      text: (body) => inUnit(body.excessMass, masses),
      range: ({ mass }) => rangeIn(mass, masses),
    }),
    { title: 'Volume', unit: volumes.name, text: (body) => inUnit(body.volume, volumes) },
    ...only(property === 'density', {
      title: 'Tonnage',
      unit: tonnages.name,
      text: (body) => inUnit(body.tonnage, tonnages),
    }),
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
        <td v-for="{ title, text, range } in columns" :key="title">
          {{ text(body)
          }}<small v-if="range && body.spread?.ranges" class="muted" title="Its range over the other models">{{
            range(body.spread.ranges)
          }}</small>
        </td>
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
