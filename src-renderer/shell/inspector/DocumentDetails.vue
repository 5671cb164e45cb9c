<script setup lang="ts">
import type { DocumentData } from '#main/contract/documents';
import type { DocumentItem } from '#main/contract/records';
import CompareChooser from '#window/features/fit/CompareChooser.vue';
import FitVerdict from '#window/features/fit/FitVerdict.vue';
import LayerDetails from '#window/features/layers/LayerDetails.vue';
import ItemHeader from './ItemHeader.vue';

defineProps<{ item: DocumentItem }>();
</script>

<template>
  <ItemHeader :key="item.id" :item="item">
    <LayerDetails v-if="item.kind === 'layer'" :item="item" />
    <template v-else>
      <v-alert
        v-for="warning in (item.data as DocumentData<'model'>).warnings"
        :key="warning"
        type="warning"
        class="small"
        :icon="false"
        :text="warning"
      />
      <FitVerdict />
      <CompareChooser />
    </template>
  </ItemHeader>
</template>
