<script setup lang="ts">
import { mdiArrowLeft, mdiClose, mdiMagnify } from '@mdi/js';
import { computed, ref } from 'vue';
import { saveFile } from '#window/state/files';
import IconButton from '#window/ui/IconButton.vue';
import { isHelpOpen, trail, visit } from './help';
import HelpPage from './HelpPage.vue';
import { ATTACHMENTS, pages } from './manual';
import { highlighted } from './page-nodes';
import { type Place, search, wordsOf } from './pages';

const query = ref<string | null>('');
const words = computed(() => wordsOf(query.value ?? ''));
const hits = computed(() => search(pages.value, words.value));
const place = computed(() => trail.value.at(-1)!);
const page = computed(() => pages.value.find(({ path }) => path === place.value.path) ?? pages.value[0]);

const Marked = ({ text }: { text: string }) => highlighted(text, words.value);

function follow({ path, anchor }: Place) {
  const attachment = ATTACHMENTS.get(path);
  if (attachment === undefined) visit({ path, anchor });
  else void saveFile(path.split('/').at(-1)!, new Blob([attachment]));
}
</script>

<template>
  <v-card class="reader">
    <div class="row top full-row">
      <IconButton :icon="mdiArrowLeft" label="Back" :disabled="trail.length < 2" @click="trail.pop()" />
      <h1>Help</h1>
      <v-text-field
        v-model="query"
        autofocus
        clearable
        max-width="360"
        aria-label="Search the manual"
        placeholder="Search the manual"
        :prepend-inner-icon="mdiMagnify"
        @keydown.enter="hits[0] && follow(hits[0])"
      />
      <span class="small muted" role="status">
        <template v-if="words.length > 0">{{ hits.length || 'Nothing' }} found</template>
      </span>
      <IconButton class="ml-auto" :icon="mdiClose" label="Close Help" @click="isHelpOpen = false" />
    </div>
    <nav v-if="words.length > 0" aria-label="Search results">
      <button
        v-for="hit in hits"
        :key="`${hit.path}#${hit.anchor}`"
        class="hit"
        :aria-current="hit.path === place.path && hit.anchor === place.anchor"
        @click="follow(hit)"
      >
        <strong><Marked :text="hit.title" /></strong>
        <span v-if="hit.page !== hit.title" class="small muted d-block">{{ hit.page }}</span>
        <span class="small excerpt"><Marked :text="hit.excerpt" /></span>
      </button>
      <p v-if="hits.length === 0" class="pa-3 muted">No section has all of those words. Try fewer, or shorter ones.</p>
    </nav>
    <nav v-else aria-label="Pages">
      <button v-for="entry in pages" :key="entry.path" :aria-current="entry === page" @click="follow(entry)">
        {{ entry.title }}
      </button>
    </nav>
    <HelpPage
      :page="page"
      :place="place"
      :words="words"
      @follow="follow"
      @scrolled="(at, top) => (at.scrolled = top)"
    />
  </v-card>
</template>

<style scoped>
.reader {
  display: grid;
  grid-template: auto minmax(0, 1fr) / 290px minmax(0, 1fr);
  height: 100%;
  overflow: hidden;
}
.top {
  padding: 8px 12px;
  border-bottom: var(--line);
}
h1 {
  width: 232px;
  font-size: 1.15rem;
  font-weight: 600;
}
nav {
  padding: 8px;
  overflow-y: auto;
  border-right: var(--line);
}
nav button {
  display: block;
  width: 100%;
  padding: 4px 10px;
  border-radius: 5px;
  text-align: left;
}
nav .hit {
  padding-block: 7px;
}
nav button:hover {
  background: rgba(var(--v-theme-on-surface), 0.06);
}
nav button[aria-current='true'] {
  background: rgba(var(--v-theme-primary), 0.12);
  color: rgb(var(--v-theme-primary));
}
.excerpt {
  display: -webkit-box;
  overflow: hidden;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 2;
}
.reader :deep(mark) {
  border-radius: 2px;
  background: #ffe08a;
  color: #171d21;
}
</style>
