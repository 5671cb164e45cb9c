import { readFileSync } from 'node:fs';
import { InputError } from '../../native-workers/input-error';
import type { PositionUnit } from '../api/imports';
import { builtFile } from './installation';

export interface Crs {
  /** Such as "EPSG:28354 GDA94 / MGA zone 54". It finds the system again. */
  readonly label: string;
  /** For proj4. A projection's is always in metres. */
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

/** By EPSG code, or by a name that only one system has. */
export function findCrs(query: string): Crs {
  const found = matches(query);
  const exact = found.filter((entry) => termsOf(entry[1]).length === termsOf(query).length);
  // A geographic system is listed again with heights, under the same name.
  const [entry] = found.length === 1 ? found : exact.every((twin) => twin[2] === exact[0][2]) ? exact : [];
  if (!entry) {
    const cure =
      found.length > 0
        ? `It could be ${found.slice(0, 3).map(labelOf).join(', or ')}. Give the code.`
        : 'Give an EPSG code, such as EPSG:28354.';
    throw new InputError(`"${query}" does not name one coordinate system. ${cure}`);
  }
  const stated = entry[2].includes('+proj=longlat')
    ? 'deg'
    : (/\+units=(m|km|ft|us-ft)\b/.exec(entry[2])?.[1] as PositionUnit | undefined);
  if (!stated)
    throw new InputError(
      `${labelOf(entry)} is in a unit that Plumbline does not read. Convert the positions to metres or feet.`,
    );
  return {
    label: labelOf(entry),
    unit: stated,
    definition: entry[2]
      .replace(/\+units=\S+/, '+units=m')
      .replace(/ \+(type=crs|axis=\w+)/g, (term) => (term.includes('axis') ? term : '')),
  };
}

export function utmZoneAt(longitude: number, latitude: number): Crs {
  return findCrs(`EPSG:${(latitude < 0 ? 32701 : 32601) + (Math.floor((longitude + 540) / 6) % 60)}`);
}
