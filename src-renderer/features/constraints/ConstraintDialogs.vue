<script setup lang="ts">
import { pendingHoles, pendingSurfaces, typedHoles } from '#window/state/dialogs';
import HoleImportDialog from './holes/HoleImportDialog.vue';
import TypedHolesDialog from './holes/TypedHolesDialog.vue';
import SurfaceDialog from './SurfaceDialog.vue';

const keys = new WeakMap<object, number>();
let count = 0;
/** A dialog reads its files once, so other files need another dialog. */
const keyOf = (pending: object) => keys.get(pending) ?? (keys.set(pending, ++count), count);
</script>

<template>
  <HoleImportDialog
    v-if="pendingHoles"
    :key="keyOf(pendingHoles)"
    v-bind="pendingHoles"
    @close="pendingHoles = undefined"
  />
  <SurfaceDialog
    v-else-if="pendingSurfaces.length > 0"
    :key="keyOf(pendingSurfaces[0])"
    :files="pendingSurfaces[0]"
    @close="pendingSurfaces = pendingSurfaces.slice(1)"
  />
  <TypedHolesDialog v-else-if="typedHoles" v-bind="typedHoles" @close="typedHoles = undefined" />
</template>
