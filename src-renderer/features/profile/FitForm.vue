<script setup lang="ts">
import { computed } from 'vue';
import { REGIONAL_CHOICES, type FitRecord } from '#main/contract/profile';
import { numberText } from '#main/figures/number-text';
import FactList from '#window/ui/FactList.vue';
import WarningList from '#window/ui/WarningList.vue';
import { useOpenEditor } from './open-editor';

const { editor } = useOpenEditor();

const REGIONALS = [
  { value: 'automatic', title: 'Chosen from the readings' },
  { value: 'none', title: 'None' },
  { value: 'level', title: 'A level' },
  { value: 'slope', title: 'A level and a slope' },
] as const;
const UNITS: Readonly<Record<string, string>> = { density: 'g/cm³', susceptibility: 'SI', remanence: 'A/m' };
const MARKS = { well: '', poorly: '?', not: '??', 'at a limit': '!' };
const VERDICTS = { poorly: 'poorly determined', not: 'not determined', 'at a limit': 'at a limit' };

const choose = (value: string) =>
  editor.save({ regional: REGIONAL_CHOICES.find((one) => one === value) ?? null }, 'Choose the regional');

const groups = computed(() =>
  editor.bodies.flatMap(({ name }, body) => {
    const values = editor.fit?.values.filter((one) => one.body === body) ?? [];
    const vertices = [...new Set(values.flatMap(({ vertex }) => vertex ?? []))].map((vertex) => ({
      vertex,
      cells: ['distance', 'elevation'].map((axis) => values.find((one) => one.vertex === vertex && one.what === axis)),
    }));
    return values.length > 0 ? [{ name, body, vertices, properties: values.filter(({ what }) => what in UNITS) }] : [];
  }),
);
const key = computed(() =>
  (Object.keys(VERDICTS) as (keyof typeof VERDICTS)[])
    .filter((grade) => editor.fit?.values.some(({ determined }) => determined === grade))
    .map((grade) => `${MARKS[grade]} is ${VERDICTS[grade]}.`),
);
const facts = computed(() => {
  const { chiSquared, target, iterations, converged } = editor.fit!;
  return [
    ['χ²', `${numberText(chiSquared, 3)}, for a target of ${numberText(target, 3)}`],
    ['Iterations', `${iterations}${converged ? '' : ', not settled'}`],
  ];
});
const valueText = ({ value, deviation, what }: FitRecord['values'][number]) =>
  `${numberText(value, what in UNITS ? 3 : 4)}${deviation === null ? '' : ` ± ${numberText(deviation, 2)}`}`;
</script>

<template>
  <v-select
    label="Regional to fit"
    :items="REGIONALS"
    :model-value="editor.profile.regional ?? 'automatic'"
    @update:model-value="choose"
  />
  <template v-if="editor.fit">
    <FactList :facts="facts" />
    <WarningList :warnings="editor.fit.warnings" />
    <p v-if="groups.length > 0" class="small muted">Each ± is one standard deviation. {{ key.join(' ') }}</p>
    <table
      v-for="{ name, body, vertices, properties } in groups"
      :key="name"
      class="figures"
      :aria-label="`Fitted values of ${name}`"
    >
      <caption class="heading text-left">
        {{
          name
        }}
      </caption>
      <tbody>
        <tr v-for="one in properties" :key="one.what" @click="editor.selection = { body }">
          <th scope="row" class="text-capitalize">{{ one.what }}</th>
          <td colspan="2" :class="{ 'text-warning': MARKS[one.determined] }" :title="`It was ${numberText(one.start)}`">
            {{ valueText(one) }} {{ UNITS[one.what] }} {{ MARKS[one.determined] }}
          </td>
        </tr>
        <tr v-if="vertices.length > 0">
          <th v-for="title in ['Vertex', 'Distance, m', 'Elevation, m']" :key="title" scope="col">{{ title }}</th>
        </tr>
        <tr
          v-for="{ vertex, cells } in vertices"
          :key="vertex"
          :class="{ selected: body === editor.selection?.body && vertex === editor.selection.vertex }"
          @click="editor.selection = { body, vertex }"
        >
          <th scope="row">
            <button :aria-label="`Vertex ${vertex + 1}`">{{ vertex + 1 }}</button>
          </th>
          <td
            v-for="(one, i) in cells"
            :key="i"
            :class="{ 'text-warning': one && MARKS[one.determined] }"
            :title="one && `It was ${numberText(one.start)}`"
          >
            {{ one ? `${valueText(one)} ${MARKS[one.determined]}` : '–' }}
          </td>
        </tr>
      </tbody>
    </table>
    <p v-for="note in editor.fit.notes" :key="note" class="small muted">{{ note }}</p>
  </template>
  <p v-else class="small muted">
    {{ editor.profile.fit && 'The bodies have changed since the last fit.' }}
    In Bodies, tick Free beside whatever may change, and pin the vertices that you know. Then press Fit.
  </p>
</template>

<style scoped>
th button {
  color: inherit;
}
.figures tr > * {
  padding-inline: 3px;
}
.figures th {
  font-weight: 500;
}
</style>
