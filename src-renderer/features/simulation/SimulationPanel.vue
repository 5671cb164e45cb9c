<script setup lang="ts">
import { busyWith } from '#window/state/state';
import DesignEditor from './DesignEditor.vue';
import { addDesign, openDesign } from './use-simulation';
</script>

<template>
  <aside class="d-flex flex-column" aria-label="Inspector">
    <DesignEditor v-if="openDesign" :key="openDesign.id" :item="openDesign" />
    <div v-else class="stack pa-4">
      <h2 class="heading">Would this survey detect that target?</h2>
      <p class="small muted">
        Draw bodies, lay out a survey or use the stations of an existing one, and forward model its readings with noise.
        Then invert them, to learn how much of the target would be recovered.
      </p>
      <PrimaryButton :disabled="Boolean(busyWith)" @click="addDesign">New design</PrimaryButton>
    </div>
  </aside>
</template>
