<script setup lang="ts">
import { DEFAULT_RIG } from '#main/contract/appraisals';
import type { NamedBody } from '#main/contract/run-outputs';
import type { RunItem } from '#main/contract/records';
import { accountOf, spreadText } from '#main/figures/appraisal-text';
import { call } from '#window/state/calls';
import { lowerTab } from '#window/state/display';
import { ignoringRepeats } from '#window/state/requests';
import { isUnderWay, startAppraisal, trustPage } from '../use-appraised';
import { chosenHole } from '../use-planned-holes';

const { run, body } = defineProps<{ run: RunItem; body: NamedBody }>();

async function test() {
  await startAppraisal(run, body.property, { testBody: body.anchor, cutoff: body.cutOff });
  [lowerTab.value, trustPage.value] = ['Trust', 'Body test'];
}

const drill = ignoringRepeats(async () => {
  const { property, rank } = body;
  chosenHole.value = await call('drilling.suggest', { run: run.id, property, rank, limits: DEFAULT_RIG });
  [lowerTab.value, trustPage.value] = ['Trust', 'Holes'];
});
</script>

<template>
  <div class="stack tight small px-3 py-2">
    <div class="row flex-wrap">
      <SmallButton :disabled="isUnderWay(run, 'testBody')" @click="test">Test the body</SmallButton>
      <SmallButton @click="drill">Suggest a hole</SmallButton>
    </div>
    <p v-if="body.test">{{ accountOf(body.test).summary }}</p>
    <p v-if="body.spread">{{ spreadText(body.spread, body.property) }}</p>
  </div>
</template>
