<script setup lang="ts">
import { mdiChevronLeft, mdiChevronRight, mdiMinus, mdiPin, mdiPinOutline, mdiPlus } from '@mdi/js';
import { computed, ref } from 'vue';
import { counted } from '#engine/base/wording';
import { moveVertices } from '#engine/profile/edits';
import { inform } from '#window/state/state';
import IconButton from '#window/ui/IconButton.vue';
import NumberField from '#window/ui/NumberField.vue';
import { addVertex, commit, layerEnds, pinToWells, removeChosen, togglePin } from './commands';
import FreeInput from './FreeInput.vue';
import { useOpenEditor } from './open-editor';

const { editor } = useOpenEditor();
const vertices = computed(() => editor.body!.vertices);
const index = computed(() => editor.selection!.vertex ?? 0);
const isPinned = computed(() => Boolean(editor.body!.pinned?.includes(index.value)));

function choose(way = 0) {
  const count = vertices.value.length;
  editor.selection = { body: editor.selection!.body, vertex: (index.value + way + count) % count };
}

const reach = ref(Math.round(editor.profile.corridor ?? editor.length / 50));
async function tie() {
  const count = await pinToWells(editor, reach.value);
  editor.framings++;
  inform(`The floor of ${editor.body!.name} is pinned to ${counted(count, 'well')}.`);
}

function type(axis: number, metres: number) {
  choose();
  const from = vertices.value[index.value];
  // The layers' end stays upright, which is what makes them go on.
  const isEnd = axis === 0 && layerEnds(editor.bodies).includes(from[0]);
  const places = isEnd ? editor.bodies.flatMap((body) => body.vertices.filter(([x]) => x === from[0])) : [from];
  const bodies = moveVertices(editor.profile.bodies, places, ([x, z]) => (axis === 0 ? [metres, z] : [x, metres]));
  return commit(editor, bodies, `Move vertex ${index.value + 1} of ${editor.body!.name}`);
}
</script>

<template>
  <FreeInput name="vertices" unit="m" is-sensed><h3 class="heading">Vertices</h3></FreeInput>
  <div class="row small stepper">
    <IconButton small :icon="mdiChevronLeft" label="Previous vertex" @click="choose(-1)" />
    <span>{{ index + 1 }} of {{ vertices.length }}</span>
    <IconButton small :icon="mdiChevronRight" label="Next vertex" @click="choose(1)" />
    <v-spacer />
    <IconButton
      small
      :icon="isPinned ? mdiPin : mdiPinOutline"
      label="Pin the vertex, so that a fit leaves it (P)"
      :active="isPinned"
      :aria-pressed="isPinned"
      @click="togglePin(editor, index)"
    />
    <IconButton small :icon="mdiPlus" label="Add a vertex after it (A)" @click="addVertex(editor)" />
    <IconButton small :icon="mdiMinus" label="Remove the vertex (Delete)" @click="(choose(), removeChosen(editor))" />
  </div>
  <div :key="index" class="field-pair">
    <NumberField
      v-for="(label, axis) in ['Distance', 'Elevation']"
      :key="label"
      :label="label"
      unit="m"
      :value="vertices[index][axis]"
      :save="(metres) => type(axis, metres)"
    />
  </div>
  <div v-if="editor.data?.holes.some(({ basement }) => basement?.isReached)" class="row">
    <NumberField v-model:value="reach" label="Wells within" unit="m" />
    <SmallButton @click="tie">Pin the floor to them</SmallButton>
  </div>
</template>

<style scoped>
.stepper {
  gap: 4px;
  margin: -6px 0 -2px;
}
</style>
