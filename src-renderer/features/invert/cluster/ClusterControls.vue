<script setup lang="ts">
import { ref } from 'vue';
import type { SlurmOptions } from '#main/contract/cluster';
import { messageOf } from '#window/state/state';
import { typedNumber } from '#window/ui/typed-number';
import TypedField from '#window/ui/TypedField.vue';
import { choice, choose } from './choice';

const FIELDS = [
  { key: 'partition', label: 'Partition', automatic: "The cluster's default" },
  { key: 'account', label: 'Account', automatic: 'Your default' },
  { key: 'minutes', label: 'Time limit of a task', automatic: 'From the estimate', unit: 'min' },
  { key: 'mebibytes', label: 'Memory of a task', automatic: 'From the estimate', unit: 'MiB' },
] satisfies { key: keyof SlurmOptions; label: string; automatic: string; unit?: string }[];

const faults = ref<Partial<Record<keyof SlurmOptions, string>>>({});

async function set({ key, label, unit }: (typeof FIELDS)[number], text: string) {
  try {
    await choose({
      options: { ...choice.value!.options, [key]: text === '' ? undefined : unit ? typedNumber(label, text) : text },
    });
  } catch (error) {
    faults.value[key] = messageOf(error);
  }
}
</script>

<template>
  <template v-if="choice">
    <v-select
      label="Run on"
      :items="[
        { value: false, title: 'This machine' },
        { value: true, title: 'Slurm', props: { disabled: !choice.hasSlurm } },
      ]"
      :model-value="choice.usesSlurm"
      @update:model-value="choose({ usesSlurm: $event })"
    />
    <p v-if="!choice.hasSlurm" class="small muted">To use Slurm, start Plumbline on a machine that has sbatch.</p>
    <template v-if="choice.usesSlurm">
      <TypedField
        v-for="field in FIELDS"
        :key="field.key"
        :label="field.label"
        :placeholder="field.automatic"
        :suffix="field.unit"
        :error-messages="faults[field.key]"
        :text="String(choice.options[field.key] ?? '')"
        @input="faults[field.key] = undefined"
        @commit="set(field, $event)"
      />
      <p class="small muted">The tasks' files go beside the project, where every node must be able to see them.</p>
    </template>
  </template>
</template>
