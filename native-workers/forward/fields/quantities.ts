// What a model can hold, and what a survey can measure.

export const PROPERTIES = {
  density: { label: 'Density contrast', unit: 'g/cm³', extension: 'den' },
  susceptibility: { label: 'Susceptibility', unit: 'SI', extension: 'sus' },
} as const;

export type PropertyName = keyof typeof PROPERTIES;
export const PROPERTY_NAMES = Object.keys(PROPERTIES) as PropertyName[];

const gravity = (label: string) => ({ label, unit: 'mGal', property: 'density', order: 1 }) as const;
const gradient = (label: string) => ({ label, unit: 'E', property: 'density', order: 2 }) as const;

/** In their names x is east, y north and z down. `order` is that of the potential's derivative. E is the eötvös. */
export const COMPONENTS = {
  gz: gravity('Gravity'),
  gx: gravity('Gravity to the east'),
  gy: gravity('Gravity to the north'),
  gxx: gradient('Gradient, east–east'),
  gxy: gradient('Gradient, east–north'),
  gxz: gradient('Gradient, east–down'),
  gyy: gradient('Gradient, north–north'),
  gyz: gradient('Gradient, north–down'),
  gzz: gradient('Vertical gradient'),
  guv: gradient('Gradient, (gyy − gxx)/2'),
  tmi: { label: 'Total-field anomaly', unit: 'nT', property: 'susceptibility', order: 2 },
} as const;

export type Component = keyof typeof COMPONENTS;
export const COMPONENT_NAMES = Object.keys(COMPONENTS) as Component[];

export const PLACEMENTS = ['ground', 'airborne', 'borehole'] as const;
export type Placement = (typeof PLACEMENTS)[number];
