<script setup lang="ts">
import { computed } from 'vue';
import type { InputKind } from '#main/contract/imports';
import { defaultNoise, type Design } from '#main/contract/simulation';
import { project } from '#window/state/state';
import NumberField from '#window/ui/NumberField.vue';

const { design, save } = defineProps<{
  design: Design;
  save: (changes: Partial<Design>, label: string) => Promise<unknown>;
}>();

const HEIGHTS = { ground: 1, airborne: 80 };
const PLATFORMS = [
  { value: false, title: 'Ground' },
  { value: true, title: 'Airborne' },
];

const survey = computed(() => design.survey);
const change = (changes: Partial<Design['survey']>, more?: Partial<Design>) =>
  save({ survey: { ...survey.value, ...changes }, ...more }, 'Change the survey');
const changePair = (key: 'centre' | 'size', axis: number, value: number) =>
  change({ [key]: survey.value[key].with(axis, value) });

/** With the one that is chosen, even if it has been deleted. */
function inputsOf(kind: InputKind, chosen?: number | null) {
  const inputs = project.value!.inputs.filter(({ data }) => data.kind === kind);
  const items = inputs.map(({ id, name }) => ({ value: id, title: name }));
  return chosen && !items.some(({ value }) => value === chosen)
    ? [...items, { value: chosen, title: 'Deleted' }]
    : items;
}

const existingSurvey = computed(() => (survey.value.layout === 'existing' ? survey.value.stations : undefined));
const layouts = computed(() => [
  { value: 'grid', title: 'A square grid' },
  { value: 'lines', title: 'Lines' },
  ...inputsOf('survey', existingSurvey.value).map(({ value, title }) => ({ value, title: `Stations of ${title}` })),
]);
const grounds = computed(() => [
  { value: 0, title: existingSurvey.value ? 'From the stations' : 'Flat' },
  ...inputsOf('terrain', design.terrain),
]);

const layOut = (layout: unknown) =>
  change(typeof layout === 'number' ? { layout: 'existing', stations: layout } : { layout: layout as 'grid' });

/** Noise that was left as usual becomes what is usual for the other platform. */
function setPlatform(airborne: boolean) {
  const readings = design.readings.map((one) =>
    one.floor === defaultNoise(one.component, !airborne)
      ? { ...one, floor: defaultNoise(one.component, airborne) }
      : one,
  );
  return change({ airborne, height: airborne ? HEIGHTS.airborne : HEIGHTS.ground }, { readings });
}
</script>

<template>
  <v-select
    label="Stations"
    :items="layouts"
    :model-value="existingSurvey ?? survey.layout"
    @update:model-value="layOut"
  />
  <div class="field-pair">
    <v-select label="Platform" :items="PLATFORMS" :model-value="survey.airborne" @update:model-value="setPlatform" />
    <NumberField label="Sensor height" unit="m" :value="survey.height" :save="(height) => change({ height })" />
    <template v-if="!existingSurvey">
      <NumberField label="Station spacing" unit="m" :value="survey.spacing" :save="(spacing) => change({ spacing })" />
      <NumberField label="Azimuth" unit="°" :value="survey.azimuth" :save="(azimuth) => change({ azimuth })" />
      <NumberField
        v-if="survey.layout === 'lines'"
        class="full-row"
        label="Line spacing"
        unit="m"
        :value="survey.lineSpacing"
        :save="(lineSpacing) => change({ lineSpacing })"
      />
      <NumberField
        v-for="(label, axis) in ['Width', 'Length']"
        :key="label"
        :label="label"
        unit="m"
        :value="survey.size[axis]"
        :save="(value) => changePair('size', axis, value)"
      />
      <NumberField
        v-for="(label, axis) in ['Centre easting', 'Centre northing']"
        :key="label"
        :label="label"
        :value="survey.centre[axis]"
        :save="(value) => changePair('centre', axis, value)"
      />
    </template>
  </div>
  <p v-if="existingSurvey" class="small muted">Stations that have elevations keep them.</p>
  <v-select
    label="Terrain"
    :items="grounds"
    :model-value="design.terrain ?? 0"
    @update:model-value="save({ terrain: $event || null }, 'Change the ground')"
  />
  <NumberField
    v-if="!design.terrain && !existingSurvey"
    label="Ground elevation"
    unit="m"
    :value="design.ground"
    :save="(ground) => save({ ground }, 'Change the ground')"
  />
</template>
