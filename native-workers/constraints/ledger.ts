import type { Range } from '../geometry/points';
import { PROPERTIES, type PropertyName } from '../physics/quantities';
import { counted } from '../processing/quality/wording';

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

  /** Names the source of the entries that follow. */
  open(name: string): void {
    this.sources.push(name);
  }

  /** `place` says where in its source a value comes from. */
  hold(cell: number, value: number, place = ''): void {
    this.lower[cell] = this.upper[cell] = this.known[cell] = this.withinBounds(value, value, place, cell)[0];
  }

  /** Narrows a cell's bounds. If they have nothing in common with the ones it had, the new ones stand. */
  limit(cell: number, least: number, greatest: number, place = ''): void {
    const { lower, upper, known } = this;
    const [low, high] = this.withinBounds(least, greatest, place, cell);
    if (low > upper[cell] || high < lower[cell]) {
      const nearest = low > upper[cell] ? low : high;
      if (Number.isNaN(known[cell])) [lower[cell], upper[cell]] = [low, high];
      else lower[cell] = upper[cell] = known[cell] = nearest;
    } else [lower[cell], upper[cell]] = [Math.max(low, lower[cell]), Math.min(high, upper[cell])];
  }

  prefer(cell: number, value: number, place = ''): void {
    this.reference[cell] = this.withinBounds(value, value, place)[0];
  }

  get conflicts(): string[] {
    return [...this.clashes].map(([text, { count, example }]) =>
      text.replace('\0', () => `${counted(count, 'cell')} (at worst ${example})`),
    );
  }

  /** The run's own bounds always stand. With a `cell`, the range is also checked against what that had. */
  private withinBounds(least: number, greatest: number, place: string, cell?: number): Range {
    const { bounds, sources } = this;
    const { notable, decimals, suspect } = WORDING[this.property];
    const { unit } = PROPERTIES[this.property];
    const contrastText = (value: number) => String(Number(value.toFixed(decimals)));
    const name = sources[sources.length - 1];
    const clamp = (value: number) => Math.min(bounds[1], Math.max(bounds[0], value));
    const [low, high] = [clamp(least), clamp(greatest)];
    const excess = Math.max(least - bounds[1], bounds[0] - greatest);
    if (excess > notable) {
      const [side, bound, value] = least > bounds[1] ? ['above', bounds[1], least] : ['below', bounds[0], greatest];
      const text = `${name} is ${side} the bound of ${bound} ${unit} in \0. The bound stands: widen it, or check ${suspect}.`;
      this.clash(text, excess, `${contrastText(value)}${place}`);
    }
    if (cell === undefined) return [low, high];
    const gap = Math.max(low - this.upper[cell], this.lower[cell] - high);
    if (gap > notable) {
      const text = `${name} disagrees with ${sources[this.owners[cell]]} in \0, and wins since it is later in the list.`;
      this.clash(text, gap, `by ${contrastText(gap)} ${unit}${place}`);
    }
    if (gap > 0 || Number.isNaN(this.known[cell])) this.owners[cell] = sources.length - 1;
    return [low, high];
  }

  private clash(text: string, size: number, example: string): void {
    const before = this.clashes.get(text);
    const worst = before && before.worst >= size ? before : { worst: size, example };
    this.clashes.set(text, { ...worst, count: (before?.count ?? 0) + 1 });
  }
}
