<script setup lang="ts">
import { computed, ref, watch } from 'vue';
import { cellAt, edgesOf, type Mesh } from '#engine/geometry/mesh';
import { editCells, type CellEdit, type MeshAxis } from '#engine/geometry/mesh-edit';
import { frameOf } from '#engine/geometry/mesh-frame';
import { numberText } from '#main/figures/number-text';
import { pickedPoint, useOverlay } from '#window/state/overlays';
import { ink } from '#window/state/theme';
import NumberField from '#window/ui/NumberField.vue';
import { prismPaths } from '#window/views/data/region-paths';

const { mesh, save } = defineProps<{ mesh: Mesh; save: (mesh: Mesh, label: string) => unknown }>();

const AXES = [
  { value: 'dx', title: 'Column', from: 'west' },
  { value: 'dy', title: 'Row', from: 'south' },
  { value: 'dz', title: 'Layer', from: 'top' },
] as const;
const EDITS: Readonly<Record<CellEdit, string>> = { split: 'Split', add: 'Add', remove: 'Remove' };

const axis = ref<MeshAxis>('dz');
const place = computed(() => AXES.findIndex(({ value }) => value === axis.value));
/** Nothing is marked in the views until the user turns to this. */
const chosen = ref<number[]>();
const index = computed(() => Math.min(chosen.value?.[place.value] ?? 0, mesh[axis.value].length - 1));
const choose = (at: number) =>
  (chosen.value = (chosen.value ?? [0, 0, 0]).with(place.value, Math.max(0, Math.round(at))));
const edges = computed(() => Object.values(edgesOf(mesh)) as Float64Array[]);

watch(pickedPoint, (point) => {
  if (point)
    chosen.value = [...frameOf(mesh).toMesh(point[0], point[1]), point[2]].map((at, i) => cellAt(edges.value[i], at));
});

useOverlay(() => {
  if (!chosen.value) return undefined;
  const [[west, east], [south, north], [top, base]] = edges.value.map((all, i) =>
    i === place.value ? [all[index.value], all[index.value + 1]] : [all[0], all[all.length - 1]],
  );
  const { toMap } = frameOf(mesh);
  const corners = [toMap(west, south), toMap(east, south), toMap(east, north), toMap(west, north)];
  return { paths: prismPaths(corners, top, base).map((points) => ({ points, colour: ink.value.warning })) };
});

const apply = (edit: CellEdit) =>
  save(editCells(mesh, axis.value, index.value, edit), `${EDITS[edit]} a ${AXES[place.value].title.toLowerCase()}`);
</script>

<template>
  <h3 class="heading">One column, row or layer</h3>
  <div class="field-pair">
    <v-select v-model="axis" label="Edit" :items="AXES" @update:model-value="choose(index)" />
    <NumberField :label="`Number from ${AXES[place].from}`" :value="index + 1" :save="(number) => choose(number - 1)" />
  </div>
  <div class="row">
    <SmallButton v-for="(label, edit) in EDITS" :key="edit" class="flex-grow-1" @click="apply(edit)">{{
      label
    }}</SmallButton>
  </div>
  <p class="small muted">
    It is {{ numberText(mesh[axis][index]) }} m {{ axis === 'dz' ? 'thick' : 'wide' }}. Click in a view to choose
    another.
  </p>
</template>
