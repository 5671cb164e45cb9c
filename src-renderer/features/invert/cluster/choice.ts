import { shallowRef } from 'vue';
import type { ClusterChoice } from '#main/contract/cluster';
import type { Result } from '#main/contract/contract';
import { call } from '#window/state/calls';

/** Where new runs go. */
export const choice = shallowRef<Result<'cluster.choice'>>();

export async function loadChoice(): Promise<void> {
  choice.value = await call('cluster.choice', {});
}

export async function choose(change: Partial<ClusterChoice>): Promise<void> {
  const { usesSlurm, options } = { ...choice.value!, ...change };
  await call('cluster.choose', { usesSlurm, options });
  await loadChoice();
}
