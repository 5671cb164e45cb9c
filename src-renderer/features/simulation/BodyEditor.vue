<script setup lang="ts">
import { computed } from 'vue';
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import type { DesignBody } from '#main/contract/simulation';
import { useDragged, useOverlay } from '#window/state/overlays';
import NumberField from '#window/ui/NumberField.vue';
import TypedField from '#window/ui/TypedField.vue';
import { centreOf, movedTo, type BodyShape } from './body-shapes';

const { body, save } = defineProps<{ body: DesignBody; save: (changes: Partial<DesignBody>) => unknown }>();

const LABELS = {
  block: {
    depth: 'Depth to top',
    height: 'Height',
    length: 'Strike length',
    width: 'Width',
    strike: 'Strike',
    dip: 'Dip (right-hand)',
  },
  ellipsoid: {
    depth: 'Depth to top',
    height: 'Down-dip extent',
    length: 'Strike length',
    width: 'Thickness',
    strike: 'Strike',
    dip: 'Dip (right-hand)',
  },
  polygon: { depth: 'Depth to top', height: 'Height' },
  section: { length: 'Strike length' },
};
const measures = computed(() =>
  Object.entries(LABELS[body.shape.type]).map(([key, label]) => ({
    key,
    label,
    unit: key === 'strike' || key === 'dip' ? '°' : 'm',
    value: (body.shape as unknown as Record<string, number>)[key],
  })),
);
const reshape = (changes: object) => save({ shape: { ...body.shape, ...changes } as BodyShape });
const moveAlong = (axis: number, to: number) =>
  save({ shape: movedTo(body.shape, centreOf(body.shape).with(axis, to) as unknown as PlanPoint) });

const REMANENCE = [
  { key: 'inclination', label: 'Inclination' },
  { key: 'declination', label: 'Declination' },
] as const;
const setRemanence = (strength: number | null) =>
  save({ remanence: strength ? { inclination: 90, declination: 0, ...body.remanence, strength } : null });

const { dragged, handle } = useDragged<BodyShape>((shape) => save({ shape }));
const rounded = ([east, north]: PlanPoint): PlanPoint => [Math.round(east), Math.round(north)];
useOverlay(() => {
  const shape = dragged.value ?? body.shape;
  const middle = handle(centreOf(shape), (to) => movedTo(body.shape, rounded(to)));
  if (shape.type !== 'polygon') return { handles: [middle] };
  const corners = shape.corners.map((at, i) =>
    handle(at, (to) => ({ ...shape, corners: shape.corners.with(i, rounded(to)) })),
  );
  return { handles: [middle, ...corners], outlines: dragged.value && [{ corners: shape.corners }] };
});
</script>

<template>
  <TypedField label="Name" :text="body.name" @commit="save({ name: $event })" />
  <div class="field-pair">
    <NumberField label="Density contrast" unit="g/cm³" :value="body.density" :save="(density) => save({ density })" />
    <NumberField
      label="Susceptibility"
      unit="SI"
      :value="body.susceptibility"
      :save="(susceptibility) => save({ susceptibility })"
    />
    <NumberField
      v-for="{ key, label, unit, value } in measures"
      :key="key"
      :label="label"
      :unit="unit"
      :value="value"
      :save="(size) => reshape({ [key]: size })"
    />
    <NumberField
      v-for="(label, axis) in ['Easting', 'Northing']"
      :key="label"
      :label="label"
      :value="Math.round(10 * centreOf(body.shape)[axis]) / 10"
      :save="(to) => moveAlong(axis, to)"
    />
  </div>
  <NumberField label="Remanence" unit="A/m" optional="None" :value="body.remanence?.strength" :save="setRemanence" />
  <div v-if="body.remanence" class="field-pair">
    <NumberField
      v-for="{ key, label } in REMANENCE"
      :key="key"
      :label="label"
      unit="°"
      :value="body.remanence[key]"
      :save="(angle) => save({ remanence: { ...body.remanence!, [key]: angle } })"
    />
  </div>
</template>
