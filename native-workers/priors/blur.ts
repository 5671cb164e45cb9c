import { cellDepths, meanDepthOf, toRockCells, toWholeMesh, type Domain } from '#engine/geometry/domain';
import { cellCount, type Mesh } from '#engine/geometry/mesh';

/** The coefficient of a first-order recursive filter whose four passes have a standard deviation of `length`. */
function filterCoefficient(width: number, length: number): number {
  const variance = (length / width) ** 2 / 2;
  return variance / (variance + 1 + Math.sqrt(2 * variance + 1));
}

/** Sweeps forward and back along one axis, whose neighbours lie `stride` apart. Beyond the mesh lies zero. */
function sweep(values: Float32Array, stride: number, coefficients: Float64Array): void {
  const last = coefficients.length - 1;
  for (let start = 0; start < values.length; start += stride * coefficients.length) {
    const end = start + stride * last;
    for (let at = start; at < start + stride; at++) values[at] *= 1 - coefficients[0];
    for (let i = 1, at = start + stride; i <= last; i++) {
      for (const stop = at + stride, coefficient = coefficients[i]; at < stop; at++)
        values[at] += coefficient * (values[at - stride] - values[at]);
    }
    for (let at = end; at < end + stride; at++) values[at] *= 1 - coefficients[last];
    for (let i = last - 1, at = end - 1; i >= 0; i--) {
      for (const stop = at - stride, coefficient = coefficients[i]; at > stop; at--)
        values[at] += coefficient * (values[at + stride] - values[at]);
    }
  }
}

function blurAxes(axes: readonly (readonly number[])[], values: Float32Array, length: number, stride = 1): void {
  for (const widths of axes) {
    const coefficients = Float64Array.from(widths, (width) => filterCoefficient(width, length));
    sweep(values, stride, coefficients);
    sweep(values, stride, coefficients);
    stride *= widths.length;
  }
}

/** Blurs a model of the whole mesh in place, nearly as a Gaussian whose standard deviation is `length` metres. */
export function blur({ dx, dy, dz }: Mesh, values: Float32Array, length: number): void {
  blurAxes([dz, dx, dy], values, length);
}

/** The same, horizontally only, of the whole mesh or of one value in each column. */
export function blurInPlan({ dx, dy }: Mesh, values: Float32Array, length: number): void {
  blurAxes([dx, dy], values, length, values.length / (dx.length * dy.length));
}

/** A vector of rock cells, blurred over a number of core cells. */
export function blurredRock(domain: Domain, values: Float32Array, cells: number): Float64Array {
  const { mesh } = domain;
  const whole = toWholeMesh(domain, values, new Float32Array(cellCount(mesh))).map((value) => value || 0);
  blur(mesh, whole, cells * Math.min(...mesh.dx, ...mesh.dy));
  return toRockCells(domain, whole);
}

/** Blurs over a number of core cells. Unlike `blurredRock`, it takes the mean of the rock alone, and not of air too. */
export function rockMeans(domain: Domain, cells: number): (values: Float32Array) => Float64Array {
  const rock = blurredRock(domain, new Float32Array(domain.count).fill(1), cells);
  return (values) => blurredRock(domain, values, cells).map((sum, cell) => sum / rock[cell]);
}

/** The depths, as multiples of a typical one, at which `blurByDepth` blurs exactly. It interpolates between them. */
const LEVELS = [0, 0.5, 1, 2.5];

/** Blurs over `share` of each cell's depth, since resolution falls with depth. `model` gives the typical depth. */
export function blurByDepth(
  domain: Domain,
  share: number,
  model: Float32Array,
): (values: Float32Array) => Float32Array {
  const width = Math.min(...domain.mesh.dx, ...domain.mesh.dy);
  const typical = meanDepthOf(domain, model) || width;
  const blurs = LEVELS.slice(1).map((level) => rockMeans(domain, (share * level * typical) / width));
  const depths = cellDepths(domain).map((depth) => Math.min(LEVELS.at(-1)!, depth / typical));
  return (values) => {
    const levels = [values, ...blurs.map((blur) => blur(values))];
    return depths.map((depth, cell) => {
      let upper = 1;
      while (depth > LEVELS[upper]) upper++;
      const part = (depth ** 2 - LEVELS[upper - 1] ** 2) / (LEVELS[upper] ** 2 - LEVELS[upper - 1] ** 2);
      return levels[upper - 1][cell] + part * (levels[upper][cell] - levels[upper - 1][cell]);
    });
  };
}
