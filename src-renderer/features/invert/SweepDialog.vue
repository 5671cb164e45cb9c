<script setup lang="ts">
import { mdiClose, mdiPlus } from '@mdi/js';
import { computed, ref } from 'vue';
import { messageOf } from '#engine/base/input-error';
import type { SettingKey } from '#main/contract/records';
import { isSweeping, startRuns } from '#window/state/start-run';
import { info } from '#window/state/state';
import IconButton from '#window/ui/IconButton.vue';

/** A table cannot be typed as one of a list of values. */
const fields = info.value!.settingFields.filter(({ type }) => type !== 'units');
const rows = ref<{ key: SettingKey; text: string }[]>([{ key: 'bounds', text: '' }]);
const fault = ref('');

const valuesOf = (text: string) =>
  text
    .split(';')
    .map((value) => value.trim())
    .filter(Boolean);
const count = computed(() => rows.value.reduce((product, { text }) => product * valuesOf(text).length, 1));
const unused = computed(() => fields.filter(({ key }) => !rows.value.some((row) => row.key === key)));

function exampleFor(key: SettingKey): string {
  const { type, choices } = fields.find((field) => field.key === key)!;
  if (choices) return choices.map(({ value }) => value).join('; ');
  return type === 'range' ? '0,0.5; 0,1; 0,2' : type === 'error' ? '1%+0.02; 2%+0.05' : '50; 100; 200';
}

async function start() {
  try {
    await startRuns(Object.fromEntries(rows.value.map(({ key, text }) => [key, valuesOf(text)])));
    [isSweeping.value, fault.value] = [false, ''];
  } catch (error) {
    fault.value = messageOf(error);
  }
}
</script>

<template>
  <v-dialog v-if="isSweeping" v-model="isSweeping" width="640" aria-label="Sweep">
    <v-card tag="form" title="Sweep" @submit.prevent="start">
      <v-card-text class="stack">
        <p class="muted">
          List values with semicolons between them. Each combination becomes a run, with the other settings as they are
          now.
        </p>
        <div v-for="(row, i) in rows" :key="i" class="row">
          <v-select
            v-model="row.key"
            class="setting"
            label="Setting"
            item-title="label"
            item-value="key"
            :items="fields.filter((field) => field.key === row.key || unused.includes(field))"
          />
          <v-text-field
            v-model="row.text"
            label="Values"
            autofocus
            persistent-placeholder
            :placeholder="`such as ${exampleFor(row.key)}`"
          />
          <IconButton
            :icon="mdiClose"
            label="Remove this setting"
            :disabled="rows.length === 1"
            @click="rows.splice(i, 1)"
          />
        </div>
        <v-btn
          class="align-self-start"
          size="small"
          :prepend-icon="mdiPlus"
          :disabled="unused.length === 0"
          @click="rows.push({ key: unused[0].key, text: '' })"
          >Vary another setting</v-btn
        >
        <v-alert v-if="fault" type="error" class="small" :text="fault" />
      </v-card-text>
      <v-card-actions>
        <v-btn @click="isSweeping = false">Cancel</v-btn>
        <v-btn type="submit" color="primary" variant="flat" :disabled="count === 0"
          >Queue {{ count }} {{ count === 1 ? 'run' : 'runs' }}</v-btn
        >
      </v-card-actions>
    </v-card>
  </v-dialog>
</template>

<style scoped>
.setting {
  flex: 0 0 200px;
}
</style>
