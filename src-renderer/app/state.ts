// The window's copy of what the services hold. They send it whole after each change.
import { computed, ref, shallowRef } from 'vue';
import type { AppInfo, AppState, Progress } from '../../src-main/api/contract';
import type { MenuAction } from '../../src-main/api/menu';
import { call, Refusal } from './calls';
import { transport } from './transport';

export const info = shallowRef<AppInfo>();
export const state = shallowRef<AppState>({ project: null, recents: [] });
export const project = computed(() => state.value.project);
export const runningRun = computed(() => project.value?.runs.find(({ status }) => status === 'running'));

const lastProgress = shallowRef<Progress>();
export const progress = computed(() =>
  lastProgress.value?.run === runningRun.value?.id ? lastProgress.value : undefined,
);

export const notice = ref<{ text: string; isError: boolean; canUndo?: boolean }>();
/** What the window is waiting for, if that may take a while. */
export const busyWith = ref<string>();
export const menuListeners = new Set<(action: MenuAction) => void>();

export const messageOf = (error: unknown) => (error instanceof Error ? error.message : String(error));

export function report(error: unknown): void {
  if (!(error instanceof Refusal)) console.error(error);
  notice.value = { text: messageOf(error), isError: true };
}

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
    else for (const listener of menuListeners) listener(event.action);
  });
  info.value = await call('app.info', {});
  state.value = await call('app.state', {});
}
