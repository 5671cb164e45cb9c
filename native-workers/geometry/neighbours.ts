/** Finds points that are near in plan, with a k-d tree, which lines and clusters do not slow down. */
export class Neighbours {
  /** The middle of each stretch splits the rest of it, across its longer side. */
  private readonly order: Int32Array;
  /** The axis of each split, at the place of its middle. */
  private readonly splitAxes: Uint8Array;
  private readonly axes: readonly Float64Array[];

  constructor(x: Float64Array, y: Float64Array) {
    this.axes = [x, y];
    this.order = new Int32Array(x.length).map((_, i) => i);
    this.splitAxes = new Uint8Array(x.length);
    this.split(0, x.length - 1);
  }

  /** Up to `count` points, nearest first, leaving out the one at index `except`. */
  nearest(east: number, north: number, count: number, except = -1): number[] {
    const found: number[] = [];
    const squares: number[] = [];
    this.search(east, north, Infinity, (index, square) => {
      if (index !== except) {
        let place = Math.min(found.length, count - 1);
        for (; place > 0 && squares[place - 1] > square; place--) {
          found[place] = found[place - 1];
          squares[place] = squares[place - 1];
        }
        found[place] = index;
        squares[place] = square;
      }
      return found.length < count ? Infinity : squares[count - 1];
    });
    return found;
  }

  within(east: number, north: number, distance: number): number[] {
    const found: number[] = [];
    const reach = distance ** 2 + 1e-9;
    this.search(east, north, reach, (index) => {
      found.push(index);
      return reach;
    });
    return found;
  }

  /** Visits points whose squared distance is below `reach`. Each visit returns the reach to go on with. */
  private search(east: number, north: number, reach: number, visit: (index: number, square: number) => number): void {
    const [x, y] = this.axes;
    const descend = (low: number, high: number) => {
      if (low > high) return;
      const middle = (low + high) >> 1;
      const index = this.order[middle];
      const dx = east - x[index];
      const dy = north - y[index];
      const across = this.splitAxes[middle] === 0 ? dx : dy;
      if (across < 0) descend(low, middle - 1);
      else descend(middle + 1, high);
      if (dx * dx + dy * dy < reach) reach = visit(index, dx * dx + dy * dy);
      if (across * across >= reach) return;
      if (across < 0) descend(middle + 1, high);
      else descend(low, middle - 1);
    };
    descend(0, this.order.length - 1);
  }

  private span(axis: number, low: number, high: number): number {
    let least = Infinity;
    let most = -Infinity;
    for (let i = low; i <= high; i++) {
      least = Math.min(least, this.axes[axis][this.order[i]]);
      most = Math.max(most, this.axes[axis][this.order[i]]);
    }
    return most - least;
  }

  /** Hoare's selection of the middle, then the same for each half. */
  private split(low: number, high: number): void {
    if (low >= high) return;
    const { order } = this;
    const middle = (low + high) >> 1;
    this.splitAxes[middle] = this.span(0, low, high) >= this.span(1, low, high) ? 0 : 1;
    const along = this.axes[this.splitAxes[middle]];
    for (let left = low, right = high, round = 1; left < right; round++) {
      // Pivots step by the golden ratio, since a fixed place is slow on lines flown back and forth.
      const pivot = along[order[left + Math.floor(((0.618034 * round) % 1) * (right - left + 1))]];
      let [i, j] = [left, right];
      while (i <= j) {
        while (along[order[i]] < pivot) i++;
        while (along[order[j]] > pivot) j--;
        if (i > j) break;
        const held = order[i];
        order[i++] = order[j];
        order[j--] = held;
      }
      if (j < middle) left = i;
      if (middle < i) right = j;
    }
    this.split(low, middle - 1);
    this.split(middle + 1, high);
  }
}
