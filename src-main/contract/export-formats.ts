/** What can be exported. Residuals are observed minus predicted data. `units` is the geological model. */
export const EXPORT_ITEMS = ['model', 'data', 'residuals', 'bodies', 'units'] as const;
/** Those that only a run for basement has. */
export const BASEMENT_ITEMS = ['basement', 'contours', 'wells'] as const;
export const ALL_EXPORT_ITEMS = [...EXPORT_ITEMS, ...BASEMENT_ITEMS] as const;
export type ExportItem = (typeof ALL_EXPORT_ITEMS)[number];

/** The form in which it is written. */
export type ExportForm = 'blocks' | 'surfaces' | 'grid' | 'table' | 'lines' | 'run';

interface ExportFormat {
  readonly label: string;
  /** The form in which it holds each content. The first is the default. */
  readonly holds: Partial<Record<ExportItem, ExportForm>>;
}

const BLOCKS = { model: 'blocks', units: 'blocks' } as const;
const SURFACES = { model: 'surfaces', bodies: 'surfaces', units: 'surfaces' } as const;
const GRIDS = { model: 'grid', data: 'grid', residuals: 'grid' } as const;
const READINGS = { data: 'table', residuals: 'table' } as const;
const TABLES = { ...READINGS, bodies: 'table' } as const;

/** By extension. */
export const EXPORT_FORMATS = {
  den: { label: 'UBC-GIF model and mesh', holds: { model: 'blocks' } },
  sus: { label: 'UBC-GIF susceptibility and mesh', holds: { model: 'blocks' } },
  mod: { label: 'UBC-GIF model of any property, and mesh', holds: BLOCKS },
  csv: { label: 'Comma-separated text', holds: { ...BLOCKS, ...TABLES } },
  vtr: { label: 'VTK rectilinear grid', holds: BLOCKS },
  omf: { label: 'Open Mining Format 1', holds: BLOCKS },
  geoh5: { label: 'geoh5 workspace', holds: BLOCKS },
  nc: { label: 'netCDF', holds: BLOCKS },
  dxf: { label: 'AutoCAD DXF', holds: SURFACES },
  obj: { label: 'Wavefront OBJ', holds: SURFACES },
  glb: { label: 'Binary glTF', holds: SURFACES },
  tif: { label: 'GeoTIFF', holds: GRIDS },
  grd: { label: 'Surfer grid', holds: GRIDS },
  asc: { label: 'ESRI ASCII grid', holds: GRIDS },
  xlsx: { label: 'Excel workbook', holds: TABLES },
  geojson: { label: 'GeoJSON', holds: TABLES },
  kml: { label: 'Google Earth KML', holds: TABLES },
  shp: { label: 'Shapefile', holds: TABLES },
  obs: { label: 'UBC-GIF observations', holds: READINGS },
  zip: { label: 'Model, predictions, settings and summary', holds: { model: 'run' } },
} as const satisfies Record<string, ExportFormat>;

export type Extension = keyof typeof EXPORT_FORMATS;
export const EXTENSIONS = Object.keys(EXPORT_FORMATS) as Extension[];

/** The block models that can hold several properties. */
export const HOLD_SEVERAL: readonly Extension[] = ['csv', 'vtr', 'omf', 'geoh5', 'nc'];

/** The UBC-GIF extensions that imply a unit. */
export const UNITS_HELD: Readonly<Partial<Record<Extension, string>>> = { den: 'g/cm³', sus: 'SI' };

/**
 * OMF 1 does not say in which order a volume's cells come, and its readers differ in the axis that they take as
 * fastest.
 */
export const OMF_READERS = {
  'omf-rust': { label: 'omf-rust, and programs built on it', fastest: 'east' },
  'omf-python': { label: 'omf-python 2', fastest: 'east' },
  'geoscience-analyst': { label: 'Geoscience ANALYST, by mira-omf', fastest: 'up' },
  discretize: { label: 'discretize and SimPEG', fastest: 'up' },
  omfvista: { label: 'omfvista and PyVista', fastest: 'up' },
} as const;

export type OmfReader = keyof typeof OMF_READERS;
export const OMF_READER_NAMES = Object.keys(OMF_READERS) as OmfReader[];

const MAP_ITEMS = { contours: 'lines', wells: 'table' } as const;

const HOLD_BASEMENT: Readonly<Partial<Record<Extension, ExportFormat['holds']>>> = {
  tif: { basement: 'grid' },
  grd: { basement: 'grid' },
  asc: { basement: 'grid' },
  csv: { basement: 'table', wells: 'table' },
  dxf: { basement: 'surfaces', contours: 'lines' },
  obj: { basement: 'surfaces' },
  glb: { basement: 'surfaces' },
  shp: MAP_ITEMS,
  geojson: MAP_ITEMS,
  kml: { wells: 'table' },
  xlsx: { wells: 'table' },
};

/** What a format can hold of a run. The first is the default. */
export const itemsIn = (extension: Extension, isBasement: boolean, hasUnits = false) =>
  (
    Object.keys({ ...(isBasement && HOLD_BASEMENT[extension]), ...EXPORT_FORMATS[extension].holds }) as ExportItem[]
  ).filter((item) => hasUnits || item !== 'units');

export const formOf = (extension: Extension, subject: ExportItem): ExportForm | undefined =>
  (EXPORT_FORMATS[extension] as ExportFormat).holds[subject] ?? HOLD_BASEMENT[extension]?.[subject];

export interface Download {
  readonly name: string;
  readonly bytes: Uint8Array;
  /** The automatic choices that were made. */
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
}
