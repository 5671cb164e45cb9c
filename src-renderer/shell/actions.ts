import { ref } from 'vue';
import type { MenuAction } from '#main/contract/menu';
import { numberText } from '#main/figures/number-text';
import { openHelp, TUTORIAL } from '#window/features/help/help';
import { call, Refusal } from '#window/state/calls';
import { exporting, prompt } from '#window/state/dialogs';
import { chooseFile } from '#window/state/imports';
import { shownRun } from '#window/state/selection';
import { isSweeping, startRuns } from '#window/state/start-run';
import { info, inform, project, runningRun, state } from '#window/state/state';
import { switchTheme } from '#window/state/theme';

export const isOpening = ref(false);

const megabytes = (bytes: number) => `${numberText(bytes / 1e6, 2)} MB`;

/** A host with dialogs of its own asks for the name and the place together. */
function nameProject(action: 'project.create' | 'project.duplicate', title: string, name: string, text: string) {
  if (info.value?.native) return call(action, { name });
  prompt.value = { title, text, name, action: 'Create', accept: (chosen) => call(action, { name: chosen }) };
}

export const isTyping = () =>
  Boolean(document.activeElement?.matches('textarea, input[type=text]:not([inputmode=none])'));

/** Undo in a text field is the field's own. */
const history = (direction: 'undo' | 'redo') => () =>
  isTyping() ? document.execCommand(direction) : call(`edit.${direction}`, {});

export const ACTIONS: Readonly<Record<MenuAction, (path?: string) => unknown>> = {
  new: () =>
    nameProject('project.create', 'New project', 'Untitled', `It is kept in ${state.value.projectsFolder?.path}.`),
  open: (path) => (info.value?.native ? call('project.open', { path }) : (isOpening.value = true)),
  import: () => chooseFile(),
  export() {
    if (shownRun.value?.status !== 'done') throw new Refusal('Choose a run that has finished, and then export it.');
    exporting.value = { run: shownRun.value.id };
  },
  rename() {
    prompt.value = {
      title: 'Rename project',
      name: project.value!.name,
      action: 'Rename',
      accept: (name) => call('project.rename', { name }),
    };
  },
  duplicate: () =>
    nameProject(
      'project.duplicate',
      'Duplicate project',
      `${project.value!.name} copy`,
      'The copy is made beside this project, and opens.',
    ),
  compact() {
    prompt.value = {
      title: 'Compact project',
      text: `This clears the undo history and empties the bin, so that deleted runs and other items are gone for good. The project is now ${megabytes(project.value!.bytes)}.`,
      action: 'Compact',
      async accept() {
        const { before, after } = await call('project.compact', {});
        inform(`Compacted from ${megabytes(before)} to ${megabytes(after)}.`);
      },
    };
  },
  close: () => call('project.close', {}),
  folder() {
    const { path, fault } = state.value.projectsFolder!;
    prompt.value = {
      title: 'Folder for new projects',
      text: fault ?? `A project that starts from a dropped file goes to ${path}.`,
      action: 'Choose a folder…',
      accept: () => call('projects.chooseFolder', {}),
    };
  },
  undo: history('undo'),
  redo: history('redo'),
  invert: () => startRuns(),
  sweep: () => (isSweeping.value = true),
  cancel: () => runningRun.value && call('run.cancel', { id: runningRun.value.id }),
  theme: switchTheme,
  help: () => openHelp(),
  tutorial: () => openHelp(TUTORIAL),
  log: () => call('log.show', {}),
  about() {
    const text = `Plumbline ${info.value!.version}, in ${info.value!.runtime}`;
    prompt.value = {
      title: 'About Plumbline',
      text: `${text}.`,
      action: 'Copy',
      accept: () => navigator.clipboard.writeText(text),
    };
  },
};
