// Every format that is read. To add one, export a `Format` from a file of its own and list it here.
import { Candidate, type Format, type Holding } from './format';
import { SCINTREX_CG5 } from './gravimeters/scintrex-cg5';
import { SCINTREX_CG6 } from './gravimeters/scintrex-cg6';
import { ER_MAPPER } from './grids/er-mapper';
import { ESRI_ASCII } from './grids/esri-ascii';
import { GEOSOFT_GRID } from './grids/geosoft';
import { GEOTIFF } from './grids/geotiff';
import { GXF } from './grids/gxf';
import { NETCDF_4 } from './grids/netcdf-4';
import { NETCDF_CLASSIC } from './grids/netcdf-classic';
import { GRID_SIDECARS } from './grids/sidecars';
import { SURFER_6, SURFER_7, SURFER_TEXT } from './grids/surfer';
import { LAS } from './holes/las';
import { PICTURE } from './layers/picture';
import { KML_OR_GEOJSON, SHAPEFILE } from './layers/shapes';
import { GEM } from './magnetometers/gem';
import { GEOMETRICS_STN } from './magnetometers/geometrics-stn';
import { MAGARROW } from './magnetometers/magarrow';
import { MAGMAP } from './magnetometers/magmap';
import { SENSYS } from './magnetometers/sensys';
import { UBC_MESH } from './meshes/ubc-mesh';
import { UBC_MODEL } from './meshes/ubc-model';
import { hasExtension } from './source';
import { DXF } from './surfaces/dxf';
import { GEOH5 } from './surfaces/geoh5';
import { OBJ } from './surfaces/obj';
import { OMF } from './surfaces/omf';
import { DELIMITED } from './tables/delimited';
import { ASEG_GDF2 } from './tables/gdf2';
import { GEOSOFT_XYZ } from './tables/geosoft-xyz';
import { UBC_OBSERVATIONS } from './tables/ubc-observations';
import { XLSX } from './tables/xlsx';

type AnyFormat<Holds extends Holding = Holding> = { [One in Holds]: Format<One> }[Holds];

/** The first that recognizes a file reads it, so signatures come before guesses, and delimited text last. */
export const FORMATS: readonly AnyFormat[] = [
  PICTURE,
  SHAPEFILE,
  KML_OR_GEOJSON,
  OMF,
  GEOH5,
  DXF,
  OBJ,
  LAS,
  XLSX,
  GEOTIFF,
  NETCDF_CLASSIC,
  NETCDF_4,
  SURFER_6,
  SURFER_7,
  GEOSOFT_GRID,
  SURFER_TEXT,
  ESRI_ASCII,
  ER_MAPPER,
  GXF,
  ASEG_GDF2,
  SCINTREX_CG5,
  SCINTREX_CG6,
  GEM,
  GEOMETRICS_STN,
  MAGMAP,
  MAGARROW,
  SENSYS,
  GEOSOFT_XYZ,
  UBC_OBSERVATIONS,
  UBC_MESH,
  UBC_MODEL,
  DELIMITED,
];

/** The format of a file, among those that hold what is wanted. */
export const formatOf = <Holds extends Holding>(file: Candidate, ...wanted: Holds[]) =>
  FORMATS.find((format) => wanted.includes(format.holds as Holds) && format.recognize(file)) as
    AnyFormat<Holds> | undefined;

export const companionsOf = ({ holds, companions = [] }: AnyFormat) => [
  ...(holds === 'grid' ? GRID_SIDECARS : ['prj']),
  ...companions,
];

/** Whether a file only describes or documents another, and so holds no data of its own. */
export const isSidecar = (name: string) => hasExtension(name, [...FORMATS.flatMap(companionsOf), 'pdf']);
