import { counted } from '#engine/base/wording';
import { PROPERTIES, type PropertyName } from '#engine/forward/fields/quantities';
import type { Range } from '#engine/geometry/points';

/** Conflicts below `threshold`, in the property's unit, are not reported. `likelyCause` is of a value out of bounds. */
const REPORTING = {
  density: { threshold: 0.005, decimals: 3, likelyCause: 'the background density' },
  susceptibility: { threshold: 0.0002, decimals: 5, likelyCause: 'its unit' },
};

/**
 * Accumulates each rock cell's bounds, reference and weight as constraints are applied, and records their conflicts.
 */
export class ConstraintBuilder {
  readonly reference: Float64Array;
  readonly weights: Float64Array;
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  readonly known: Float64Array;
  /** For each cell, the place in `sources` of whatever last bounded or held it. */
  private readonly owners: Uint16Array;
  private readonly sources: string[] = [];
  /** The run's bounds in each cell, once some constraint has widened them. */
  private widened?: readonly [lower: Float64Array, upper: Float64Array];
  private readonly conflictsByText = new Map<string, { count: number; worst: number; example: string }>();

  constructor(
    count: number,
    private readonly bounds: Range,
    private readonly property: PropertyName,
  ) {
    this.reference = new Float64Array(count);
    this.weights = new Float64Array(count).fill(1);
    this.lower = new Float64Array(count).fill(bounds[0]);
    this.upper = new Float64Array(count).fill(bounds[1]);
    this.known = new Float64Array(count).fill(NaN);
    this.owners = new Uint16Array(count);
  }

  /**
   * Widens the run's bounds in a cell to include `bound`, before any constraint is applied. Returns whether they moved.
   */
  widen(cell: number, bound: number): boolean {
    if (bound >= this.bounds[0] && bound <= this.bounds[1]) return false;
    const [lower, upper] = (this.widened ??= [this.lower.slice(), this.upper.slice()]);
    this.lower[cell] = lower[cell] = Math.min(lower[cell], bound);
    this.upper[cell] = upper[cell] = Math.max(upper[cell], bound);
    return true;
  }

  /** Names the constraint that the following calls apply. */
  open(name: string): void {
    this.sources.push(name);
  }

  /** `place` says where in its source a value comes from. */
  hold(cell: number, value: number, place = ''): void {
    const range = this.withinBounds(cell, value, value, place);
    this.checkOverlap(cell, range, place);
    this.lower[cell] = this.upper[cell] = this.known[cell] = range[0];
  }

  /** Intersects a cell's bounds with a range. If the two are disjoint, the range replaces them. */
  limit(cell: number, least: number, greatest: number, place = ''): void {
    const { lower, upper, known } = this;
    const [low, high] = this.withinBounds(cell, least, greatest, place);
    this.checkOverlap(cell, [low, high], place);
    if (low > upper[cell] || high < lower[cell]) {
      const nearest = low > upper[cell] ? low : high;
      if (Number.isNaN(known[cell])) [lower[cell], upper[cell]] = [low, high];
      else lower[cell] = upper[cell] = known[cell] = nearest;
    } else [lower[cell], upper[cell]] = [Math.max(low, lower[cell]), Math.min(high, upper[cell])];
  }

  prefer(cell: number, value: number, place = ''): void {
    this.reference[cell] = this.withinBounds(cell, value, value, place)[0];
  }

  get conflicts(): string[] {
    return [...this.conflictsByText].map(([text, { count, example }]) =>
      text.replace('\0', () => `${counted(count, 'cell')} (at worst ${example})`),
    );
  }

  private contrastText(value: number): string {
    return String(Number(value.toFixed(REPORTING[this.property].decimals)));
  }

  /** Clamps a range to the run's bounds, and records a conflict if it lies wholly outside them. */
  private withinBounds(cell: number, least: number, greatest: number, place: string): Range {
    const bounds = this.widened?.map((side) => side[cell]) ?? this.bounds;
    const { threshold, likelyCause } = REPORTING[this.property];
    const { unit } = PROPERTIES[this.property];
    const name = this.sources.at(-1);
    const clamp = (value: number) => Math.min(bounds[1], Math.max(bounds[0], value));
    const excess = Math.max(least - bounds[1], bounds[0] - greatest);
    if (excess > threshold) {
      const [side, end, value] = least > bounds[1] ? ['above', 1, least] : ['below', 0, greatest];
      const bound = bounds[end] === this.bounds[end] ? `the bound of ${bounds[end]} ${unit}` : 'the widened bound';
      const text = `${name} is ${side} ${bound} in \0. The bound is kept: widen it, or check ${likelyCause}.`;
      this.recordConflict(text, excess, `${this.contrastText(value)}${place}`);
    }
    return [clamp(least), clamp(greatest)];
  }

  /** Records a conflict if the range excludes the cell's present one, and notes which constraint last set the cell. */
  private checkOverlap(cell: number, [low, high]: Range, place: string): void {
    const { sources, property } = this;
    const gap = Math.max(low - this.upper[cell], this.lower[cell] - high);
    if (gap > REPORTING[property].threshold) {
      const text = `${sources.at(-1)} disagrees with ${sources[this.owners[cell]]} in \0, and wins since it is later in the list.`;
      this.recordConflict(text, gap, `by ${this.contrastText(gap)} ${PROPERTIES[property].unit}${place}`);
    }
    if (gap > 0 || Number.isNaN(this.known[cell])) this.owners[cell] = sources.length - 1;
  }

  private recordConflict(text: string, size: number, example: string): void {
    const before = this.conflictsByText.get(text);
    const worst = before && before.worst >= size ? before : { worst: size, example };
    this.conflictsByText.set(text, { ...worst, count: (before?.count ?? 0) + 1 });
  }
}
