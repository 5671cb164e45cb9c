<script setup lang="ts">
import { computed } from 'vue';
import type { AppraisalFinding } from '#main/contract/appraisal-results';
import { accountOf } from '#main/figures/appraisal-text';
import { display } from '#window/state/display';
import FactList from '#window/ui/FactList.vue';

const { finding } = defineProps<{ finding: AppraisalFinding; /** Written before its summary. */ title?: string }>();
const emit = defineEmits<{ show: [] }>();

const MAPS: Readonly<Record<string, string>> = {
  frequency: 'Body frequency',
  mean: 'Mean',
  deviation: 'Standard deviation',
  ratio: 'Posterior ÷ prior',
  probability: 'Probability',
  support: 'Support',
  resolution: 'Resolution',
  without: 'Without the body',
  deepest: 'Deepest top',
  weakest: 'Lowest contrast',
  planted: 'True model',
  recovered: 'Recovered',
};

const account = computed(() => accountOf(finding));
const facts = computed(() => Object.entries(account.value.facts).filter(([, text]) => text));

function show(name: string) {
  display.property = display.property === name ? finding.about : name;
  emit('show');
}
</script>

<template>
  <article class="stack tight">
    <p>
      <strong v-if="title">{{ title }}. </strong>{{ account.summary }}
    </p>
    <div v-if="Object.keys(finding.maps).length > 0" class="row maps">
      <span class="muted">Show</span>
      <v-btn
        v-for="(name, key) in finding.maps"
        :key="key"
        size="small"
        density="comfortable"
        :variant="display.property === name ? 'flat' : 'tonal'"
        :color="display.property === name ? 'primary' : undefined"
        :aria-pressed="display.property === name"
        @click="show(name!)"
        >{{ MAPS[key] }}</v-btn
      >
    </div>
    <FactList v-if="facts.length > 0" :facts="facts" />
    <slot />
    <p :class="finding.kind === 'ensemble' || finding.kind === 'posterior' ? 'text-warning' : 'muted'">
      {{ account.limits }}
    </p>
  </article>
</template>

<style scoped>
article + article {
  padding-top: 9px;
  border-top: var(--line);
}
.maps {
  flex-wrap: wrap;
  gap: 4px 6px;
}
.facts {
  gap: 1px 14px;
  font-size: inherit;
}
.facts dd {
  text-align: left;
}
</style>
