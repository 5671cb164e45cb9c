<script setup lang="ts">
import type { DocumentData } from '#main/contract/documents';
import type { DocumentItem } from '#main/contract/records';
import BodyDetails from '#window/features/depths/BodyDetails.vue';
import DepthsDetails from '#window/features/depths/DepthsDetails.vue';
import CompareChooser from '#window/features/fit/CompareChooser.vue';
import FitVerdict from '#window/features/fit/FitVerdict.vue';
import LayerDetails from '#window/features/layers/LayerDetails.vue';
import WarningList from '#window/ui/WarningList.vue';
import ItemHeader from './ItemHeader.vue';

defineProps<{ item: DocumentItem }>();
</script>

<template>
  <ItemHeader :key="item.id" :item="item">
    <LayerDetails v-if="item.kind === 'layer'" :item="item" />
    <DepthsDetails v-else-if="item.kind === 'depths'" :item="item" />
    <BodyDetails v-else-if="item.kind === 'body'" :item="item" />
    <template v-else>
      <WarningList :warnings="(item.data as DocumentData<'model'>).warnings" />
      <FitVerdict />
      <CompareChooser />
    </template>
  </ItemHeader>
</template>
