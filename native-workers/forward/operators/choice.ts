import { InputError } from '#engine/base/input-error';
import { integerText } from '#engine/base/wording';
import { dense } from './dense';
import { fft } from './fft';
import { hierarchical } from './hierarchical';
import type { Layout, OperatorCost, OperatorDesign } from './sensitivity';

export const OPERATORS = { dense, fft, hierarchical } satisfies Record<string, OperatorDesign>;
export type OperatorKind = keyof typeof OPERATORS;

/** What a method will ask of the operator and of the machine. */
export interface Workload {
  readonly products: number;
  /** Memory and one thread's time, beyond the operator's. */
  readonly bytes: number;
  readonly seconds: number;
  /** The method forms A·Aᵀ, which only the dense operator does in 64 bits. */
  readonly prefersDense?: boolean;
}

export interface OperatorOption {
  readonly kind: OperatorKind;
  readonly level: number;
  readonly expectedError: number;
  /** For the whole run, on one thread, so that the choice does not depend on the thread count. */
  readonly seconds: number;
  /** The part of that which a second run is spared. */
  readonly buildSeconds: number;
  readonly bytes: number;
}

export interface Demands {
  readonly kind: OperatorKind | null;
  /** The forward-modelling error allowed, relative to the largest datum. */
  readonly errorLimit: number;
  readonly memoryBytes: number;
}

export function describeBytes(bytes: number): string {
  const [size, unit] = bytes < 2 ** 30 ? [bytes / 2 ** 20, 'MiB'] : [bytes / 2 ** 30, 'GiB'];
  return `${Number(size.toPrecision(2)).toLocaleString('en')} ${unit}`;
}

/**
 * The operators to try in turn: first the quickest that fits in memory and should be accurate enough, then the
 * quickest of those more accurate than it, and so on.
 */
export function operatorCandidates(layouts: readonly Layout[], workload: Workload, demands: Demands): OperatorOption[] {
  const whyUnsuitable = (kind: OperatorKind) =>
    layouts.map((layout) => OPERATORS[kind].unsuitability?.(layout)).find(Boolean);
  const unsuitability = demands.kind && whyUnsuitable(demands.kind);
  if (unsuitability)
    throw new InputError(
      `The ${demands.kind} operator cannot be used here: ${unsuitability}. Leave the forward operator automatic.`,
    );

  const total = (costs: readonly OperatorCost[]) => ({
    seconds: costs.reduce(
      (sum, cost) => sum + cost.buildSeconds + workload.products * cost.productSeconds,
      workload.seconds,
    ),
    buildSeconds: costs.reduce((sum, cost) => sum + cost.buildSeconds, 0),
    bytes: costs.reduce((sum, cost) => sum + cost.bytes, workload.bytes),
  });
  const options = (demands.kind ? [demands.kind] : (Object.keys(OPERATORS) as OperatorKind[]))
    .filter((kind) => !whyUnsuitable(kind))
    .flatMap((kind) =>
      OPERATORS[kind].errors.map((expectedError, level) => ({
        kind,
        level,
        expectedError,
        ...total(layouts.map((layout) => OPERATORS[kind].cost(layout, level))),
      })),
    );

  const rank = ({ kind, seconds }: OperatorOption) => (workload.prefersDense && kind === 'dense' ? 0 : seconds);
  const candidates: OperatorOption[] = [];
  for (const option of options.filter(({ bytes }) => bytes <= demands.memoryBytes).sort((a, b) => rank(a) - rank(b))) {
    if (option.expectedError < (candidates.at(-1)?.expectedError ?? Infinity)) candidates.push(option);
  }
  if (candidates.length === 0) {
    const stations = Math.max(...layouts.map((layout) => layout.stations.x.length));
    const size = `${integerText(stations)} stations over ${integerText(layouts[0].domain.count)} cells`;
    const remedy =
      demands.kind === 'dense' ? 'Leave the forward operator automatic.' : 'Use larger cells or fewer stations.';
    const needed = describeBytes(Math.min(...options.map(({ bytes }) => bytes)));
    throw new InputError(
      `${size} would need about ${needed} of memory, and this machine can spare ${describeBytes(demands.memoryBytes)}. ${remedy}`,
    );
  }
  // If none is accurate enough, the index is −1, which leaves the most accurate.
  return candidates.slice(candidates.findIndex(({ expectedError }) => expectedError <= demands.errorLimit));
}
