<script setup lang="ts">
import { computed, ref, shallowRef } from 'vue';
import {
  CONTROL_LABELS,
  CONTROL_ROLES,
  WELL_COLUMN_LABELS,
  type ControlChoices,
  type ControlRole,
} from '#main/contract/basement';
import type { LengthUnit, PositionUnit } from '#main/contract/imports';
import type { InputItem } from '#main/contract/records';
import { call } from '#window/state/calls';
import type { GivenFile } from '#window/state/files';
import { fieldsSaved } from '#window/state/pending-fields';
import { useFilePreview } from '#window/state/requests';
import { step } from '#window/state/selection';
import NumberField from '#window/ui/NumberField.vue';
import CrsField from '#window/ui/table-choices/CrsField.vue';
import InspectionFacts from '#window/ui/table-choices/InspectionFacts.vue';
import { unitItems } from '#window/ui/table-choices/items';
import WarningList from '#window/ui/WarningList.vue';

const given = defineProps<{ files?: readonly GivenFile[]; role?: ControlRole; replace?: InputItem }>();
const emit = defineEmits<{ close: [] }>();

const former = given.replace?.data.control;
const name = given.files?.[0].name ?? given.replace!.name;
const use = ref<ControlRole>(given.role ?? former?.role ?? 'wells');
const choices = shallowRef<ControlChoices>(former?.read ?? {});
const contrast = ref(former?.contrast);
const reading = computed(() => ({ role: use.value, choices: choices.value }));
const { preview, fault, isBusy, attempt } = useFilePreview(given.files ?? given.replace!.id, reading, () =>
  call('control.preview', reading.value),
);
const choose = (change: ControlChoices) => (choices.value = { ...choices.value, ...change });

const ROLES = CONTROL_ROLES.map((value) => ({ value, title: CONTROL_LABELS[value] }));
const AS_STATED = { value: '' as const, title: 'As the file states' };
const HEIGHT_UNITS = [AS_STATED, ...unitItems(['m', 'km', 'ft', 'us-ft'])];
const columns = computed(() => [
  { value: 0, title: 'None' },
  ...(preview.value?.titles ?? []).map((title, i) => ({ value: i + 1, title })),
]);

async function accept() {
  await fieldsSaved();
  return attempt(
    () =>
      call('control.accept', { ...reading.value, contrast: contrast.value ?? undefined, replace: given.replace?.id }),
    () => ((step.value = 'Invert'), emit('close')),
  );
}
</script>

<template>
  <v-dialog model-value width="640" scrollable :aria-label="`Import ${name}`" @update:model-value="emit('close')">
    <v-card :loading="isBusy && 'primary'" :title="`Import ${name}, for depth to basement`">
      <v-card-text class="stack pt-2">
        <v-alert v-if="fault ?? preview?.fault" type="error" class="small flex-0-0" :text="fault ?? preview?.fault" />
        <div class="field-pair">
          <v-select v-model="use" label="Use as" :items="ROLES" />
          <NumberField
            v-if="use === 'layer'"
            v-model:value="contrast"
            label="Its contrast with the basement"
            unit="g/cm³ or SI"
          />
          <template v-if="use !== 'contrasts'">
            <CrsField
              label="Coordinate system"
              placeholder="As stated, else the project’s"
              :value="choices.crs ?? null"
              @change="choose({ crs: $event })"
            />
            <v-select
              label="Position units"
              :items="use === 'layer' ? HEIGHT_UNITS : [...HEIGHT_UNITS, ...unitItems(['deg'])]"
              :model-value="choices.lengthUnit ?? ''"
              @update:model-value="choose({ lengthUnit: ($event || undefined) as PositionUnit })"
            />
          </template>
          <v-select
            v-if="use === 'wells' || use === 'contrasts'"
            label="Depth and elevation units"
            :items="HEIGHT_UNITS"
            :model-value="choices.heightUnit ?? ''"
            @update:model-value="choose({ heightUnit: ($event || undefined) as LengthUnit })"
          />
          <template v-if="use === 'wells' && preview?.titles">
            <v-select
              v-for="(label, key) in WELL_COLUMN_LABELS"
              :key="key"
              :label="label"
              :items="columns"
              :model-value="preview.columns?.[key] ?? Number(choices.columns?.[key] ?? 0)"
              @update:model-value="choose({ columns: { ...choices.columns, [key]: $event || null } })"
            />
          </template>
        </div>
        <p v-if="use === 'layer'" class="small muted">The file gives the elevations of the layer’s base.</p>
        <InspectionFacts v-if="preview?.inspection" :inspection="preview.inspection" />
        <WarningList :warnings="preview?.inspection?.warnings" />
      </v-card-text>
      <v-card-actions class="px-6 pb-4">
        <v-btn @click="emit('close')">Cancel</v-btn>
        <v-btn color="primary" variant="flat" :disabled="!preview?.inspection || isBusy" @click="accept">Import</v-btn>
      </v-card-actions>
    </v-card>
  </v-dialog>
</template>
