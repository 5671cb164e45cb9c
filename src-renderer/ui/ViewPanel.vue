<script setup lang="ts">
defineProps<{ title: string; /** Shown in place of the content. */ empty?: string }>();
</script>

<template>
  <section :aria-label="title">
    <header class="row">
      <h2 class="heading panel-title">{{ title }}</h2>
      <slot name="tools" />
    </header>
    <div class="content">
      <p v-if="empty" class="fill centred empty muted small">{{ empty }}</p>
      <slot v-else />
    </div>
    <slot v-if="!empty" name="foot" />
  </section>
</template>

<style scoped>
section {
  display: flex;
  flex-direction: column;
  min-width: 0;
  min-height: 0;
}
header {
  flex: 0 0 34px;
  gap: 4px;
  padding: 0 6px 0 12px;
  white-space: nowrap;
}
h2 {
  margin-right: 6px;
}
.content {
  position: relative;
  flex: 1;
  overflow: hidden;
}
.empty {
  padding: 0 15% 24px;
  text-align: center;
}
</style>
