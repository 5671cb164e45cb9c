<script setup lang="ts">
import { mdiHelpCircleOutline, mdiMenu, mdiRedo, mdiThemeLightDark, mdiUndo } from '@mdi/js';
import { MENU, type MenuEntry } from '#main/contract/menu';
import { call } from '#window/state/calls';
import { step, STEPS } from '#window/state/selection';
import { busyWith, info, project } from '#window/state/state';
import IconButton from '#window/ui/IconButton.vue';
import logo from '../logo.svg';
import { ACTIONS } from './actions';
import { shortcutText } from './use-shortcuts';

const entries = (MENU as readonly MenuEntry[]).filter(({ needsDesktop }) => info.value!.native || !needsDesktop);
</script>

<template>
  <header class="bar">
    <div class="row">
      <v-menu>
        <template #activator="{ props }"><IconButton v-bind="props" :icon="mdiMenu" label="Menu" /></template>
        <v-list min-width="280" role="menu">
          <template v-for="(entry, i) in entries" :key="entry.action">
            <v-divider v-if="i > 0 && entries[i - 1].menu !== entry.menu" class="my-1" />
            <v-list-item
              role="menuitem"
              :title="entry.label"
              :disabled="entry.needsProject && !project"
              @click="ACTIONS[entry.action]()"
            >
              <template #append
                ><span class="muted small">{{ shortcutText(entry.shortcut) }}</span></template
              >
            </v-list-item>
          </template>
        </v-list>
      </v-menu>
      <img :src="logo" width="22" height="22" alt="" />
      <h1 class="clip" :title="project?.path">{{ project?.name ?? 'Plumbline' }}</h1>
    </div>
    <v-tabs v-if="project" v-model="step" height="43" aria-label="Steps">
      <v-tab v-for="name in STEPS" :key="name" :value="name">{{ name }}</v-tab>
    </v-tabs>
    <div class="row end">
      <template v-if="busyWith">
        <v-progress-circular indeterminate size="16" width="2" :aria-label="busyWith" />
        <span class="small muted clip">{{ busyWith }}</span>
      </template>
      <template v-if="project">
        <IconButton
          :icon="mdiUndo"
          :label="`Undo${project.undo ? `: ${project.undo}` : ''}`"
          :disabled="!project.undo"
          @click="call('edit.undo', {})"
        />
        <IconButton
          :icon="mdiRedo"
          :label="`Redo${project.redo ? `: ${project.redo}` : ''}`"
          :disabled="!project.redo"
          @click="call('edit.redo', {})"
        />
      </template>
      <IconButton :icon="mdiThemeLightDark" label="Switch light and dark" @click="ACTIONS.theme()" />
      <IconButton :icon="mdiHelpCircleOutline" label="Help (F1)" @click="ACTIONS.help()" />
    </div>
  </header>
</template>

<style scoped>
.bar {
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto minmax(0, 1fr);
  padding: 0 10px;
  background: rgb(var(--v-theme-surface));
  border-bottom: var(--line);
}
h1 {
  font-size: 1.05rem;
  font-weight: 600;
}
.end {
  grid-column: 3;
  justify-content: flex-end;
}
</style>
