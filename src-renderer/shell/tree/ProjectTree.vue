<script setup lang="ts">
import { mdiDotsHorizontal, mdiEyeOffOutline, mdiEyeOutline, mdiHistory, mdiPlus, mdiStar } from '@mdi/js';
import { computed, shallowRef } from 'vue';
import type { ProjectState } from '#main/contract/contract';
import type { InputKind } from '#main/contract/imports';
import { findings, startEstimating } from '#window/features/depths/findings';
import { openProfile, profiles, showProfile } from '#window/features/profile/profiles';
import { addDesign, openDesign } from '#window/features/simulation/use-simulation';
import { call } from '#window/state/calls';
import { askForFiles } from '#window/state/files';
import { chooseFile, importLayers, importModel } from '#window/state/imports';
import { isLive, KINDS, selectedDocument, selectedInput, shownRun } from '#window/state/selection';
import ActionList from '#window/ui/ActionList.vue';
import IconButton from '#window/ui/IconButton.vue';
import BinList from './BinList.vue';
import { allActions, open, refOf, remove, rename, type Item } from './item-actions';

const { project } = defineProps<{ project: ProjectState }>();

const EMPTY = {
  survey: 'Drop a file to begin',
  terrain: 'From the stations',
  mesh: 'Automatic',
  holes: undefined,
  region: undefined,
  constraint: undefined,
  control: undefined,
};

interface Group {
  readonly title: string;
  readonly items: readonly Item[];
  readonly empty?: string;
  readonly add?: { readonly label: string; run(): unknown };
}

const documents = (wanted: string) => project.documents.filter(({ kind }) => kind === wanted);

const groups = computed((): Group[] => [
  ...(Object.keys(KINDS) as InputKind[]).map((kind) => ({
    title: KINDS[kind].group,
    add: { label: `Import ${KINDS[kind].label.toLowerCase()}`, run: () => chooseFile({ kind }) },
    empty: EMPTY[kind],
    items: project.inputs.filter(({ data }) => data.kind === kind),
  })),
  {
    title: 'Map layers',
    items: documents('layer'),
    add: { label: 'Import a map layer', run: () => askForFiles().then(importLayers) },
  },
  {
    title: 'Imported models',
    items: documents('model'),
    add: { label: 'Import a UBC-GIF model with its mesh', run: () => askForFiles().then(importModel) },
  },
  {
    title: 'Depths, bodies',
    items: findings.value,
    add: { label: 'Find depths or fit a body', run: () => startEstimating() },
  },
  { title: 'Profiles', items: profiles.value, add: { label: 'Make a profile', run: () => showProfile(null) } },
  { title: 'Survey designs', items: documents('design'), add: { label: 'Design bodies and a survey', run: addDesign } },
  ...[
    { title: 'Sections', items: documents('section') },
    { title: 'Saved views', items: documents('view') },
  ].filter(({ items }) => items.length > 0),
  { title: 'Runs', empty: 'None yet', items: project.runs.toReversed() },
]);

const menu = shallowRef<{ item: Item; at: [number, number] }>();

function showMenu(item: Item, { currentTarget }: Event) {
  const { right, bottom } = (currentTarget as HTMLElement).getBoundingClientRect();
  menu.value = { item, at: [right - 24, bottom] };
}

const isCurrent = (item: Item) =>
  item === selectedInput.value ||
  item === selectedDocument.value ||
  item === openDesign.value ||
  item === openProfile.value ||
  (item === shownRun.value &&
    !isLive.value &&
    !openDesign.value &&
    !openProfile.value &&
    selectedDocument.value?.kind !== 'model');
const canHide = (item: Item) => !('kind' in item) || ['layer', 'depths', 'body'].includes(item.kind);
</script>

<template>
  <nav aria-label="Project">
    <section v-for="group in groups" :key="group.title" :aria-label="`${group.title} in the project`">
      <header class="row">
        <h2 class="heading">{{ group.title }}</h2>
        <IconButton v-if="group.add" small :icon="mdiPlus" :label="group.add.label" @click="group.add.run()" />
      </header>
      <p v-if="group.items.length === 0 && group.empty" class="small muted empty">{{ group.empty }}</p>
      <div
        v-for="item in group.items"
        :key="item.id"
        class="row item"
        :class="{ current: isCurrent(item) }"
        @contextmenu.prevent="showMenu(item, $event)"
      >
        <span v-if="!canHide(item)" class="glyph" />
        <button
          v-else
          class="glyph"
          :aria-label="`${item.visible ? 'Hide' : 'Show'} ${item.name}`"
          @click="call('item.update', { item: refOf(item), visible: !item.visible })"
        >
          <v-icon :icon="item.visible ? mdiEyeOutline : mdiEyeOffOutline" size="16" />
        </button>
        <button
          class="name"
          :class="{ muted: !item.visible, clip: !('status' in item) }"
          :title="item.note || item.name"
          :aria-current="isCurrent(item)"
          @click="open(item)"
          @dblclick="rename(item)"
          @keydown.f2="rename(item)"
          @keydown.delete="remove(item)"
        >
          {{ item.name }}
        </button>
        <span
          v-if="'changedInputs' in item && item.changedInputs.length > 0"
          class="row"
          role="img"
          aria-label="Out of date"
          :title="`Out of date: ${item.changedInputs.join(', ')} changed after this run`"
          ><v-icon :icon="mdiHistory" size="14" color="warning"
        /></span>
        <v-icon
          v-if="'preferred' in item && item.preferred"
          :icon="mdiStar"
          class="align-self-center"
          size="14"
          color="warning"
        />
        <button
          class="glyph more"
          :aria-label="`Actions for ${item.name}`"
          aria-haspopup="menu"
          @click="showMenu(item, $event)"
        >
          <v-icon :icon="mdiDotsHorizontal" size="16" />
        </button>
      </div>
    </section>
    <BinList :bin="project.bin" />
    <v-menu v-if="menu" model-value :target="menu.at" @update:model-value="menu = undefined">
      <ActionList :actions="allActions(menu.item)" />
    </v-menu>
  </nav>
</template>

<style scoped>
nav {
  overflow-y: auto;
  padding: 3px 6px 12px;
}
header {
  justify-content: space-between;
  height: 30px;
  padding-left: 6px;
}
section + section {
  margin-top: 2px;
}
.empty {
  padding: 2px 6px;
}
.item {
  align-items: stretch;
  gap: 2px;
  min-height: 28px;
  border-radius: 5px;
}
.item:hover {
  background: rgba(var(--v-theme-on-surface), 0.06);
}
.item.current {
  background: rgba(var(--v-theme-primary), 0.15);
}
button:not(.muted) {
  color: inherit;
}
.name {
  flex: 1;
  font-size: 0.93rem;
  line-height: 1.2;
  text-align: left;
}
/* A swept value comes last in a run's name, which therefore wraps. */
.name:not(.clip) {
  min-width: 0;
  padding: 3px 0;
  overflow-wrap: anywhere;
}
.glyph {
  display: grid;
  place-items: center;
  flex: 0 0 26px;
  color: var(--muted);
}
.item:not(:hover, :focus-within, .current) .more {
  opacity: 0;
}
</style>
