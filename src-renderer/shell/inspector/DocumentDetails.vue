<script setup lang="ts">
import type { DocumentData } from '#main/contract/documents';
import type { DocumentItem } from '#main/contract/records';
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
    <template v-else>
      <WarningList :warnings="(item.data as DocumentData<'model'>).warnings" />
      <FitVerdict />
      <CompareChooser />
    </template>
  </ItemHeader>
</template>
