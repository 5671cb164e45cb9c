<script setup lang="ts">
import { computed, shallowRef } from 'vue';
import { withChanges, type TableChoices } from '#main/contract/imports';
import { call } from '#window/state/calls';
import { contentsOf, type GivenFile } from '#window/state/files';
import { fieldsSaved } from '#window/state/pending-fields';
import { ignoringRepeats, useRequest } from '#window/state/requests';
import ImportQuestion from '#window/ui/table-choices/ImportQuestion.vue';
import InspectionFacts from '#window/ui/table-choices/InspectionFacts.vue';
import PlacementForm from '#window/ui/table-choices/PlacementForm.vue';
import TableChoicesForm from '#window/ui/table-choices/TableChoicesForm.vue';
import WarningList from '#window/ui/WarningList.vue';
import PreviewMap from '#window/views/map/PreviewMap.vue';

const { files, survey, step } = defineProps<{ files: readonly GivenFile[]; survey: number; step: number }>();
const emit = defineEmits<{ close: [] }>();

const choices = shallowRef<TableChoices>({});
const [file] = files;
const contents = contentsOf(files);
async function request() {
  const [main, ...companions] = await contents;
  return { ...main, companions, id: survey, choices: choices.value };
}
const choose = (change: TableChoices) => (choices.value = withChanges(choices.value, change));
const {
  value: preview,
  fault: failure,
  isBusy,
} = useRequest(choices, async () => call('steps.previewPositions', await request()), { isSerial: true });
const fault = computed(() => failure.value || preview.value?.fault);

const columns = computed(() => preview.value?.table?.names.map((title, place) => ({ value: place + 1, title })));

const accept = ignoringRepeats(async () => {
  await fieldsSaved();
  await call('steps.setPositions', { ...(await request()), step });
  emit('close');
});
</script>

<template>
  <v-dialog
    model-value
    width="1120"
    scrollable
    :aria-label="`Positions from ${file.name}`"
    @update:model-value="emit('close')"
  >
    <v-card :loading="isBusy && 'primary'">
      <h2 class="clip dialog-title flex-0-0 px-6 pt-5">Positions from {{ file.name }}</h2>
      <v-card-text class="with-preview">
        <div class="stack">
          <ImportQuestion v-if="preview?.question && !failure" :question="preview.question" @answer="choose" />
          <v-alert v-else-if="fault" type="error" class="small" :text="fault" />
          <p v-else-if="!preview" class="muted">Reading the file…</p>
          <template v-if="preview?.table">
            <v-select
              class="flex-grow-0"
              label="Station"
              :items="columns"
              :model-value="preview.table.choices.columns.station"
              @update:model-value="choose({ columns: { station: $event } })"
            />
            <TableChoicesForm :table="preview.table" :is-survey="false" @change="choose">
              <PlacementForm :choices="preview.table.choices" :working="preview.inspection?.crs" @change="choose" />
              <WarningList :warnings="preview.inspection?.warnings" />
            </TableChoicesForm>
          </template>
        </div>
        <div v-if="preview?.points && preview.inspection" class="stack">
          <PreviewMap :points="preview.points" unit="m" />
          <InspectionFacts :inspection="preview.inspection" />
        </div>
      </v-card-text>
      <v-card-actions class="px-6 pb-4">
        <v-btn @click="emit('close')">Cancel</v-btn>
        <v-btn color="primary" variant="flat" :disabled="!preview || Boolean(fault) || isBusy" @click="accept"
          >Apply the positions</v-btn
        >
      </v-card-actions>
    </v-card>
  </v-dialog>
</template>
