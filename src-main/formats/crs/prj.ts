// What a .prj file, or well-known text inside another file, says of positions and heights.
import { DEGREE } from '#engine/base/angles';
import type { GridFile } from '../grids/grid-file';
import { TO_METRES } from '../units';
import { lettersOf, projectionTerms, projString, type Parameters, type ProjTerms } from './proj-terms';
import { childOf, findNode, parseWkt, type WktNode } from './wkt';

export type StatedSystem = Pick<GridFile, 'crs' | 'isGeographic' | 'metresPerUnit' | 'metresPerHeight'>;

const PARIS_IN_GRADS = 2.5969213;
const WEB_MERCATOR = 'EPSG:3857';

const PARAMETERS: readonly (readonly [RegExp, keyof Parameters])[] = [
  [/^(falseeasting|eastingat)/, 'x_0'],
  [/^(falsenorthing|northingat)/, 'y_0'],
  [/^(standardparallel1|latitudeof(1st)?standardparallel)$/, 'lat_1'],
  [/^(standardparallel2|latitudeof2ndstandardparallel)$/, 'lat_2'],
  [/^latitudeof\w*(origin|cent(er|re))$/, 'lat_0'],
  [/^(centralmeridian|longitudeof\w*(origin|cent(er|re)))$/, 'lon_0'],
  [/^scalefactor/, 'k'],
  [/^azimuth/, 'alpha'],
  [/^(rectifiedgridangle|anglefromrectified|xyplanerotation)/, 'gamma'],
];

/** In metres or radians. Version 2 may give it with each axis. */
const unitOf = (node?: WktNode) =>
  (childOf(node, /UNIT$/) ?? childOf(childOf(node, /^AXIS$/), /UNIT$/))?.numbers[0] || undefined;

function codeOf(node?: WktNode): string | undefined {
  const { words = [], numbers = [] } = childOf(node, /^(AUTHORITY|ID)$/) ?? {};
  const code = numbers[0] ?? words[1];
  return /^(EPSG|ESRI)$/i.test(words[0]) && code ? `EPSG:${code}` : undefined;
}

function datumTerms(geographic?: WktNode): ProjTerms {
  const datum = childOf(geographic, /^(DATUM|GEODETICDATUM|TRF|ENSEMBLE)$/);
  const ellipsoid = childOf(datum, /^(SPHEROID|ELLIPSOID)$/);
  const [a, rf] = ellipsoid?.numbers ?? [];
  const meridian = childOf(geographic, /^PRIMEM/);
  const [longitude = 0] = meridian?.numbers ?? [];
  // Version 1 is written in degrees by some programs, and in the system's own unit by others.
  const unit = unitOf(meridian) ?? (Math.abs(longitude - PARIS_IN_GRADS) < 1e-4 ? 0.9 * DEGREE : DEGREE);
  const names = [codeOf(geographic), datum?.words[0], geographic?.words[0]];
  return {
    datum: names.flatMap((name) => name?.replaceAll(',', '') || []).join() || undefined,
    a: a && a * (unitOf(ellipsoid) ?? 1),
    ...(rf ? { rf } : { b: a }),
    pm: (longitude * unit) / DEGREE || undefined,
    towgs84: childOf(datum, /^TOWGS84$/)?.numbers.join(),
  };
}

/** Nothing if it has a method or a parameter that is not known, since that could move it. */
function projectionOf(system: WktNode, geographic?: WktNode): ProjTerms | undefined {
  const holder = childOf(system, /^CONVERSION$/) ?? system;
  const parameters: Parameters = {};
  for (const node of holder.children.filter(({ keyword }) => keyword === 'PARAMETER')) {
    const key = PARAMETERS.find(([pattern]) => pattern.test(lettersOf(node.words[0] ?? '')))?.[1];
    const [value] = node.numbers;
    if (value === undefined || (!key && value !== 0)) return undefined;
    if (key === 'x_0' || key === 'y_0') parameters[key] = value * (unitOf(node) ?? unitOf(system) ?? 1);
    else if (key === 'k') parameters[key] = value;
    else if (key)
      parameters[key] = Number(((value * (unitOf(node) ?? unitOf(geographic) ?? DEGREE)) / DEGREE).toFixed(9));
  }
  return projectionTerms(childOf(holder, /^(PROJECTION|METHOD)$/)?.words[0] ?? '', parameters);
}

function readWkt(nodes: readonly WktNode[]): StatedSystem | undefined {
  const system = findNode(nodes, /^(PROJCS|PROJ(ECTED)?CRS|GEOGCS|GEO[GD]\w*CRS|LOCAL_CS|ENG\w*CRS)$/);
  if (!system) return undefined;
  const vertical = findNode(nodes, /^VERT(_?CS|(ICAL)?CRS)$/);
  const heights = vertical && { metresPerHeight: unitOf(vertical) };
  if (/^(LOCAL|ENG)/.test(system.keyword)) return { metresPerUnit: unitOf(system), ...heights };
  const names = { init: codeOf(system), title: system.words[0] };
  if (system.keyword.startsWith('GEO'))
    return { crs: projString({ proj: 'longlat', ...datumTerms(system), ...names }), isGeographic: true, ...heights };

  const geographic = childOf(system, /^(GEOGCS|BASEGEO[GD]CRS)$/);
  const metresPerUnit = unitOf(system) ?? 1;
  const terms = { ...projectionOf(system, geographic), ...datumTerms(geographic), to_meter: metresPerUnit, ...names };
  // It uses a sphere's formulae on an ellipsoid's latitudes, which its text seldom says.
  const isWebMercator = /(web|pseudo|google(maps)?(global)?)mercator/.test(lettersOf(names.title ?? ''));
  return { crs: isWebMercator ? WEB_MERCATOR : projString(terms), metresPerUnit, ...heights };
}

/** ArcInfo's older form, of keywords and values. Its feet are US survey feet. */
function readArcInfo(text: string): StatedSystem | undefined {
  const value = (keyword: string) => new RegExp(`^[ \\t]*${keyword}[ \\t]+(\\S+)`, 'im').exec(text)?.[1].toUpperCase();
  const [projection, zone, datum] = [value('Projection'), Number(value('Zone')), value('Datum')];
  if (!projection) return undefined;
  const sizes: Record<string, number | undefined> = { METERS: 1, FEET: TO_METRES['us-ft'] };
  const [metresPerUnit, metresPerHeight] = ['Units', 'Zunits'].map((keyword) => sizes[value(keyword) ?? '']);
  if (projection === 'GEOGRAPHIC')
    return { crs: datum && projString({ proj: 'longlat', datum }), isGeographic: true, metresPerHeight };
  const [x_0, y_0] = ['Xshift', 'Yshift'].map((keyword) => Number(value(keyword) ?? 0));
  const south = zone < 0 || y_0 === 1e7 || undefined;
  const isUtm = projection === 'UTM' && datum && zone && x_0 === 0 && (y_0 === 0 || y_0 === 1e7);
  const crs = isUtm
    ? projString({ proj: 'utm', zone: Math.abs(zone), south, datum, to_meter: metresPerUnit })
    : [datum, projection, zone].filter(Boolean).join(' ');
  return { crs, metresPerUnit, metresPerHeight };
}

/** Nothing if the text describes no coordinate system. A local system has a unit and no `crs`. */
export const readPrj = (text: string): StatedSystem | undefined => readWkt(parseWkt(text)) ?? readArcInfo(text);
