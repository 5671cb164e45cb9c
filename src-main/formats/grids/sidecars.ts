// Files beside a grid that describe it: a .prj, GDAL's and Esri's .aux.xml, and Geosoft's .xml.
import { baseName, sidecarNames } from '../archive';
import { readPrj, type StatedSystem } from '../crs/prj';
import type { SourceFile } from '../source';
import { decodeText } from '../text/decode';
import { parseNumber } from '../text/numbers';
import type { GridFile } from './grid-file';
import { channelOf, unpackValues } from './values';

type Description = StatedSystem & Pick<GridFile, 'channel' | 'unit'> & { readonly noData?: number };

/** From the most trusted. */
export const GRID_SIDECARS = ['prj', 'aux.xml', 'xml'];

async function readXml(text: string): Promise<Description | undefined> {
  const { DOMParser, onErrorStopParsing } = await import('@xmldom/xmldom');
  const root = new DOMParser({ onError: onErrorStopParsing }).parseFromString(text, 'text/xml');
  type Holder = Pick<typeof root, 'getElementsByTagName'> | null | undefined;
  const first = (holder: Holder, tag: string) => holder?.getElementsByTagName(tag).item(0);
  const textOf = (holder: Holder, tag: string) => first(holder, tag)?.textContent?.trim() || undefined;

  if (first(root, 'PAMDataset')) {
    const band = first(root, 'PAMRasterBand');
    return {
      ...readPrj(textOf(root, 'SRS') ?? textOf(root, 'WKT') ?? ''),
      ...channelOf(textOf(band, 'Description'), textOf(band, 'UnitType')),
      noData: parseNumber(textOf(band, 'NoDataValue') ?? ''),
    };
  }
  // Geosoft keeps the systems of a grid's source grids too, under its lineage.
  const places = Array.from(root.getElementsByTagName('georeference'));
  const projection = first(
    places.find(({ parentNode }) => parentNode?.parentNode?.nodeName === 'geosoft') ?? places[0],
    'projection',
  );
  const [type, name, code] = ['type', 'name', 'wellknown_epsg'].map((key) => projection?.getAttribute(key) ?? '');
  if (!projection || /^unknown$/i.test(type)) return undefined;
  const crs = /^[1-9]\d*$/.test(code) ? `EPSG:${code}` : name.replaceAll('*', '') || undefined;
  if (/^geographic$/i.test(type)) return { crs, isGeographic: true };
  const scale = Number(first(projection, 'units')?.getAttribute('unit_scale'));
  return { crs, metresPerUnit: scale > 0 ? scale : undefined };
}

async function describe(sidecar: SourceFile, warnings: string[]): Promise<Description | undefined> {
  try {
    const text = decodeText(sidecar).text.trim();
    if (text.startsWith('<')) return await readXml(text);
    const system = readPrj(text);
    if (system || !text) return system;
  } catch {
    // The grid itself is whole, and its system can still be given by hand.
  }
  warnings.push(`${sidecar.name} is damaged, or describes no coordinate system, so it was left out.`);
  return undefined;
}

/** A grid with what the files beside it add. Its own EPSG code wins, and theirs wins over a mere name. */
export async function withSidecars({ name, companions = [] }: SourceFile, file: GridFile): Promise<GridFile> {
  const warnings = [...file.warnings];
  const descriptions: Description[] = [];
  for (const wanted of sidecarNames(name, GRID_SIDECARS)) {
    const sidecar = companions.find((one) => baseName(one.name).toLowerCase() === wanted.toLowerCase());
    descriptions.push((sidecar && (await describe(sidecar, warnings))) ?? {});
  }
  const stated = <Key extends keyof Description>(key: Key) => descriptions.map((one) => one[key]).find(Boolean);
  const system = /^(EPSG:|\+)/.test(file.crs ?? '')
    ? undefined
    : descriptions.find((one) => one.crs ?? one.metresPerUnit);
  const blanks = descriptions.flatMap(({ noData = NaN }) =>
    Number.isNaN(noData) ? [] : [noData, Math.fround(noData)],
  );
  if (blanks.length > 0) unpackValues(file.grid.values, blanks);
  return {
    ...file,
    ...(system && {
      crs: system.crs ?? file.crs,
      isGeographic: file.isGeographic ?? system.isGeographic,
      metresPerUnit:
        file.isGeographic || system.isGeographic ? undefined : (file.metresPerUnit ?? system.metresPerUnit),
    }),
    ...(!file.channel && { channel: stated('channel'), unit: stated('unit') }),
    metresPerHeight: file.metresPerHeight ?? stated('metresPerHeight'),
    warnings,
  };
}
