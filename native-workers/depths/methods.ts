/** The ways to a quick depth. They are apart from their code, so that listing them loads nothing. */
export const DEPTH_METHODS = {
  euler: {
    label: 'Euler',
    title: 'Euler depths',
    help: 'Any source that is small or thin: a pod, a pipe, a dike or a contact.',
  },
  tilt: {
    label: 'Tilt-depth',
    title: 'Tilt depths',
    help: 'The tops of contacts and dikes, from the width of the tilt angle.',
  },
  spi: {
    label: 'Source parameter imaging',
    title: 'SPI depths',
    help: 'The tops of contacts and dikes, from the local wavenumber.',
  },
  spectral: {
    label: 'Spectral',
    title: 'Spectral depths',
    help: 'The top of many sources together, such as a basement, in a moving window.',
  },
} as const;

export type DepthMethod = keyof typeof DEPTH_METHODS;
export const DEPTH_METHOD_NAMES = Object.keys(DEPTH_METHODS) as DepthMethod[];

/** By structural index in a magnetic field or a gravity gradient. In gravity each index is one less. */
export const SOURCE_MODELS = ['contact', 'dike or sill edge', 'pipe or cylinder', 'sphere'] as const;

/** Of a solution. `x`, `y` and `elevation` are its place, and `depth` is below the ground. NaN is not known. */
export const SOLUTION_KEYS = ['x', 'y', 'elevation', 'depth', 'error', 'index', 'strike', 'cluster'] as const;
export type Solutions = Readonly<Record<(typeof SOLUTION_KEYS)[number], Float64Array>>;
