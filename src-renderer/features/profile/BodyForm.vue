<script setup lang="ts">
import { mdiDeleteOutline } from '@mdi/js';
import { computed } from 'vue';
import { bodyColour, type DrawnBody } from '#main/contract/profile';
import { Refusal } from '#window/state/calls';
import CheckInput from '#window/ui/CheckInput.vue';
import IconButton from '#window/ui/IconButton.vue';
import NumberField from '#window/ui/NumberField.vue';
import TypedField from '#window/ui/TypedField.vue';
import { removeChosen } from './commands';
import FreeInput from './FreeInput.vue';
import { useOpenEditor } from './open-editor';
import { propertiesText } from './paint-drawing';
import VertexForm from './VertexForm.vue';

const { editor } = useOpenEditor();
const body = computed(() => editor.body!);
const senses = (isMagnetic: boolean) =>
  editor.data?.surveys.some(({ component }) => (component === 'tmi') === isMagnetic);

function rename(name: string) {
  if (editor.bodies.some((other) => other.name === name)) throw new Refusal(`Another body is called ${name}.`);
  return editor.changeBody({ name });
}

/** It starts along the inducing field. */
function setRemanence(changes: Partial<NonNullable<DrawnBody['remanence']>>) {
  const { inclination = 90, declination = 0 } = editor.data?.surveys.find(({ field }) => field)?.field ?? {};
  const remanence = { intensity: 0, inclination, declination, ...body.value.remanence, ...changes };
  return editor.changeBody(
    changes.intensity === null
      ? { remanence: undefined, free: body.value.free?.filter((name) => name !== 'remanence') }
      : { remanence },
  );
}

function setStrike(side: number, length: number | null) {
  const [left, right] = body.value.strike ?? [null, null];
  return editor.changeBody({ strike: side === 0 ? [length, right] : [left, length] });
}

function remove() {
  editor.selection = { body: editor.selection!.body };
  return removeChosen(editor);
}
</script>

<template>
  <template v-if="editor.bodies.length === 0">
    <p class="small muted">Draw what you think is there, give it a contrast, and drag it until the curves match.</p>
    <SmallButton @click="editor.tool = 'body'">Draw a body</SmallButton>
    <SmallButton @click="editor.tool = 'boundary'">Draw a layer boundary</SmallButton>
    <p class="small muted">Or trace the bodies or the basement of a run, in Share.</p>
  </template>
  <div v-else class="list small" role="group" aria-label="Bodies">
    <button
      v-for="(one, i) in editor.bodies"
      :key="i"
      class="row"
      :aria-pressed="editor.selection?.body === i"
      @click="editor.selection = { body: i }"
    >
      <span class="swatch" :style="{ background: bodyColour(one, i) }" />
      <span class="clip">{{ one.name }}</span>
      <span class="muted ml-auto clip">{{ propertiesText(one) }}</span>
    </button>
  </div>
  <div v-if="editor.selection" :key="editor.selection.body" class="stack">
    <div class="row">
      <TypedField label="Name" :text="body.name" @commit="rename" />
      <input
        type="color"
        aria-label="Colour"
        :value="bodyColour(body, editor.selection.body)"
        @change="editor.changeBody({ colour: ($event.target as HTMLInputElement).value })"
      />
      <IconButton small :icon="mdiDeleteOutline" :label="`Remove ${body.name}`" @click="remove" />
    </div>
    <FreeInput name="density" unit="g/cm³" :is-sensed="senses(false)">
      <NumberField
        label="Density contrast"
        unit="g/cm³"
        :value="body.density"
        :save="(density) => editor.changeBody({ density })"
      />
    </FreeInput>
    <FreeInput name="susceptibility" unit="SI" :is-sensed="senses(true)">
      <NumberField
        label="Susceptibility"
        unit="SI"
        :value="body.susceptibility"
        :save="(susceptibility) => editor.changeBody({ susceptibility })"
      />
    </FreeInput>
    <template v-if="senses(true) || body.remanence">
      <FreeInput name="remanence" unit="A/m" :is-sensed="senses(true) && Boolean(body.remanence)">
        <NumberField
          label="Remanence"
          unit="A/m"
          optional="None"
          :value="body.remanence?.intensity"
          :save="(intensity) => setRemanence({ intensity })"
        />
      </FreeInput>
      <div v-if="body.remanence" class="field-pair">
        <NumberField
          label="Inclination"
          unit="°"
          :value="body.remanence.inclination"
          :save="(inclination) => setRemanence({ inclination })"
        />
        <NumberField
          label="Grid declination"
          unit="°"
          :value="body.remanence.declination"
          :save="(declination) => setRemanence({ declination })"
        />
      </div>
    </template>
    <VertexForm />
    <h3 class="heading">Along strike</h3>
    <div class="field-pair">
      <NumberField
        v-for="(label, side) in ['To the left', 'To the right']"
        :key="label"
        :label="label"
        unit="m"
        optional="No end"
        :value="body.strike?.[side]"
        :save="(length) => setStrike(side, length)"
      />
    </div>
    <NumberField
      label="Strike, clockwise from the line"
      unit="°"
      :value="body.strikeAngle ?? 90"
      :save="(strikeAngle) => editor.changeBody({ strikeAngle })"
    />
    <CheckInput
      class="small"
      label="A layer, which goes on past its ends"
      :model-value="Boolean(body.isLayer)"
      @update:model-value="editor.changeBody({ isLayer: Boolean($event) })"
    />
  </div>
  <p v-else-if="editor.bodies.length > 0" class="small muted">
    Choose a body, here or on the section, to type its values.
  </p>
</template>

<style scoped>
.list {
  max-height: 132px;
  overflow-y: auto;
}
.list button {
  width: 100%;
  height: 24px;
  padding: 0 6px;
  border-radius: 5px;
  color: inherit;
}
.list [aria-pressed='true'] {
  background: rgba(var(--v-theme-primary), 0.15);
}
.swatch {
  flex: 0 0 11px;
  height: 11px;
  border-radius: 2px;
}
[type='color'] {
  flex: 0 0 24px;
  width: 24px;
  height: 26px;
  padding: 0;
  border: 0;
  background: none;
}
</style>
