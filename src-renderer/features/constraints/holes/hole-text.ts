import { unitItems } from '#window/ui/table-choices/items';

const itemsOf = <K extends string>(titles: Record<K, string>) =>
  Object.entries<string>(titles).map(([value, title]) => ({ value: value as K, title }));

export const LENGTH_TITLES = unitItems(['m', 'km', 'ft', 'us-ft']);

export const TABLE_ROLE_TITLES = itemsOf({
  collars: 'Collars',
  deviations: 'Downhole surveys',
  intervals: 'Samples',
  lithology: 'Rock types',
  unused: 'Not used',
});

/** Each unit or convention of a table, and the column that it is about, if it is about one. */
export const CONVENTIONS = [
  {
    key: 'lengthUnit',
    column: 'x',
    label: 'Position units',
    items: [...LENGTH_TITLES, ...unitItems(['deg'])],
  },
  { key: 'heightUnit', column: 'z', label: 'Elevation units', items: LENGTH_TITLES },
  { key: 'depthUnit', column: undefined, label: 'Depth units', items: LENGTH_TITLES },
  {
    key: 'dip',
    column: 'dip',
    label: 'Dip convention',
    items: itemsOf({ 'negative-down': '−90° is down', 'positive-down': '+90° is down', 'from-vertical': '0° is down' }),
  },
  {
    key: 'north',
    column: 'azimuth',
    label: 'Azimuth reference',
    items: itemsOf({ grid: 'grid north', true: 'true north', magnetic: 'magnetic north' }),
  },
  {
    key: 'densityUnit',
    column: 'density',
    label: 'Density units',
    items: itemsOf({ 'g/cm3': 'g/cm³', 'kg/m3': 'kg/m³' }),
  },
  {
    key: 'susceptibilityUnit',
    column: 'susceptibility',
    label: 'Susceptibility units',
    items: itemsOf({
      SI: 'SI',
      '1e-3SI': '10⁻³ SI',
      '1e-5SI': '10⁻⁵ SI',
      '1e-6SI': '10⁻⁶ SI',
      cgs: 'cgs',
      '1e-6cgs': '10⁻⁶ cgs',
    }),
  },
] as const;

export const HOLD_TITLES = itemsOf({
  firm: 'Fixed value',
  tolerance: 'Within a tolerance',
  fade: 'Decaying with distance',
});
