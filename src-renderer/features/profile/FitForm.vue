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
const UNITS = { distance: 'm', elevation: 'm', density: 'g/cm³', susceptibility: 'SI', remanence: 'A/m' };
const VERDICTS = { well: '', poorly: 'poorly determined', not: 'not determined', 'at a limit': 'at a limit' };

const choose = (value: string) =>
  editor.save({ regional: REGIONAL_CHOICES.find((one) => one === value) ?? null }, 'Choose the regional');

const groups = computed(() =>
  editor.bodies
    .map(({ name }, body) => ({ name, values: editor.fit?.values.filter((one) => one.body === body) ?? [] }))
    .filter(({ values }) => values.length > 0),
);
const facts = computed(() => {
  const { chiSquared, target, iterations, converged } = editor.fit!;
  return [
    ['χ²', `${numberText(chiSquared, 3)}, for a target of ${numberText(target, 3)}`],
    ['Iterations', `${iterations}${converged ? '' : ', not settled'}`],
  ];
});
const valueText = ({ value, deviation, what }: FitRecord['values'][number]) =>
  `${numberText(value, UNITS[what] === 'm' ? 4 : 3)}${deviation === null ? '' : ` ± ${numberText(deviation, 2)}`} ${UNITS[what]}`;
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
    <table v-for="{ name, values } in groups" :key="name" class="figures" :aria-label="`Fitted values of ${name}`">
      <thead>
        <tr>
          <th scope="col" class="pl-0 text-wrap">{{ name }}</th>
          <th scope="col">Value ± 1 sd</th>
        </tr>
      </thead>
      <tbody>
        <tr
          v-for="(one, i) in values"
          :key="i"
          :class="{ selected: one.body === editor.selection?.body && one.vertex === editor.selection.vertex }"
          @click="editor.selection = { body: one.body, vertex: one.vertex }"
        >
          <th scope="row" class="pl-0">
            <button>{{ one.vertex === undefined ? '' : `Vertex ${one.vertex + 1},` }} {{ one.what }}</button>
          </th>
          <td :title="`It was ${numberText(one.start)}`">
            {{ valueText(one) }}
            <div v-if="VERDICTS[one.determined]" class="text-warning">{{ VERDICTS[one.determined] }}</div>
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
th button::first-letter {
  text-transform: uppercase;
}
</style>
