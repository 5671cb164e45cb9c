// Wavenumber-domain filters (Blakely 1995, ch. 12). Upward continuation by h multiplies the spectrum by exp(−|k|·h),
// the vertical derivative (positive down) by |k|, and the horizontal derivatives by i·kx and i·ky.
import { InputError } from '#engine/base/input-error';
import type { Grid } from '#engine/geometry/grid';
import { filterTransform, transformGrid, type Response } from './fourier';
import type { GriddedField } from './gridding';

/** The units are those for gravity. For other readings, their own takes the place of mGal. */
export const FILTERS = {
  gridded: { label: 'Gridded field', unit: 'mGal', diverging: true },
  upward: { label: 'Upward continuation', unit: 'mGal', diverging: true },
  'derivative-east': { label: 'East derivative', unit: 'mGal/km', diverging: true },
  'derivative-north': { label: 'North derivative', unit: 'mGal/km', diverging: true },
  'derivative-down': { label: 'First vertical derivative', unit: 'mGal/km', diverging: true },
  'horizontal-gradient': { label: 'Total horizontal gradient', unit: 'mGal/km', diverging: false },
  tilt: { label: 'Tilt angle', unit: '°', diverging: true },
  'analytic-signal': { label: 'Analytic signal', unit: 'mGal/km', diverging: false },
};

type FilterName = keyof typeof FILTERS;

const METRES_PER_KM = 1000;

/** The field and its derivatives at the grid's nodes, `height` metres up, each with the plane's part restored. */
function componentsOf({ grid, anomaly, margin, plane }: GriddedField, height: number) {
  const transform = transformGrid(anomaly);
  const filtered = ({ gain, imaginary }: Response, finish: (value: number, column: number, row: number) => number) => {
    const extended = filterTransform(transform, {
      gain: (east, north, radial) => gain(east, north, radial) * Math.exp(-radial * height),
      imaginary,
    });
    return grid.values.map((gridded, node) => {
      const [column, row] = [node % grid.columns, Math.floor(node / grid.columns)];
      const value = extended[(row + margin) * transform.columns + column + margin];
      return Number.isNaN(gridded) ? NaN : finish(value, column, row);
    });
  };
  const [eastward, northward] = plane.slope;
  const planeAt = (column: number, row: number) =>
    plane.level + eastward * column * grid.spacing[0] + northward * row * grid.spacing[1];
  return {
    field: () => filtered({ gain: () => 1 }, (value, column, row) => value + planeAt(column, row)),
    east: () => filtered({ gain: (east) => east, imaginary: true }, (value) => METRES_PER_KM * (value + eastward)),
    north: () =>
      filtered({ gain: (_, north) => north, imaginary: true }, (value) => METRES_PER_KM * (value + northward)),
    down: () => filtered({ gain: (_east, _north, radial) => radial }, (value) => METRES_PER_KM * value),
  };
}

function filteredValues(gridded: GriddedField, name: FilterName, height: number): Float64Array {
  const { field, east, north, down } = componentsOf(gridded, height);
  const combine = (a: Float64Array, b: Float64Array, join: (a: number, b: number) => number) =>
    a.map((value, node) => join(value, b[node]));
  const horizontal = () => combine(east(), north(), Math.hypot);
  const filters: Record<FilterName, () => Float64Array> = {
    gridded: field,
    upward: field,
    'derivative-east': east,
    'derivative-north': north,
    'derivative-down': down,
    'horizontal-gradient': horizontal,
    // Miller and Singh (1994).
    tilt: () => combine(down(), horizontal(), (vertical, level) => (Math.atan2(vertical, level) * 180) / Math.PI),
    'analytic-signal': () => combine(down(), horizontal(), Math.hypot),
  };
  return filters[name]();
}

/** A map in the filter's unit, of the field continued `height` metres above the grid's elevation. */
export function filterField(field: GriddedField, name: FilterName, height = 0): Grid {
  if (!(height >= 0 && height < Infinity)) {
    throw new InputError('The height must be 0 m or more, since continuing downward would magnify the noise.');
  }
  if (height === 0 && (name === 'gridded' || name === 'upward')) return field.grid;
  return { ...field.grid, values: filteredValues(field, name, height) };
}
