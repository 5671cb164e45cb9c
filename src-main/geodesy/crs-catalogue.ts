import { readFileSync } from 'node:fs';
import { InputError } from '#engine/base/input-error';
import type { PositionUnit } from '#main/contract/imports';
import { readPrj } from '#main/formats/crs/prj';
import { projString, projTerms, unitOf, type ProjTerms } from '#main/formats/crs/proj-terms';
import { quoted } from '#main/formats/source';
import { builtFile } from '#main/runtime/installation';
import { datumOfSystem, type Datum } from './datums';
import { datumTerms, describedDatum, isSameProjection, knownDatums, projectionOnly } from './described-crs';

export interface Crs {
  /** Such as "EPSG:28354 GDA94 / MGA zone 54", or a PROJ string if it has no code. It finds the system again. */
  readonly label: string;
  readonly code?: number;
  /** For proj4, with an ellipsoid but no datum shift. A projection's is always in metres. */
  readonly definition: string;
  /** The unit in which the system itself is given. */
  readonly unit: PositionUnit;
}

type Entry = readonly [code: number, name: string, definition: string];

let entries: readonly Entry[] | undefined;
const catalogue = () => (entries ??= JSON.parse(readFileSync(builtFile('node', 'epsg.json'), 'utf8')) as Entry[]);
const labelOf = ([code, name]: Entry) => `EPSG:${code} ${name}`;
const termsOf = (text: string): string[] =>
  text
    .toLowerCase()
    .match(/[a-z]+|\d+/g)
    ?.filter((term) => term !== 'zone') ?? [];

/** Systems whose code and name hold every term of the query, the shortest names first. */
function matches(query: string): Entry[] {
  const code = /^\s*(?:epsg[\s:]*(\d+)\b|(\d+)\s*$)/i.exec(query);
  if (code) return catalogue().filter((entry) => entry[0] === Number(code[1] ?? code[2]));
  const terms = termsOf(query);
  const found = catalogue().filter((entry) =>
    terms.every((term) => entry[1].toLowerCase().includes(term) && termsOf(entry[1]).includes(term)),
  );
  return terms.length === 0 ? [] : found.sort((a, b) => a[1].length - b[1].length || a[0] - b[0]);
}

export const searchCrs = (query: string) => matches(query).slice(0, 40).map(labelOf);

function entryNamed(query: string): Entry | undefined {
  const found = matches(query);
  const exact = found.filter((entry) => termsOf(entry[1]).length === termsOf(query).length);
  // A geographic system is listed again with heights, under the same name.
  return (found.length === 1 ? found : exact.every((duplicate) => duplicate[2] === exact[0][2]) ? exact : []).at(0);
}

/** What the catalogue's definitions leave out: the authalic sphere of one system, and the axes of two. */
const OMITTED: Readonly<Record<number, string>> = { 9311: ' +R=6370997.24', 8044: ' +axis=swu', 8045: ' +axis=swu' };
const ELLIPSOIDS: Readonly<Record<string, string>> = { WGS84: 'WGS84', NAD83: 'GRS80', NAD27: 'clrk66' };

function readableUnit(name: string, terms: ProjTerms): PositionUnit {
  const unit = unitOf(terms);
  if (unit) return unit;
  throw new InputError(`${name} is in a unit that Plumbline does not read. Convert the positions to metres or feet.`);
}

