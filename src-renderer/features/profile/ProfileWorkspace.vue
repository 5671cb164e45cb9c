<script setup lang="ts">
import { maximized } from '#window/state/display';
import MapPanel from '#window/views/map/MapPanel.vue';
import { useLinkedViews } from '#window/views/data/linked-views';
import NewProfile from './NewProfile.vue';
import ProfileEditor from './ProfileEditor.vue';
import { openProfile } from './profiles';

const linked = useLinkedViews();
</script>

<template>
  <ProfileEditor v-if="openProfile" :key="openProfile.id" :item="openProfile" />
  <template v-else>
    <MapPanel class="bg-surface" :drawable="linked.primary" />
    <NewProfile v-show="!maximized" class="bg-surface" />
  </template>
</template>
