<script setup lang="ts">
import { computed } from 'vue';
import type { Inspection } from '#main/contract/imports';
import { numberText } from '#main/figures/number-text';
import FactList from '../FactList.vue';
import { UNIT_TITLES, unitOfSurvey } from './items';

const { inspection } = defineProps<{ inspection: Inspection }>();

const COUNTED = {
  survey: 'Readings',
  grid: 'Nodes',
  surface: 'Points',
  mesh: 'Cells',
  model: 'Values',
  holes: 'Holes',
  region: 'Vertices',
  control: 'Entries',
};

const facts = computed(() => {
  const { kind, count, channel, crs, details = [], taken } = inspection;
  const { xRange, yRange, zRange, valueRange } = taken ?? inspection;
  // A table that was imported before its ranges were converted has them in the file's units, whatever those are.
  const inMetres = taken || ['mesh', 'holes', 'control'].includes(kind);
  const length = inMetres ? ' m' : '';
  const unit = taken ? unitOfSurvey(inspection) : kind === 'holes' ? (inspection.unit ?? 'g/cm³') : undefined;
  const degrees = taken?.from.includes('deg') ? inspection : undefined;
  const ranges = [
    ['Longitude', degrees?.xRange, '°'],
    ['Latitude', degrees?.yRange, '°'],
    ['Easting', xRange, length],
    ['Northing', yRange, length],
    ['Elevation', zRange, length],
    [
      channel ?? 'Contrast',
      kind === 'surface' || (kind === 'grid' && zRange) ? undefined : valueRange,
      unit ? ` ${unit}` : '',
    ],
  ] as const;
  return [
    [COUNTED[kind], numberText(count)],
    ...ranges.flatMap(([label, range, suffix]) =>
      range ? [[label, range.map((end) => numberText(end, 6)).join(' to ') + suffix]] : [],
    ),
    ...(taken?.from.length ? [['Converted from', taken.from.map((one) => UNIT_TITLES[one]).join(', ')]] : []),
    ...(crs ? [['Working projection', crs]] : []),
    ...details,
  ];
});
</script>

<template>
  <FactList :facts="facts" />
</template>
