<script setup lang="ts">
import { mdiClose, mdiPlus } from '@mdi/js';
import { reactive, ref } from 'vue';
import { messageOf } from '#engine/base/input-error';
import { parseTypedNumber } from '#engine/base/typed-values';
import type { InputItem } from '#main/contract/records';
import { call, loadArray, Refusal } from '#window/state/calls';
import { TYPED_TABLES } from '#window/state/dialogs';
import { select } from '#window/state/selection';
import IconButton from '#window/ui/IconButton.vue';
import { faultIn, refusalText } from '#window/ui/typed-number';

const { replace } = defineProps<{ replace?: InputItem }>();
const emit = defineEmits<{ close: [] }>();

const tables = reactive([
  {
    name: TYPED_TABLES.collars,
    role: 'collars' as const,
    noun: 'hole',
    help: 'Azimuth is clockwise from grid north. A dip of −90 is straight down.',
    titles: ['Hole', 'Easting (m)', 'Northing (m)', 'Elevation (m)', 'Azimuth', 'Dip', 'Length (m)'],
    rows: [['DH1', '', '', '', '0', '-90', '']],
  },
  {
    name: TYPED_TABLES.intervals,
    role: 'intervals' as const,
    noun: 'sample',
    help: 'Give a density or a susceptibility, or a rock type whose values you set later. Depths are along the hole.',
    titles: ['Hole', 'From (m)', 'To (m)', 'Density (g/cm³)', 'Rock type', 'Susceptibility (SI)'],
    rows: [['DH1', '', '', '', '', '']],
  },
]);
const fault = ref<string>();

async function restore({ data: { arrays } }: InputItem) {
  for (const [i, hash] of [arrays.file, arrays[`file:${TYPED_TABLES.intervals}`]].entries()) {
    const text = hash ? new TextDecoder().decode(await loadArray<'u8'>(hash)) : '';
    tables[i].rows = text
      .split('\n')
      .slice(1)
      .map((line) => tables[i].titles.map((_, place) => line.split('\t')[place] ?? ''));
  }
}
if (replace) void restore(replace);

function addRow({ role, titles, rows }: (typeof tables)[number]) {
  const last = rows.at(-1);
  const start =
    role === 'collars' ? [`DH${rows.length + 1}`, '', '', '', '0', '-90'] : [last?.[0] ?? 'DH1', last?.[2] ?? ''];
  rows.push(titles.map((_, i) => start[i] ?? ''));
}

/** A number is written plainly, since the reader of tables would take the comma of 1,000 as a decimal point. */
function cellText(title: string, text: string): string {
  if (['Hole', 'Rock type'].includes(title)) return text.replace(/["\s]/g, ' ');
  const fault = faultIn(text);
  if (fault) throw new Refusal(refusalText(title, text, fault));
  return text.trim() && String(parseTypedNumber(text));
}

const typedFiles = () =>
  tables.flatMap(({ name, titles, rows }) => {
    const filled = rows.filter((cells) => cells.slice(1).some(Boolean));
    const lines = [titles, ...filled.map((cells) => cells.map((cell, i) => cellText(titles[i], cell)))];
    const text = lines.map((cells) => cells.join('\t')).join('\n');
    return filled.length > 0 ? [{ name, bytes: new TextEncoder().encode(text) }] : [];
  });

async function accept() {
  const choices = {
    dip: 'negative-down',
    lengthUnit: 'm',
    crs: replace?.data.holes?.choices?.crs,
    tables: tables.map(({ name, role }) => ({ name, role })),
  } as const;
  try {
    await call('files.stage', { files: typedFiles() });
    // A faulty row is refused and not skipped, since it can be corrected here.
    const issue = (await call('holes.preview', { choices })).issues.find(
      ({ kind }) => kind !== 'gap' && kind !== 'collar off the ground',
    );
    if (issue)
      throw new Refusal(
        `${issue.table}, row ${issue.line - 1}: ${issue.text.replace(/, (and|so) [\w\s]+ left out/, '')}`,
      );
    select({ type: 'input', id: await call('holes.accept', { choices, name: 'Typed holes', replace: replace?.id }) });
    emit('close');
  } catch (error) {
    fault.value = messageOf(error);
  }
}
</script>

<template>
  <v-dialog model-value persistent width="900" scrollable aria-label="Enter drill holes" @keydown.esc="emit('close')">
    <v-card title="Enter drill holes">
      <v-card-text class="stack">
        <section v-for="table in tables" :key="table.name">
          <p class="small muted mb-2">{{ table.help }}</p>
          <div class="cells" :style="{ gridTemplateColumns: `repeat(${table.titles.length}, minmax(0, 1fr)) 24px` }">
            <span v-for="(title, place) in [...table.titles, '']" :key="place" class="small">{{ title }}</span>
            <template v-for="(cells, row) in table.rows" :key="row">
              <v-text-field
                v-for="(title, place) in table.titles"
                :key="title"
                v-model="cells[place]"
                :aria-label="`${title} of ${table.noun} ${row + 1}`"
                autocomplete="off"
              />
              <IconButton
                small
                :icon="mdiClose"
                :label="`Remove ${table.noun} ${row + 1}`"
                @click="table.rows.splice(row, 1)"
              />
            </template>
          </div>
          <v-btn class="mt-2" size="small" :prepend-icon="mdiPlus" @click="addRow(table)">Add a {{ table.noun }}</v-btn>
        </section>
        <v-alert v-if="fault" type="error" class="small" :text="fault" />
      </v-card-text>
      <v-card-actions class="px-6 pb-4">
        <v-btn @click="emit('close')">Cancel</v-btn>
        <v-btn color="primary" variant="flat" :disabled="tables[0].rows.length === 0" @click="accept"
          >Use these holes</v-btn
        >
      </v-card-actions>
    </v-card>
  </v-dialog>
</template>

<style scoped>
.cells {
  display: grid;
  align-items: center;
  gap: 4px 6px;
}
</style>
