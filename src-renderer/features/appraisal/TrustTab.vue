<script setup lang="ts">
import ViewPanel from '#window/ui/ViewPanel.vue';
import BodyTestPage from './BodyTestPage.vue';
import DepthPage from './DepthPage.vue';
import EnsemblePage from './EnsemblePage.vue';
import HolesPage from './HolesPage.vue';
import PosteriorPage from './PosteriorPage.vue';
import RecoveryPage from './RecoveryPage.vue';
import { PAGES, provideAppraised, trustPage } from './use-appraised';

const appraised = provideAppraised();
</script>

<template>
  <ViewPanel
    title="Trust"
    :empty="
      appraised.run
        ? undefined
        : 'Uncertainty, depth of investigation and drill targeting for a finished run appear here.'
    "
  >
    <template v-if="appraised.run" #tools>
      <v-spacer />
      <v-btn-toggle v-model="trustPage" density="compact" class="pages">
        <v-btn v-for="page in PAGES" :key="page" size="small" :value="page">{{ page }}</v-btn>
      </v-btn-toggle>
    </template>
    <template v-if="appraised.isReady">
      <EnsemblePage v-if="trustPage === 'Ensemble'" />
      <PosteriorPage v-else-if="trustPage === 'Posterior'" />
      <DepthPage v-else-if="trustPage === 'Depth'" />
      <BodyTestPage v-else-if="trustPage === 'Body test'" />
      <RecoveryPage v-else-if="trustPage === 'Recovery'" />
      <HolesPage v-else />
    </template>
  </ViewPanel>
</template>

<style scoped>
.pages {
  height: 24px;
}
.pages .v-btn {
  min-width: 0;
  padding: 0 9px;
}
</style>
