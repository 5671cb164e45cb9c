const itemsOf = <K extends string>(titles: Record<K, string>) =>
  Object.entries<string>(titles).map(([value, title]) => ({ value: value as K, title }));

export const LENGTH_TITLES = itemsOf({ m: 'metres', km: 'kilometres', ft: 'feet', 'us-ft': 'US survey feet' });

export const TABLE_ROLE_TITLES = itemsOf({
  collars: 'Collars',
  deviations: 'Deviations',
  intervals: 'Samples',
  lithology: 'Rock types',
  unused: 'Not used',
});

/** Each unit or convention of a table, and the column that it is about, if it is about one. */
export const CONVENTIONS = [
  {
    key: 'lengthUnit',
    column: 'x',
    label: 'Positions in',
    items: [...LENGTH_TITLES, { value: 'deg', title: 'degrees' }],
  },
  { key: 'heightUnit', column: 'z', label: 'Elevations in', items: LENGTH_TITLES },
  { key: 'depthUnit', column: undefined, label: 'Depths in', items: LENGTH_TITLES },
  {
    key: 'dip',
    column: 'dip',
    label: 'Straight down is',
    items: itemsOf({ 'negative-down': '−90°', 'positive-down': '+90°', 'from-vertical': '0°' }),
  },
  {
    key: 'north',
    column: 'azimuth',
    label: 'Azimuths from',
    items: itemsOf({ grid: 'grid north', true: 'true north', magnetic: 'magnetic north' }),
  },
  {
    key: 'densityUnit',
    column: 'density',
    label: 'Densities in',
    items: itemsOf({ 'g/cm3': 'g/cm³', 'kg/m3': 'kg/m³' }),
  },
  {
    key: 'susceptibilityUnit',
    column: 'susceptibility',
    label: 'Susceptibilities in',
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

export const HOLD_TITLES = itemsOf({ firm: 'Firmly', tolerance: 'Within a tolerance', fade: 'Fading with distance' });
