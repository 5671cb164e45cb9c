<script setup lang="ts">
import { mdiAlertOutline, mdiNoteTextOutline } from '@mdi/js';
import { computed } from 'vue';
import type { NamedBody } from '#main/contract/run-outputs';
import { PROPERTIES } from '#main/contract/quantities';
import type { BodySpread } from '#main/contract/appraisal-results';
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
import { amountUnit, metresRange, percentText } from '#main/figures/appraisal-text';

interface BodyColumn {
  readonly title: string;
  readonly unit: string;
  text(body: NamedBody): string;
  /** The range over the ensemble or the posterior samples, written under the value to keep the table narrow. */
  range?(ranges: NonNullable<BodySpread['ranges']>): string;
}

const ANSWERS = { required: 'yes', 'not required': 'no', undecided: 'undecided' };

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
      { title: 'Required', unit: 'by data', text: ({ test }) => (test ? ANSWERS[test.verdict] : '') },
    ),
    ...only(spread, {
      title: 'Present in',
      unit: 'of models',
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
      unit: property === 'density' ? `mass, ${masses.name}` : masses.name,
      text: (body) => inUnit(body.excessMass, masses),
      range: ({ mass: [low, , high] }) =>
        [...new Set([low, high].map((end) => inUnit(end, masses)))].join(low < 0 ? ' to ' : '–'),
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
    ...only(direction, {
      title: 'Magnetized',
      unit: 'I/D, grid',
      text: (body) => `${directionText(body.direction!)} ±${Math.round(body.direction!.range)}°`,
    }),
    ...only(direction, { title: 'From', unit: 'field', text: (body) => `${Math.round(body.direction!.fromField)}°` }),
    ...only(constrained !== undefined, {
      title: 'Constrained',
      unit: 'by data',
      text: (body) => `${Math.round(100 * body.constrained!)}%`,
    }),
    { title: 'Strike/dip', unit: 'RHR', text: attitudeText },
  ];
});
</script>

<template>
  <table class="figures">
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
          }}<small
            v-if="range && body.spread?.ranges"
            class="muted"
            title="Range over the ensemble or the posterior samples"
            >{{ range(body.spread.ranges) }}</small
          >
        </td>
      </tr>
    </tbody>
  </table>
</template>

<style scoped>
thead th {
  position: sticky;
  top: 0;
  z-index: 1;
  background: rgb(var(--v-theme-surface));
  line-height: 1.2;
}
small {
  display: block;
  font-weight: 400;
}
button {
  gap: 4px;
  max-width: 10em;
}
</style>