function listedCrs(entry: Entry): Crs {
  const unit = readableUnit(labelOf(entry), projTerms(entry[2]));
  const definition = entry[2]
    .replace(/\+units=\S+/, '+units=m')
    .replace(/\+datum=(\w+)/, (_, datum: string) => `+ellps=${ELLIPSOIDS[datum]}`)
    .replace(/ \+(type|towgs84|nadgrids)=("[^"]*"|\S+)/g, '');
  return { label: labelOf(entry), code: entry[0], unit, definition: definition + (OMITTED[entry[0]] ?? '') };
}

/** The system on its datum with the same projection and unit. Its name counts only where several have them. */
function entryLike(terms: ProjTerms, unit: PositionUnit, { systems }: Datum): Entry | undefined {
  const onDatum = new Set(systems);
  const title = termsOf(String(terms.title));
  const likeness = ([, name]: Entry) => termsOf(name).filter((term) => title.includes(term)).length;
  const isLike = (other: ProjTerms) => unitOf(other) === unit && isSameProjection(terms, other);
  return catalogue()
    .filter(([code, , definition]) => onDatum.has(code) && isLike(projTerms(definition)))
    .sort((a, b) => likeness(b) - likeness(a) || systems.indexOf(a[0]) - systems.indexOf(b[0]))
    .at(0);
}

/** For a projection whose parameters were not understood. Esri writes a system's name with its datum's in front. */
function entryTitled(terms: ProjTerms): Entry | undefined {
  const systems = new Set(knownDatums(terms).at(0)?.systems);
  const title = termsOf(String(terms.title)).join(' ');
  const isTitled = ([code, name]: Entry) =>
    systems.has(code) &&
    name.includes(' / ') &&
    ` ${title}`.endsWith(` ${termsOf(name.split(' / ').at(-1)!).join(' ')}`);
  return entryNamed(title) ?? catalogue().find(isTitled);
}

function describedCrs(terms: ProjTerms): Crs {
  const name = quoted(String(terms.title ?? projString(terms)));
  const unit = readableUnit(name, terms);
  const isInUnit = (entry?: Entry) => entry && unitOf(projTerms(entry[2])) === unit;
  const coded = matches(String(terms.init ?? '')).find(isInUnit);
  const like = () =>
    terms.proj ? knownDatums(terms).map((datum) => entryLike(terms, unit, datum)) : [entryTitled(terms)];
  const entry = coded ?? like().find(isInUnit);
  if (entry) return listedCrs(entry);

  const { a, flattening } = describedDatum(terms);
  if (!terms.proj)
    throw new InputError(`The projection of ${name} is not one that Plumbline knows. Give an EPSG code.`);
  if (!(a > 0 && flattening >= 0 && flattening < 1))
    throw new InputError(`${name} has no known datum or ellipsoid. Give one, as in +datum=NAD27, or an EPSG code.`);
  const projection = projectionOnly(terms);
  return {
    label: projString({
      ...projection,
      units: unit === 'deg' || unit === 'm' ? undefined : unit,
      ...datumTerms(terms),
    }),
    unit,
    definition: projString({ ...projection, a, b: a * (1 - flattening) }),
  };
}

/** By EPSG code, by a name that only one system has, or as a PROJ string or well-known text. */
export function findCrs(query: string): Crs {
  const text = readPrj(query)?.crs ?? query.trim();
  if (text.startsWith('+')) return describedCrs(projTerms(text));
  const entry = entryNamed(text);
  if (entry) return listedCrs(entry);
  const found = matches(text);
  const remedy =
    found.length > 0
      ? `It could be ${found.slice(0, 3).map(labelOf).join(', or ')}. Give the code.`
      : 'Give an EPSG code, such as EPSG:28354.';
  throw new InputError(`"${text}" does not name one coordinate system. ${remedy}`);
}

export const wgs84 = () => findCrs('EPSG:4326');

export function datumOf({ code, label, definition }: Crs): Datum {
  return (code && datumOfSystem(code)) || describedDatum(projTerms(code ? definition : label));
}

/** Longitude from Greenwich and latitude, on a projection's datum. */
export const inDegrees = (crs: Crs): Crs =>
  crs.unit === 'deg' ? crs : { ...crs, unit: 'deg', definition: '+proj=longlat' };

export function utmZoneAt(longitude: number, latitude: number): Crs {
  return findCrs(`EPSG:${(latitude < 0 ? 32701 : 32601) + (Math.floor((longitude + 540) / 6) % 60)}`);
}
