<script setup lang="ts">
import type { DocumentData } from '../../../src-main/api/documents';
import type { DocumentItem } from '../../../src-main/api/records';
import CompareChooser from '../fit/CompareChooser.vue';
import FitVerdict from '../fit/FitVerdict.vue';
import LayerDetails from '../layers/LayerDetails.vue';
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
