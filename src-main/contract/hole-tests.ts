// The misfit between drill-hole logs and a run's models. A blind test is leave-one-out cross-validation: the run is
// inverted again without one hole.
import { PROPERTY_NAMES, type PropertyName } from './quantities';

/** A hole against one model. Contrasts are in the property's unit, and depths in metres down the hole. */
export interface HoleLog {
  /** Left out, it is density. */
  readonly property?: PropertyName;
  /** One for each sampled cell that it passes through. */
  readonly cells: readonly {
    readonly from: number;
    readonly to: number;
    readonly measured: number;
    readonly recovered: number;
  }[];
  /** RMS of recovered − measured. Null with no cells. */
  readonly misfit: number | null;
}

/** From a run without the hole. `recovered` has a value for each of the log's cells, and with none the misfit is 0. */
interface BlindLog {
  readonly recovered: readonly number[];
  readonly misfit: number;
}

/** Its own log is of the run's first property. In a joint run, `second` is of susceptibility. */
export interface HoleResult extends HoleLog {
  readonly name: string;
  /** East, north and elevation, from the collar down. */
  readonly trace: readonly (readonly [number, number, number])[];
  /** Whether it constrained the run. */
  readonly used: boolean;
  readonly second?: HoleLog;
  /** Once it has had its blind test. */
  readonly blind?: BlindLog & { readonly converged: boolean; readonly second?: BlindLog };
}

/** As many decimals as show a misfit of each property. */
export const MISFIT_DECIMALS: Readonly<Record<PropertyName, number>> = { density: 3, susceptibility: 5 };

function secondOf({ second, blind, ...hole }: HoleResult): HoleResult[] {
  return second
    ? [{ ...hole, ...second, blind: blind?.second && { ...blind.second, converged: blind.converged } }]
    : [];
}

/** For each property that some hole samples in the mesh, all the holes with that property's log as their own. */
export function logsByProperty(holes: readonly HoleResult[] = []) {
  const all = [...holes, ...holes.flatMap(secondOf)];
  return PROPERTY_NAMES.map((property) => ({
    property,
    holes: all.filter((hole) => (hole.property ?? 'density') === property),
  })).filter((log) => log.holes.some(({ cells }) => cells.length > 0));
}

/** The indices of the holes that a blind test can leave out: those that constrained the run. */
export const testableHoles = (holes: readonly HoleResult[] = []) =>
  holes.flatMap(({ used, cells, second }, place) =>
    used && (cells.length > 0 || second?.cells.length) ? [place] : [],
  );

export const rootMeanSquare = (values: readonly number[]) =>
  Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);

/** The misfit of a model of zero contrast, which a blind test must beat to show any predictive skill. */
export const zeroModelMisfit = ({ cells }: HoleLog) => rootMeanSquare(cells.map(({ measured }) => measured));

/** Misfits within this fraction of each other are a tie (a judgement), as are those that round to the same figure. */
const TIE = 0.05;

function blindOutcome(hole: HoleResult): 'better' | 'tie' | 'worse' {
  const [blind, nothing] = [hole.blind!.misfit, zeroModelMisfit(hole)];
  const decimals = MISFIT_DECIMALS[hole.property ?? 'density'];
  if (Math.abs(blind - nothing) <= TIE * nothing || blind.toFixed(decimals) === nothing.toFixed(decimals)) return 'tie';
  return blind < nothing ? 'better' : 'worse';
}

/** A summary of the blind tests of one property's logs, if there were any. */
export function blindTestText(holes: readonly HoleResult[]): string | undefined {
  const outcomes = holes.filter(({ blind, cells }) => blind && cells.length > 0).map(blindOutcome);
  if (outcomes.length === 0) return undefined;
  const [better, tied, worse] = ['better', 'tie', 'worse'].map((kind) => outcomes.filter((one) => one === kind).length);
  if (outcomes.length === 1) {
    const how = better ? 'better than' : tied ? 'no better or worse than' : 'worse than';
    return `Left out, the hole was predicted ${how} by a model with no body${tied ? ': a tie' : ''}.`;
  }
  const was = (count: number) => (count === 1 ? 'was' : 'were');
  const rest = [tied > 0 && `${tied} ${was(tied)} a tie`, worse > 0 && `${worse} ${was(worse)} predicted worse`];
  const others = rest.some(Boolean) ? `; ${rest.filter(Boolean).join(' and ')}` : '';
  return `Left out in turn, ${better || 'none'} of ${outcomes.length} holes ${was(better)} predicted better than by a model with no body${others}.`;
}
