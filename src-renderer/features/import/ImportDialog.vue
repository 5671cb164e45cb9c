<script setup lang="ts">
import { computed, ref, shallowRef, watch } from 'vue';
import { withChanges, type FileKind, type Preview, type TableChoices } from '#main/contract/imports';
import { call } from '#window/state/calls';
import { pendingPositions } from '#window/state/dialogs';
import { contentsOf, type GivenFile } from '#window/state/files';
import { importLayers, importModel, pendingImports, type PendingImport } from '#window/state/imports';
import { fieldsSaved } from '#window/state/pending-fields';
import { labelOf } from '#window/state/preparation';
import { ignoringRepeats, useAttempt } from '#window/state/requests';
import { KINDS, select, showNextRun } from '#window/state/selection';
import { project } from '#window/state/state';
import CheckInput from '#window/ui/CheckInput.vue';
import ImportQuestion from '#window/ui/table-choices/ImportQuestion.vue';
import InspectionFacts from '#window/ui/table-choices/InspectionFacts.vue';
import { unitOfSurvey } from '#window/ui/table-choices/items';
import PlacementForm from '#window/ui/table-choices/PlacementForm.vue';
import TableChoicesForm from '#window/ui/table-choices/TableChoicesForm.vue';
import WarningList from '#window/ui/WarningList.vue';
import PreviewMap from '#window/views/map/PreviewMap.vue';

const current = computed(() => pendingImports.value.at(0));
const name = computed(() => current.value?.file?.name ?? current.value?.replace?.data.fileName);
const title = computed(() => {
  const { file, kind, replace } = current.value!;
  if (!replace) return `Import ${name.value}`;
  if (file) return `Replace ${replace.name} with ${file.name}`;
  return kind ? `Use ${replace.name} as ${kind}` : `Columns and units of ${replace.name}`;
});
const reading = shallowRef<{ kind?: FileKind; choices?: TableChoices }>({});
const preview = shallowRef<Preview>();
const { fault, isBusy, attempt, abandon } = useAttempt();

const unit = computed(() =>
  preview.value?.kind === 'survey' && preview.value.inspection ? unitOfSurvey(preview.value.inspection) : 'm',
);
const takesProposal = ref(true);
const dropsOutdated = ref(true);
const kinds = (['survey', 'terrain', 'mesh', 'constraint'] as const).map((value) => ({
  value,
  title: KINDS[value].label,
}));

function read(next: typeof reading.value, stage?: () => Promise<void>) {
  reading.value = next;
  return attempt(
    async () => (await stage?.(), call('import.preview', { ...next, replace: current.value?.replace?.id })),
    (result) => ([preview.value, fault.value] = [result, result.fault]),
  );
}

function choose(change: TableChoices) {
  // An answer may be what says whether the file is terrain or a survey.
  const kind = preview.value?.table ? preview.value.kind : reading.value.kind;
  void read({ kind, choices: withChanges(reading.value.choices, change) });
}

const dismiss = () => (pendingImports.value = pendingImports.value.slice(1));
const cancel = ignoringRepeats(dismiss);

const accept = ignoringRepeats(async () => {
  await fieldsSaved();
  const replace = current.value?.replace?.id;
  return attempt(
    () =>
      call('import.accept', {
        ...reading.value,
        replace,
        steps: takesProposal.value ? preview.value?.proposal?.steps.slice() : undefined,
        keepsOutdated: !dropsOutdated.value,
      }),
    (id) => {
      if (preview.value?.kind === 'constraint') select({ type: 'input', id });
      else if (replace === undefined) showNextRun();
      dismiss();
    },
  );
});

const importAs = ignoringRepeats((take: (files: readonly GivenFile[]) => Promise<void>) => {
  const { file, companions = [] } = current.value!;
  return attempt(() => take([file!, ...companions]), dismiss);
});

/** A gravimeter's dump whose step "Station positions" has no table yet. */
const unpositioned = computed(() =>
  project.value?.inputs
    .map(({ id, data }) => ({
      survey: id,
      step: data.steps?.findIndex((one) => one.type === 'positions' && !one.off && !one.stations) ?? -1,
    }))
    .findLast(({ step }) => step >= 0),
);
const mayBePositions = computed(
  () => unpositioned.value && current.value?.file && !current.value.replace && preview.value?.table,
);

function useAsPositions() {
  const { file, companions = [] } = current.value!;
  pendingPositions.value = { files: [file!, ...companions], ...unpositioned.value! };
  select({ type: 'input', id: unpositioned.value!.survey });
  dismiss();
}

