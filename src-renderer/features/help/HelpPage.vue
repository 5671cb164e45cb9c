<script setup lang="ts">
import { onMounted, useTemplateRef, watch } from 'vue';
import { pageNodes } from './page-nodes';
import type { Page, Place } from './pages';

const { page, place, words } = defineProps<{
  page: Page;
  place: Place & { scrolled?: number };
  words: readonly string[];
}>();
const emit = defineEmits<{ follow: [Place]; scrolled: [at: typeof place, top: number] }>();

const article = useTemplateRef('article');
const Content = () => pageNodes(page, words, (target) => emit('follow', target));

async function scrollToPlace() {
  const pane = article.value!;
  const { anchor, scrolled } = place;
  // A link that was followed has gone with its page, and the keys should go on working.
  if (document.activeElement === document.body) pane.focus();
  // Pictures above the place would push it down as they came.
  await Promise.allSettled([...pane.querySelectorAll('img')].map((picture) => picture.decode()));
  const section = [...pane.querySelectorAll('section')].find(({ dataset }) => dataset.anchor === anchor);
  const mark = section?.querySelector('mark');
  pane.scrollTop = scrolled ?? section?.offsetTop ?? 0;
  if (scrolled === undefined) mark?.scrollIntoView({ block: 'nearest' });
}
onMounted(scrollToPlace);
watch(() => place, scrollToPlace, { flush: 'post' });
// Scroll events come a frame late, so a link may be followed before the last one.
watch(
  () => place,
  (_, left) => emit('scrolled', left, article.value!.scrollTop),
);
</script>

<template>
  <article ref="article" tabindex="0" :aria-label="page.title" @scroll="emit('scrolled', place, article!.scrollTop)">
    <Content :key="page.path" />
  </article>
</template>

<style scoped>
article {
  position: relative;
  padding: 4px 32px 48px;
  overflow: auto;
  font-size: 1.04rem;
  line-height: 1.55;
  outline-offset: -2px;
}
:deep(:is(h2, h3, h4, h5)) {
  margin: 0;
  padding-top: 16px;
  font-size: 1.08rem;
  font-weight: 620;
}
:deep(h2) {
  font-size: 1.7rem;
}
:deep(h3) {
  font-size: 1.28rem;
}
:deep(:is(p, ul, ol, pre, table, blockquote)) {
  margin: 10px 0;
}
:deep(:is(ul, ol)) {
  padding-left: 24px;
}
:deep(li) {
  margin: 4px 0;
}
:deep(a) {
  color: rgb(var(--v-theme-primary));
}
:deep(:is(code, pre)) {
  padding: 1px 4px;
  border-radius: 4px;
  background: rgba(var(--v-theme-on-surface), 0.07);
  font-family: ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace;
  font-size: 0.86em;
}
:deep(pre) {
  padding: 10px 12px;
  white-space: pre-wrap;
}
:deep(table) {
  border-collapse: collapse;
  font-size: 0.93rem;
  font-variant-numeric: tabular-nums;
}
:deep(:is(th, td)) {
  padding: 5px 14px 5px 0;
  border-bottom: var(--line);
  text-align: left;
  vertical-align: top;
}
:deep(img) {
  max-width: 100%;
  border: var(--line);
  border-radius: 4px;
  background: #fff;
}
:deep(mark) {
  scroll-margin: 80px;
}
</style>
