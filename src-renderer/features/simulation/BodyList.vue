<script setup lang="ts">
import { mdiDeleteOutline, mdiPlus } from '@mdi/js';
import { computed } from 'vue';
import { MAX_BODIES, type DesignBody, type Design } from '#main/contract/simulation';
import ActionList from '#window/ui/ActionList.vue';
import IconButton from '#window/ui/IconButton.vue';
import { NEW_BODIES, type BodySite } from './body-shapes';
import BodyEditor from './BodyEditor.vue';

const { design, site, save } = defineProps<{
  design: Design;
  site: BodySite;
  save: (changes: Partial<Design>, label: string) => Promise<unknown>;
}>();
const place = defineModel<number>({ required: true });

const body = computed(() => design.bodies.at(place.value));
const items = computed(() => design.bodies.map(({ name }, value) => ({ value, title: name })));

async function add({ name: stem, make }: (typeof NEW_BODIES)[number]) {
  const shape = await make(site);
  if (!shape) return;
  let name = stem;
  for (let count = 2; design.bodies.some((other) => other.name === name); count++) name = `${stem} ${count}`;
  const { density = 0.5, susceptibility = 0.03 } = body.value ?? {};
  const bodies = [...design.bodies, { name, shape, density, susceptibility }];
  await save({ bodies }, `Add ${name}`);
  place.value = bodies.length - 1;
}

const additions = NEW_BODIES.map((kind) => ({ label: kind.label, run: () => add(kind) }));
const change = (changes: Partial<DesignBody>) =>
  save({ bodies: design.bodies.with(place.value, { ...body.value!, ...changes }) }, `Change ${body.value!.name}`);
const remove = () => save({ bodies: design.bodies.toSpliced(place.value, 1) }, `Remove ${body.value!.name}`);
</script>

<template>
  <div class="row">
    <v-select v-if="body" v-model="place" min-width="0" label="Body" :items="items" />
    <p v-else class="small muted flex-grow-1">Add a body to look for.</p>
    <v-menu>
      <template #activator="{ props }">
        <IconButton v-bind="props" small :icon="mdiPlus" label="Add a body" :disabled="items.length >= MAX_BODIES" />
      </template>
      <ActionList :actions="additions" />
    </v-menu>
    <IconButton v-if="body" small :icon="mdiDeleteOutline" :label="`Remove ${body.name}`" @click="remove" />
  </div>
  <BodyEditor v-if="body" :key="place" :body="body" :save="change" />
</template>
