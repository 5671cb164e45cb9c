<template>
  <div class="fill page small">
    <div class="stack controls"><slot name="controls" /></div>
    <div class="stack findings" tabindex="0" role="group" aria-label="Findings"><slot /></div>
    <div v-if="$slots.chart" class="chart"><slot name="chart" /></div>
  </div>
</template>

<style scoped>
.page {
  display: flex;
  border-top: var(--line);
}
.controls,
.findings {
  gap: 9px;
  padding: 12px 12px 8px;
  overflow: hidden auto;
}
.controls {
  flex: 0 0 clamp(230px, 30%, 340px);
  border-right: var(--line);
}
.findings {
  flex: 1 1 0;
  min-width: 0;
  outline-offset: -2px;
}
.chart {
  position: relative;
  flex: 0 0 31%;
  margin-top: 4px;
}
</style>
