// Convolution on a periodic 3-D lattice, of real values that fill only a corner of it.
import { complex, transformRows, type Complex } from '#engine/numerics/fft';

/** Nodes to the east, to the north and down. Values are listed as a model's are. */
export type Shape = readonly [east: number, north: number, down: number];

function transpose(from: Complex, fromWidth: number, to: Complex, toWidth: number, rows: number, columns: number) {
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      to.re[column * toWidth + row] = from.re[row * fromWidth + column];
      to.im[column * toWidth + row] = from.im[row * fromWidth + column];
    }
  }
}

/** The north axis is transformed first. Real values need only half its wavenumbers, and each is then a small plane. */
export class PeriodicFilter {
  private readonly planes: number;
  private readonly work: readonly [Complex, Complex, Complex];
  private half = complex(0);

  constructor(private readonly period: Shape) {
    const [east, north, down] = period;
    const length = Math.max(east, north) * down;
    this.planes = (north >> 1) + 1;
    this.work = [complex(length), complex(length), complex(length)];
  }

  /** The gains of a kernel that fills the whole period, and is the same at opposite offsets. */
  gainsOf(kernel: Float64Array): Float64Array {
    const size = this.period[0] * this.period[2];
    const gains = new Float64Array(this.planes * size);
    this.forward(kernel, this.period, (plane, { re }) => gains.set(re.subarray(0, size), plane * size));
    return gains;
  }

  /** How many wavenumbers of the whole lattice a gain stands for. */
  multiplicity(index: number): number {
    const plane = Math.floor(index / (this.period[0] * this.period[2]));
    return plane === 0 || 2 * plane === this.period[1] ? 1 : 2;
  }

  /** `kept` is the corner that is wanted, which must lie within `filled`. */
  apply(values: Float64Array, filled: Shape, gains: Float64Array, out: Float64Array, kept: Shape): void {
    const [east, north, down] = this.period;
    const [line, , spare] = this.work;
    const [slab, scale] = [filled[0] * filled[2], 1 / (east * north * down)];
    this.forward(values, filled, (plane, spectrum) => {
      for (let at = 0, gain = plane * east * down; at < east * down; at++, gain++) {
        spectrum.re[at] *= gains[gain];
        spectrum.im[at] *= gains[gain];
      }
      transformRows(spectrum, spare, down, east, true);
      transpose(spectrum, east, line, kept[2], kept[2], east);
      transformRows(line, spare, east, kept[2], true);
      this.half.re.set(line.re.subarray(0, kept[0] * kept[2]), plane * slab);
      this.half.im.set(line.im.subarray(0, kept[0] * kept[2]), plane * slab);
    });
    const { re, im } = this.half;
    for (let i = 0, width = kept[2]; i < kept[0]; i++) {
      for (let j = 0; j < north; j++) {
        const sign = j < this.planes ? 1 : -1;
        for (let k = 0, at = (sign > 0 ? j : north - j) * slab + i * width; k < width; k++, at++) {
          line.re[j * width + k] = re[at];
          line.im[j * width + k] = sign * im[at];
        }
      }
      transformRows(line, spare, north, width, true);
      for (let j = 0; j < kept[1]; j++)
        for (let k = 0; k < width; k++) out[(j * kept[0] + i) * width + k] = scale * line.re[j * width + k];
    }
  }

  private forward(values: Float64Array, filled: Shape, visit: (plane: number, spectrum: Complex) => void): void {
    const [east, north, down] = this.period;
    const [line, spectrum, spare] = this.work;
    const [width, slab] = [filled[2], filled[0] * filled[2]];
    if (this.half.re.length < this.planes * slab) this.half = complex(this.planes * slab);
    const { re, im } = this.half;
    for (let i = 0; i < filled[0]; i++) {
      line.re.fill(0, filled[1] * width, north * width);
      line.im.fill(0, 0, north * width);
      for (let j = 0; j < filled[1]; j++)
        for (let k = 0; k < width; k++) line.re[j * width + k] = values[j * slab + i * width + k];
      transformRows(line, spare, north, width);
      for (let j = 0; j < this.planes; j++) {
        for (let k = 0, at = j * slab + i * width; k < width; k++, at++) {
          re[at] = line.re[j * width + k];
          im[at] = line.im[j * width + k];
        }
      }
    }
    for (let plane = 0; plane < this.planes; plane++) {
      line.re.fill(0, slab, east * width).set(re.subarray(plane * slab, (plane + 1) * slab));
      line.im.fill(0, slab, east * width).set(im.subarray(plane * slab, (plane + 1) * slab));
      transformRows(line, spare, east, width);
      spectrum.re.fill(0, east * width, east * down);
      spectrum.im.fill(0, east * width, east * down);
      transpose(line, width, spectrum, east, east, width);
      transformRows(spectrum, spare, down, east);
      visit(plane, spectrum);
    }
  }
}
