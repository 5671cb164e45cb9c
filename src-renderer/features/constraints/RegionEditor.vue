<script setup lang="ts">
import { computed } from 'vue';
import type { Mesh } from '#engine/geometry/mesh';
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import type { PropertyName } from '#main/contract/quantities';
import type { InputItem } from '#main/contract/records';
import type { Effect, RegionRecord, StoredRegionShape } from '#main/contract/regions';
import { call } from '#window/state/calls';
import { useDragged, useOverlay } from '#window/state/overlays';
import { useOptimistic } from '#window/state/requests';
import NumberField from '#window/ui/NumberField.vue';
import { boxCorners } from '#window/views/data/region-paths';
import { effectOn, effectText } from './constraint-text';
import EffectFields from './EffectFields.vue';
import { drawStroke } from './new-regions';
import { propertiesToEdit, PROPERTY_TITLES } from './properties';

const { item, mesh } = defineProps<{ item: InputItem; mesh?: Mesh }>();

const { latest, send } = useOptimistic(() => item.data.region!);
const [shape, effect] = [computed(() => latest.value.shape), computed(() => latest.value.effect)];
const save = (next: RegionRecord) => send(next, () => call('region.update', { id: item.id, ...next }));
const reshape = (changes: object) =>
  save({ ...latest.value, shape: { ...shape.value, ...changes } as StoredRegionShape });
function affect(property: PropertyName, changes: Effect) {
  const own = property === 'density' ? changes : { susceptibility: { ...effect.value.susceptibility, ...changes } };
  return save({ ...latest.value, effect: { ...effect.value, ...own } });
}

const properties = computed(() => propertiesToEdit((property) => effectText(property, effect.value) !== ''));
const SIDES = [
  { value: 'above', title: 'Above' },
  { value: 'below', title: 'Below' },
];
const SPANS = { east: ['West', 'East'], north: ['South', 'North'] };
const LENGTHS = { width: 'Strike length', radius: 'Radius', elevation: 'Elevation', depth: 'Depth' };
const lengths = computed(() =>
  Object.entries(shape.value).flatMap(([key, value]) =>
    key in LENGTHS ? [{ key, value: value as number, label: LENGTHS[key as keyof typeof LENGTHS] }] : [],
  ),
);

async function paintMore() {
  const stroke = await drawStroke(mesh!);
  if (stroke && shape.value.type === 'brush') await reshape({ strokes: [...shape.value.strokes, stroke] });
}

function withCorner(from: StoredRegionShape, corner: number, [east, north]: PlanPoint): StoredRegionShape {
  const to = [Math.round(east), Math.round(north)] as const;
  if (from.type === 'polygon') return { ...from, corners: from.corners.with(corner, to) };
  if (from.type !== 'box') return from;
  const fixed = boxCorners(from)[(corner + 2) % 4];
  const span = (axis: number) => [Math.min(fixed[axis], to[axis]), Math.max(fixed[axis], to[axis])] as const;
  return { ...from, east: span(0), north: span(1) };
}

const { dragged, handle } = useDragged<StoredRegionShape>(reshape);
useOverlay(() => {
  const now = dragged.value ?? shape.value;
  if (now.type !== 'box' && now.type !== 'polygon') return undefined;
  const corners = now.type === 'box' ? boxCorners(now) : now.corners;
  return {
    outlines: [{ corners }],
    handles: corners.map((at, corner) => handle(at, (to) => withCorner(shape.value, corner, to))),
  };
});
</script>

<template>
  <template v-for="property in properties" :key="property">
    <h3 v-if="properties.length > 1" class="heading">{{ PROPERTY_TITLES[property] }}</h3>
    <EffectFields
      :property="property"
      :effect="effectOn(property, effect)"
      :save="(changes) => affect(property, changes)"
    />
  </template>
  <h3 class="heading">Geometry</h3>
  <div class="field-pair">
    <template v-if="shape.type === 'box'">
      <template v-for="(labels, key) in SPANS" :key="key">
        <NumberField
          v-for="(label, end) in labels"
          :key="label"
          :label="label"
          :value="shape[key][end]"
          :save="(value) => shape.type === 'box' && reshape({ [key]: shape[key].with(end, value) })"
        />
      </template>
    </template>
    <template v-if="'top' in shape">
      <NumberField
        label="Top elevation"
        unit="m"
        optional="The ground"
        :value="shape.top"
        :save="(top) => reshape({ top })"
      />
      <NumberField
        label="Base elevation"
        unit="m"
        optional="Mesh base"
        :value="shape.base"
        :save="(base) => reshape({ base })"
      />
    </template>
    <v-select
      v-if="'side' in shape"
      label="Cells"
      :items="shape.side === 'inside' ? [{ value: 'inside', title: 'Inside' }] : SIDES"
      :model-value="shape.side"
      @update:model-value="reshape({ side: $event })"
    />
    <NumberField
      v-for="{ key, label, value } in lengths"
      :key="key"
      :label="label"
      unit="m"
      :value="value"
      :save="(length) => reshape({ [key]: length })"
    />
    <v-btn v-if="shape.type === 'brush'" variant="tonal" height="40" :disabled="!mesh" @click="paintMore"
      >Paint more</v-btn
    >
  </div>
</template>
