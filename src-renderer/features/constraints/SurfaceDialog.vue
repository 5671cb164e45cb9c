<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue';
import type { SurfaceChoices } from '#main/contract/regions';
import { numberText } from '#main/figures/number-text';
import { call } from '#window/state/calls';
import type { GivenFile } from '#window/state/files';
import { useFilePreview } from '#window/state/requests';
import CrsField from '#window/ui/table-choices/CrsField.vue';
import { LENGTH_TITLES } from './holes/hole-text';
import { addRegion } from './new-regions';

const { files } = defineProps<{ files: readonly GivenFile[] }>();
const emit = defineEmits<{ close: [] }>();

const choices = shallowRef<SurfaceChoices>({});
const { preview, fault, isBusy, attempt } = useFilePreview(files, choices, () =>
  call('surface.preview', { choices: choices.value }),
);
const choose = (change: SurfaceChoices) => (choices.value = { ...choices.value, ...change });

const partName = ref<string>();
const part = computed(
  () => preview.value?.parts.find(({ name }) => name === partName.value) ?? preview.value?.parts[0],
);
const side = ref<'inside' | 'above' | 'below'>('above');
watch(
  () => part.value?.isClosed,
  (isClosed) => (side.value = isClosed ? 'inside' : 'above'),
);
const sides = computed(() => [
  ...(part.value?.isClosed ? [{ value: 'inside', title: 'Inside it' }] : []),
  { value: 'above', title: 'Above it' },
  { value: 'below', title: 'Below it' },
]);

function accept() {
  const { name } = part.value!;
  const title = (preview.value!.parts.length > 1 ? name : files[0].name).slice(0, 200);
  return attempt(
    () => addRegion(title, { type: 'surface', side: side.value }, {}, { ...choices.value, part: name }),
    () => emit('close'),
  );
}
</script>

<template>
  <v-dialog model-value width="600" :aria-label="`Import ${files[0].name}`" @update:model-value="emit('close')">
    <v-card :loading="isBusy && 'primary'" :title="`Make a region of ${files[0].name}`">
      <v-card-text class="stack">
        <v-alert v-if="fault" type="error" class="small" :text="fault" />
        <div v-if="preview && part" class="field-pair">
          <v-select
            label="Surface"
            :items="preview.parts.map(({ name }) => name)"
            :model-value="part.name"
            @update:model-value="partName = $event"
          />
          <v-select v-model="side" label="Cells" :items="sides" />
          <v-select
            label="Length units"
            :items="LENGTH_TITLES"
            :model-value="choices.lengthUnit ?? 'm'"
            @update:model-value="choose({ lengthUnit: $event })"
          />
          <CrsField
            label="Coordinate system"
            placeholder="Same as the project"
            :value="choices.crs ?? null"
            @change="choose({ crs: $event })"
          />
          <v-checkbox
            v-if="part.triangles > 0"
            label="Y axis is up"
            :model-value="Boolean(choices.yUp)"
            @update:model-value="choose({ yUp: Boolean($event) })"
          />
        </div>
        <dl v-if="part" class="facts">
          <dt>Shape</dt>
          <dd>
            {{
              part.triangles > 0
                ? `${numberText(part.triangles)} triangles, ${part.isClosed ? 'closed' : 'not closed'}`
                : 'A grid or points'
            }}
          </dd>
          <template v-for="(label, axis) in ['Easting', 'Northing', 'Elevation']" :key="label">
            <dt>{{ label }}</dt>
            <dd>{{ part.extent[axis].map((end) => numberText(end, 6)).join(' to ') }} m</dd>
          </template>
        </dl>
      </v-card-text>
      <v-card-actions class="px-6 pb-4">
        <v-btn @click="emit('close')">Cancel</v-btn>
        <v-btn color="primary" variant="flat" :disabled="!part || Boolean(fault) || isBusy" @click="accept"
          >Import</v-btn
        >
      </v-card-actions>
    </v-card>
  </v-dialog>
</template>
