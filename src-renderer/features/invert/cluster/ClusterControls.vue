<script setup lang="ts">
import { ref } from 'vue';
import { messageOf } from '#engine/base/input-error';
import type { SlurmOptions } from '#main/contract/cluster';
import NumberField from '#window/ui/NumberField.vue';
import TypedField from '#window/ui/TypedField.vue';
import { choice, choose } from './choice';

const NAMES = [
  { key: 'partition', label: 'Partition', automatic: "The cluster's default" },
  { key: 'account', label: 'Account', automatic: 'Your default' },
] as const;
const LIMITS = [
  { key: 'minutes', label: 'Time limit per task', unit: 'min' },
  { key: 'mebibytes', label: 'Memory per task', unit: 'MiB' },
] as const;
const faults = ref<Partial<Record<keyof SlurmOptions, string>>>({});

const set = (key: keyof SlurmOptions, value?: string | number) =>
  choose({ options: { ...choice.value!.options, [key]: value } });
const setName = (key: keyof SlurmOptions, text: string) =>
  set(key, text || undefined).catch((error: unknown) => (faults.value[key] = messageOf(error)));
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
        v-for="{ key, label, automatic } in NAMES"
        :key="key"
        :label="label"
        :placeholder="automatic"
        :error-messages="faults[key]"
        :text="choice.options[key] ?? ''"
        @input="faults[key] = undefined"
        @commit="setName(key, $event)"
      />
      <NumberField
        v-for="{ key, label, unit } in LIMITS"
        :key="key"
        :label="label"
        :unit="unit"
        optional="From the estimate"
        :value="choice.options[key]"
        :save="(value) => set(key, value ?? undefined)"
      />
      <p class="small muted">The tasks' files go beside the project, where every node must be able to see them.</p>
    </template>
  </template>
</template>
