<script setup lang="ts">
import { mdiCubeOutline } from '@mdi/js';
import { call } from '#window/state/calls';
import { state } from '#window/state/state';

const emit = defineEmits<{ opened: [] }>();
const dateText = (time: string) =>
  new Date(time).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });

async function open(path: string) {
  await call('project.open', { path });
  emit('opened');
}
</script>

<template>
  <div class="cards">
    <v-card
      v-for="recent in state.recents"
      :key="recent.path"
      border
      flat
      tag="button"
      class="card-button"
      :aria-label="`Open ${recent.name}`"
      @click="open(recent.path)"
    >
      <div class="centred picture" :title="recent.path">
        <img v-if="recent.thumbnail" :src="recent.thumbnail" alt="" />
        <v-icon v-else :icon="mdiCubeOutline" size="36" class="muted" />
      </div>
      <div class="pa-3 pt-2">
        <p class="clip font-weight-medium">{{ recent.name }}</p>
        <p class="small muted">{{ dateText(recent.openedAt) }}</p>
      </div>
    </v-card>
  </div>
</template>

<style scoped>
.cards {
  display: grid;
  grid-template-columns: repeat(auto-fill, minmax(190px, 1fr));
  gap: 14px;
}
.picture {
  height: 120px;
  overflow: hidden;
  border-bottom: var(--line);
}
img {
  width: 100%;
  height: 120px;
  object-fit: cover;
}
</style>
