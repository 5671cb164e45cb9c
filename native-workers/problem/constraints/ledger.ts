import { counted } from '#engine/base/wording';
import { PROPERTIES, type PropertyName } from '#engine/forward/fields/quantities';
import type { Range } from '#engine/geometry/points';

/** Disagreements smaller than `notable` are settled without a word. `suspect` is the usual cause of a value out of bounds. */
const WORDING = {
  density: { notable: 0.005, decimals: 3, suspect: 'the background density' },
  susceptibility: { notable: 0.0002, decimals: 5, suspect: 'its unit' },
};

/** What the constraints say of each rock cell, as they are entered in turn. It notes where one overrules another. */
export class Ledger {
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
  private readonly clashes = new Map<string, { count: number; worst: number; example: string }>();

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

  /** Before any entry, makes the run's bounds in a cell take in a constraint's own. Says whether they had to move. */
  widen(cell: number, bound: number): boolean {
    if (bound >= this.bounds[0] && bound <= this.bounds[1]) return false;
    const [lower, upper] = (this.widened ??= [this.lower.slice(), this.upper.slice()]);
    this.lower[cell] = lower[cell] = Math.min(lower[cell], bound);
    this.upper[cell] = upper[cell] = Math.max(upper[cell], bound);
    return true;
  }

  /** Names the source of the entries that follow. */
  open(name: string): void {
    this.sources.push(name);
  }

  /** `place` says where in its source a value comes from. */
  hold(cell: number, value: number, place = ''): void {
    const range = this.withinBounds(cell, value, value, place);
    this.claim(cell, range, place);
    this.lower[cell] = this.upper[cell] = this.known[cell] = range[0];
  }

  /** Narrows a cell's bounds. If they have nothing in common with the ones it had, the new ones stand. */
  limit(cell: number, least: number, greatest: number, place = ''): void {
    const { lower, upper, known } = this;
    const [low, high] = this.withinBounds(cell, least, greatest, place);
    this.claim(cell, [low, high], place);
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
    return [...this.clashes].map(([text, { count, example }]) =>
      text.replace('\0', () => `${counted(count, 'cell')} (at worst ${example})`),
    );
  }

  private contrastText(value: number): string {
    return String(Number(value.toFixed(WORDING[this.property].decimals)));
  }

  /** A value does not move the run's bounds, as another bound does. */
  private withinBounds(cell: number, least: number, greatest: number, place: string): Range {
    const bounds = this.widened?.map((side) => side[cell]) ?? this.bounds;
    const { notable, suspect } = WORDING[this.property];
    const { unit } = PROPERTIES[this.property];
    const name = this.sources.at(-1);
    const clamp = (value: number) => Math.min(bounds[1], Math.max(bounds[0], value));
    const excess = Math.max(least - bounds[1], bounds[0] - greatest);
    if (excess > notable) {
      const [side, end, value] = least > bounds[1] ? ['above', 1, least] : ['below', 0, greatest];
      const bound = bounds[end] === this.bounds[end] ? `the bound of ${bounds[end]} ${unit}` : 'the widened bound';
      const text = `${name} is ${side} ${bound} in \0. The bound stands: widen it, or check ${suspect}.`;
      this.clash(text, excess, `${this.contrastText(value)}${place}`);
    }
    return [clamp(least), clamp(greatest)];
  }

  /** Checks a range against what the cell had, and notes whose the cell now is. */
  private claim(cell: number, [low, high]: Range, place: string): void {
    const { sources, property } = this;
    const gap = Math.max(low - this.upper[cell], this.lower[cell] - high);
    if (gap > WORDING[property].notable) {
      const text = `${sources.at(-1)} disagrees with ${sources[this.owners[cell]]} in \0, and wins since it is later in the list.`;
      this.clash(text, gap, `by ${this.contrastText(gap)} ${PROPERTIES[property].unit}${place}`);
    }
    if (gap > 0 || Number.isNaN(this.known[cell])) this.owners[cell] = sources.length - 1;
  }

  private clash(text: string, size: number, example: string): void {
    const before = this.clashes.get(text);
    const worst = before && before.worst >= size ? before : { worst: size, example };
    this.clashes.set(text, { ...worst, count: (before?.count ?? 0) + 1 });
  }
}
