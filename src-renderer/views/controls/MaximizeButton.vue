<script setup lang="ts">
import { mdiArrowCollapse, mdiArrowExpand } from '@mdi/js';
import { maximized } from '#window/state/display';
import IconButton from '#window/ui/IconButton.vue';

defineProps<{ view: NonNullable<typeof maximized.value>; label: string }>();
</script>

<template>
  <IconButton
    small
    :icon="maximized ? mdiArrowCollapse : mdiArrowExpand"
    :label="maximized ? 'Show all the views' : `Maximize the ${label}`"
    @click="maximized = maximized ? undefined : view"
  />
</template>