/** A dropped table with station names and no readings is the one that the dump is waiting for. */
async function detectPositions(pending: PendingImport) {
  if (pending !== current.value || pending.kind || !mayBePositions.value || preview.value?.kind !== 'terrain') return;
  const [file] = await contentsOf([pending.file!]);
  const { table } = await call('steps.previewPositions', { ...file, id: unpositioned.value!.survey });
  if (table?.choices.columns.station && pending === current.value) useAsPositions();
}

watch(current, (pending) => {
  preview.value = fault.value = undefined;

  if (!pending) return abandon();
  takesProposal.value = dropsOutdated.value = true;
  const { file, companions = [], kind, replace } = pending;
  const stage = async () => {
    const [main, ...others] = file ? await contentsOf([file, ...companions]) : [];
    return call('import.stage', file ? { ...main, companions: others } : { input: replace!.id });
  };
  void read({ kind: (kind ?? replace?.data.kind) as FileKind | undefined }, stage).then(() => detectPositions(pending));
});
</script>

<template>
  <v-dialog
    v-if="current"
    model-value
    :width="preview?.table ? 1120 : 560"
    scrollable
    :aria-label="`Import ${name}`"
    @update:model-value="dismiss"
  >
    <v-card :loading="isBusy && 'primary'">
      <div class="row px-6 pt-5">
        <h2 class="clip dialog-title flex-1-1-0">{{ title }}</h2>
        <v-select
          v-if="preview"
          class="kind"
          label="Use as"
          :items="kinds"
          :disabled="Boolean(current.replace)"
          :model-value="reading.kind ?? preview.kind"
          @update:model-value="read({ kind: $event })"
        />
      </div>
      <v-card-text :class="{ 'with-preview': preview?.table }">
        <div class="stack">
          <ImportQuestion
            v-if="preview?.question && fault === preview.fault"
            :question="preview.question"
            @answer="choose"
          />
          <v-alert v-else-if="fault" type="error" class="small" :text="fault" />
          <p v-if="!preview && !fault" class="muted">Reading the file…</p>
          <TableChoicesForm
            v-if="preview?.table"
            :table="preview.table"
            :is-survey="preview.kind === 'survey'"
            @change="choose"
          >
            <PlacementForm :choices="preview.table.choices" :working="preview.inspection?.crs" @change="choose" />
            <WarningList :warnings="preview?.inspection?.warnings" />
          </TableChoicesForm>
          <template v-else-if="preview?.inspection && !fault">
            <InspectionFacts :inspection="preview.inspection" />
            <WarningList :warnings="preview.inspection.warnings" />
          </template>
          <p v-if="preview?.kind === 'constraint' && !fault" class="small muted">
            Each cell that has a value is fixed at it. Mark the free cells with -99999. Once it is imported, you can use
            it as a reference, bounds or weights instead.
          </p>
        </div>
        <div v-if="preview?.points && preview.inspection" class="stack">
          <PreviewMap :points="preview.points" :unit="unit" />
          <v-alert v-if="preview.outdated?.length" type="warning" class="small" :icon="false">
            These steps were for the former readings: {{ preview.outdated.map(labelOf).join(', ') }}.
            <CheckInput v-model="dropsOutdated" class="mt-1" label="Remove them" />
          </v-alert>
          <v-alert v-if="preview.proposal" type="info" color="primary" class="small" :icon="false">
            {{ preview.proposal.reason }}
            <CheckInput
              v-model="takesProposal"
              class="mt-1"
              :label="
                preview.proposal.steps.length > 1 ? 'Add the steps that reduce them' : 'Add a step that removes it'
              "
            />
          </v-alert>
          <InspectionFacts :inspection="preview.inspection" />
        </div>
      </v-card-text>
      <v-card-actions class="px-6 pb-4">
        <span v-if="pendingImports.length > 1" class="small muted mr-auto"
          >{{ pendingImports.length - 1 }} more to import</span
        >
        <template v-if="current.file && project && !current.replace">
          <v-btn v-if="preview?.inspection?.kind === 'model'" @click="importAs(importModel)"
            >View as a model instead</v-btn
          >
          <v-btn v-else-if="fault && /\.(tiff?|zip|json)$/i.test(name!)" @click="importAs(importLayers)"
            >Use as a map layer</v-btn
          >
        </template>
        <v-btn v-if="mayBePositions" @click="useAsPositions">Use as station positions</v-btn>
        <v-btn @click="cancel">Cancel</v-btn>
        <v-btn color="primary" variant="flat" :disabled="!preview || Boolean(fault) || isBusy" @click="accept">{{
          current.replace ? 'Replace' : 'Import'
        }}</v-btn>
      </v-card-actions>
    </v-card>
  </v-dialog>
</template>

<style scoped>
.kind {
  flex: 0 0 170px;
}
</style>
