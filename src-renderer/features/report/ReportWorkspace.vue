<script setup lang="ts">
import { computed, ref, useTemplateRef } from 'vue';
import type { ProjectState } from '#main/contract/contract';
import type { ReportFormat } from '#main/contract/report-layout';
import { call } from '#window/state/calls';
import { saveFile } from '#window/state/files';
import { useRequest } from '#window/state/requests';
import { findingsKey, whileBusy } from '#window/state/state';
import ReportEditor from './ReportEditor.vue';

const { project } = defineProps<{ project: ProjectState }>();

const FORMATS: Readonly<Record<ReportFormat, string>> = { html: 'HTML', docx: 'Word', pdf: 'PDF' };

const finished = computed(() => project.runs.filter(({ status }) => status === 'done'));
const frame = useTemplateRef('frame');
let scrolled = 0;

const {
  value: html,
  fault,
  isBusy,
} = useRequest(
  () => [
    project.name,
    project.documents,
    finished.value.map((run) => [
      run.id,
      run.name,
      run.note,
      run.preferred,
      run.changedInputs,
      run.interpretation,
      findingsKey(run),
    ]),
  ],
  async () => {
    if (finished.value.length === 0) return undefined;
    const { bytes } = await call('report.make', { format: 'html' });
    scrolled = frame.value?.contentWindow?.scrollY ?? 0;
    return new TextDecoder().decode(bytes);
  },
  { isSerial: true },
);

/** Keeps the reader's place. A link would resolve against the window's own address, so it is followed by hand. */
function settle() {
  const page = frame.value!.contentWindow!;
  page.scrollTo(0, scrolled);
  page.document.addEventListener('click', (event) => {
    const target = (event.target as Element).closest('a')?.getAttribute('href');
    if (!target) return;
    event.preventDefault();
    page.document.querySelector(target)?.scrollIntoView();
  });
}

const saving = ref<ReportFormat>();
async function save(format: ReportFormat) {
  saving.value = format;
  try {
    const file = await whileBusy('Writing the report', () => call('report.make', { format }));
    await saveFile(file.name, file.bytes, file.warnings);
  } finally {
    saving.value = undefined;
  }
}
</script>

<template>
  <section class="report" aria-label="Report">
    <p v-if="finished.length === 0" class="empty muted">A report describes a finished run. Invert a survey first.</p>
    <template v-else>
      <header class="row">
        <h2 class="heading">Preview</h2>
        <span v-if="isBusy" class="muted small" role="status">Updating…</span>
        <v-spacer />
        <v-btn
          v-for="(label, format) in FORMATS"
          :key="format"
          size="small"
          color="primary"
          :variant="format === 'pdf' ? 'flat' : 'text'"
          :loading="saving === format"
          :disabled="saving !== undefined"
          @click="save(format)"
          >Save as {{ label }}</v-btn
        >
      </header>
      <div class="preview">
        <v-alert v-if="fault" type="error" class="ma-4" :text="fault" />
        <!-- The frame runs no script. It shares the window's origin only so that its place can be kept. -->
        <iframe
          v-else-if="html"
          ref="frame"
          class="fill"
          title="Preview of the report"
          sandbox="allow-same-origin"
          :srcdoc="html"
          @load="settle"
        />
        <v-progress-linear
          v-if="isBusy"
          indeterminate
          absolute
          color="primary"
          height="2"
          aria-label="Updating the preview"
        />
      </div>
      <ReportEditor class="editor" :project="project" />
    </template>
  </section>
</template>

<style scoped>
.report {
  display: grid;
  grid-template: 'tools editor' 36px 'preview editor' minmax(0, 1fr) / minmax(0, 1fr) clamp(300px, 23vw, 380px);
  height: 100%;
  min-width: 0;
}
header {
  grid-area: tools;
  padding: 0 8px 0 12px;
}
.preview {
  position: relative;
  grid-area: preview;
  border-top: var(--line);
  background: rgb(var(--v-theme-background));
}
iframe {
  border: 0;
}
.editor {
  grid-area: editor;
  padding: 16px 14px;
  overflow-y: auto;
  border-left: var(--line);
}
.empty {
  grid-area: 1 / 1 / -1 / -1;
  place-self: center;
}
</style>
