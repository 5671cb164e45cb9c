// The window's copy of what the services hold. They send it whole after each change.
import { computed, ref, shallowRef, watch } from 'vue';
import { messageOf } from '#engine/base/input-error';
import type { AppInfo, AppState, CallName, Progress } from '#main/contract/contract';
import type { MenuAction } from '#main/contract/menu';
import type { RunItem } from '#main/contract/records';
import { call, Refusal, successListeners } from './calls';
import { transport } from './transport';

export const info = shallowRef<AppInfo>();
export const state = shallowRef<AppState>({ project: null, recents: [] });
export const project = computed(() => state.value.project);
export const projectPath = computed(() => project.value?.path);
/** The inputs of the next run. */
export const draftInputs = computed(
  () => project.value?.inputs.filter(({ id }) => project.value!.draft.inputs.includes(id)) ?? [],
);
/** Set, to the reason, when the connection to the services is lost. */
export const stopped = ref<string>();

/** Every job of the run queue. */
export const runsAndAppraisals = computed(() =>
  project.value ? [...project.value.runs, ...project.value.appraisals] : [],
);
export const runningRun = computed(() =>
  stopped.value ? undefined : runsAndAppraisals.value.find(({ status }) => status === 'running'),
);

export const appraisalsOf = (run?: RunItem) =>
  project.value?.appraisals.filter(({ appraises }) => appraises === run?.id) ?? [];
/** It changes when a run gains or loses findings. */
export const findingsKey = (run?: RunItem) =>
  appraisalsOf(run).flatMap(({ id, status }) => (status === 'done' ? id : []));

const lastProgress = shallowRef<Progress>();
export const progress = computed(() =>
  lastProgress.value?.run === runningRun.value?.id ? lastProgress.value : undefined,
);

/** `refused` is the call that failed, and `action` is a button beside the text. */
export const notice = ref<{
  text: string;
  isError: boolean;
  refused?: CallName;
  action?: { label: string; run(): Promise<unknown> };
}>();
/** What the window is waiting for, if that may take a while. */
export const busyWith = ref<string>();
export const menuListeners = new Set<(action: MenuAction, path?: string) => void>();

export function inform(text: string, action?: NonNullable<typeof notice.value>['action']): void {
  notice.value = { text, isError: false, action };
}

export function report(error: unknown): void {
  if (!(error instanceof Refusal)) console.error(error);
  notice.value = { text: messageOf(error), isError: true, refused: error instanceof Refusal ? error.call : undefined };
}

/** An error is dismissed by a retry that succeeds, an edit, or a change of step or project. */
export function dropError(): void {
  if (notice.value?.isError && !stopped.value) notice.value = undefined;
}
successListeners.add((name) => name === notice.value?.refused && dropError());
watch(() => JSON.stringify([project.value?.path, project.value?.undo, project.value?.redo]), dropError, {
  flush: 'sync',
});

watch(
  () => project.value?.appraisals ?? [],
  (now, before) => {
    const wasGoing = ({ id }: RunItem) => before.some((one) => one.id === id && /queued|running/.test(one.status));
    const failed = now.find((one) => one.status === 'failed' && wasGoing(one));
    if (failed) notice.value = { text: `${failed.name} failed. ${failed.failure}`, isError: true };
  },
);

export async function whileBusy<T>(what: string, work: () => Promise<T>): Promise<T> {
  busyWith.value = what;
  try {
    return await work();
  } finally {
    busyWith.value = undefined;
  }
}

export async function connect(): Promise<void> {
  transport.listen((event) => {
    if (event.type === 'state') state.value = event.state;
    else if (event.type === 'progress') lastProgress.value = event.progress;
    else if (event.type === 'problem') notice.value = { text: event.message, isError: true };
    else if (event.type === 'stopped') notice.value = { text: (stopped.value = event.message), isError: true };
    else for (const listener of menuListeners) listener(event.action, event.path);
  });
  info.value = await call('app.info', {});
  state.value = await call('app.state', {});
}
