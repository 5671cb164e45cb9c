<script setup lang="ts">
import { computed } from 'vue';
import { cellCount, describeShape, type Mesh } from '#engine/geometry/mesh';
import { ifPossible, type Advice } from '#engine/geometry/mesh-advice';
import { coreCorners, dragCorner, layoutOf, withLayout, type MeshLayout } from '#engine/geometry/mesh-edit';
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import type { Forecast, ProjectState } from '#main/contract/contract';
import { numberText } from '#main/figures/number-text';
import { call } from '#window/state/calls';
import { useDragged, useOverlay } from '#window/state/overlays';
import { saving } from '#window/state/pending-fields';
import { ignoringRepeats, useLoaded, useOptimistic } from '#window/state/requests';
import { draftInputs } from '#window/state/state';
import { ink } from '#window/state/theme';
import NumberField from '#window/ui/NumberField.vue';
import { prismPaths } from '#window/views/data/region-paths';
import CellEditor from './CellEditor.vue';

const { project, plan } = defineProps<{ project: ProjectState; plan?: Forecast }>();

const { latest: mesh, send } = useOptimistic(
  () => draftInputs.value.find(({ data }) => data.kind === 'mesh')?.data.mesh ?? plan?.mesh,
);
const { dragged, handle } = useDragged<Mesh>((next) => save(next, "Drag the mesh's core"));
const shown = computed(() => dragged.value ?? mesh.value);
const layout = computed(() => shown.value && layoutOf(shown.value));

// Whatever stops the review stops the next run too, and is shown above the Invert button.
const review = useLoaded(
  () => [project.draft.settings, draftInputs.value.map(({ data }) => data)],
  () => call('mesh.review', {}).catch(() => undefined),
);

function save(next: Mesh, label: string) {
  const from = mesh.value!;
  return saving(send(next, () => call('mesh.save', { mesh: next, from, label })));
}

const change = (changes: Partial<MeshLayout>, what: string) =>
  save(withLayout(mesh.value!, changes), `Change the mesh's ${what}`);
const applyFix = ignoringRepeats(({ label, mesh: mended }: NonNullable<Advice['fix']>) =>
  mended ? save(mended, label) : call('mesh.liftStations', {}),
);

const meshHandle = (at: PlanPoint, edit: (to: PlanPoint) => Mesh) => handle(at, (to) => ifPossible(() => edit(to)));

useOverlay(() => {
  if (!shown.value) return undefined;
  const corners = coreCorners(shown.value);
  const { top, depth } = layout.value!;
  return {
    // The map fits itself to the mesh, and must not move under a drag, so until the drop only the core's edges follow.
    mesh: mesh.value,
    paths:
      dragged.value && prismPaths(corners, top, top - depth).map((points) => ({ points, colour: ink.value.primary })),
    outlines: [{ corners }],
    handles: [
      ...corners.map((at, corner) => meshHandle(at, (to) => dragCorner(mesh.value!, corner, to))),
      meshHandle(layout.value!.centre, ([east, north]) =>
        withLayout(mesh.value!, { centre: [Math.round(east), Math.round(north)] }),
      ),
    ],
  };
});

const PAIRS = [
  { key: 'cell', what: 'cells', labels: ['Cell width', 'Cell length'] },
  { key: 'size', what: 'core', labels: ['Core width', 'Core length'] },
  { key: 'centre', what: 'centre', labels: ['Centre easting', 'Centre northing'] },
] as const;
const SINGLES = [
  { key: 'thickness', label: 'First layer', unit: 'm' },
  { key: 'growth', label: 'Layer growth', unit: '×' },
  { key: 'top', label: 'Top elevation', unit: 'm' },
  { key: 'depth', label: 'Depth from top', unit: 'm' },
  { key: 'padding', label: 'Padding', unit: 'm' },
  { key: 'paddingGrowth', label: 'Padding growth', unit: '×' },
  { key: 'rotation', label: 'Rotation, clockwise', unit: '°' },
] as const;
</script>

<template>
  <section v-if="shown && layout" class="stack" aria-label="Mesh editor">
    <div>
      <h2 class="heading">Edit the mesh</h2>
      <p class="mt-1" role="status">{{ describeShape(shown) }} = {{ numberText(cellCount(shown)) }} cells</p>
      <p class="small muted">Drag the core's corners or centre on the map.</p>
    </div>
    <v-alert v-for="{ text, fix } in review?.advice" :key="text" type="warning" class="small" :icon="false">
      <p>{{ text }}</p>
      <SmallButton v-if="fix" class="mt-2" @click="applyFix(fix)">{{ fix.label }}</SmallButton>
    </v-alert>
    <div class="field-pair">
      <template v-for="{ key, what, labels } in PAIRS" :key="key">
        <NumberField
          v-for="(label, axis) in labels"
          :key="label"
          :label="label"
          :unit="key === 'centre' ? undefined : 'm'"
          :value="layout[key][axis]"
          :save="(value) => change({ [key]: layout![key].with(axis, value) }, what)"
        />
      </template>
      <NumberField
        v-for="{ key, label, unit } in SINGLES"
        :key="key"
        :label="label"
        :unit="unit"
        :value="layout[key]"
        :save="(value) => change({ [key]: value }, label.toLowerCase())"
      />
      <v-btn
        variant="tonal"
        height="40"
        :disabled="!review?.alongStrike"
        @click="save(review!.alongStrike!, 'Align the mesh to strike')"
        >Align to strike</v-btn
      >
    </div>
    <CellEditor :mesh="shown" :save="save" />
  </section>
</template>
