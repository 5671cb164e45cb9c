<script setup lang="ts">
import type { ProjectState } from '../../../src-main/api/contract';

defineProps<{ project: ProjectState }>();
</script>

<template>
  <span hidden />
</template>
