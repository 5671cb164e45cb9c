<script setup lang="ts">
import type { ProjectState } from '../../../src-main/api/contract';
import type { NamedBody } from '../../../src-main/api/delivery';
import type { RunItem } from '../../../src-main/api/records';

defineProps<{ project: ProjectState; run: RunItem; body: NamedBody; cutOff: number }>();
</script>

<template>
  <span hidden />
</template>
