<script setup lang="ts">
import { computed, ref } from 'vue';
import { ROCK_KEYS, type HoleUse, type RockType } from '#main/contract/holes';
import { PROPERTIES } from '#main/contract/quantities';
import type { InputItem } from '#main/contract/records';
import { numberText } from '#main/figures/number-text';
import { call } from '#window/state/calls';
import { useOptimistic } from '#window/state/requests';
import NumberField from '#window/ui/NumberField.vue';
import { nextProperties, propertiesToEdit, PROPERTY_TITLES } from '../properties';
import { HOLD_TITLES } from './hole-text';
import HoleConstraintInput from './HoleConstraintInput.vue';
import RowIssues from './RowIssues.vue';

const { item } = defineProps<{ item: InputItem }>();

type Own = NonNullable<HoleUse['each']>[number];

const record = computed(() => item.data.holes!);
const { latest: use, send } = useOptimistic(() => record.value.use);
const save = (changes: HoleUse, label: string) =>
  send({ ...use.value, ...changes }, () =>
    call('holes.use', { id: item.id, use: changes, label: label.slice(0, 200) }),
  );

const names = computed(() => record.value.collars.map(({ name }) => name));
const chosenName = ref<string>();
const name = computed(() => names.value.find((one) => one === chosenName.value) ?? names.value[0]);
const owns = computed(() => new Map(use.value.each?.map((own) => [own.name, own])));

function setOwn(hole: string, changes: Partial<Own>, label: string) {
  const own = { ...owns.value.get(hole), ...changes, name: hole };
  const others = [...owns.value.values()].filter((other) => other.name !== hole);
  return save({ each: own.off || own.hold ? [...others, own] : others }, label);
}

const toggle = (hole: string) =>
  setOwn(hole, { off: !owns.value.get(hole)?.off }, `Switch ${owns.value.get(hole)?.off ? 'on' : 'off'} ${hole}`);

const chosenRock = ref<string>();
const rocks = computed(() => use.value.rocks ?? []);
const rock = computed(() => rocks.value.find((one) => one.name === chosenRock.value) ?? rocks.value[0]);
const properties = computed(() =>
  propertiesToEdit((property) => rocks.value.some((one) => typeof one[property] === 'number')),
);
const rockItems = computed(() =>
  rocks.value.map((one) => {
    const values = properties.value.map((property) =>
      typeof one[property] === 'number' ? numberText(one[property]) : `no ${property}`,
    );
    return { value: one.name, title: `${one.name}: ${values.join(', ')}` };
  }),
);
const setRock = (changes: Partial<RockType>) =>
  save(
    { rocks: rocks.value.map((one) => (one === rock.value ? { ...one, ...changes } : one)) },
    `Change ${rock.value.name}`,
  );
</script>

<template>
  <HoleConstraintInput
    label="Constraint type"
    :hold="use.hold"
    :save="(hold) => save({ hold }, 'Change the constraint type')"
  />
  <v-virtual-scroll :items="names" max-height="132" item-height="26" class="holes" role="group" aria-label="Holes">
    <template #default="{ item: hole }">
      <div class="row hole" :class="{ current: hole === name }">
        <input type="checkbox" :aria-label="`Use ${hole}`" :checked="!owns.get(hole)?.off" @change="toggle(hole)" />
        <button class="clip" @click="chosenName = hole">{{ hole }}</button>
        <span class="small muted">{{
          HOLD_TITLES.find(({ value }) => value === owns.get(hole)?.hold?.mode)?.title
        }}</span>
      </div>
    </template>
  </v-virtual-scroll>
  <HoleConstraintInput
    v-if="names.length > 1"
    inherits
    :label="`Constraint type of ${name}`"
    :hold="owns.get(name)?.hold"
    :save="(hold) => setOwn(name, { hold }, `Change the constraint type of ${name}`)"
  />
  <NumberField
    v-if="nextProperties.includes('susceptibility')"
    label="Susceptibility of the host rock"
    unit="SI"
    optional="0"
    :value="use.hostSusceptibility"
    :save="(hostSusceptibility) => save({ hostSusceptibility }, 'Change the host rock')"
  />
  <template v-if="rock">
    <h3 class="heading">Lithology, where nothing was measured</h3>
    <v-select label="Rock type" :items="rockItems" :model-value="rock.name" @update:model-value="chosenRock = $event" />
    <template v-for="property in properties" :key="`${property} ${rock.name}`">
      <NumberField
        :label="PROPERTY_TITLES[property]"
        :unit="PROPERTIES[property].unit"
        optional="Not known"
        :value="rock[property]"
        :save="(value) => setRock({ [property]: value })"
      />
      <div class="field-pair" role="group" :aria-label="`Range of ${property}`">
        <NumberField
          v-for="(key, end) in ROCK_KEYS[property].slice(1)"
          :key="key"
          :label="end ? 'Maximum' : 'Minimum'"
          optional="No range"
          :value="rock[key]"
          :save="(value) => setRock({ [key]: value })"
        />
      </div>
    </template>
  </template>
  <RowIssues :issues="record.issues" />
</template>

<style scoped>
.holes {
  border: var(--line);
  border-radius: 4px;
}
.hole {
  height: 26px;
  padding: 0 8px 0 4px;
}
.current {
  background: rgba(var(--v-theme-primary), 0.1);
}
button {
  all: unset;
  flex: 1;
  overflow: hidden;
  cursor: pointer;
}
button:focus-visible {
  outline: auto;
}
</style>
