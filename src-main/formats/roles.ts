import type { ColumnRole } from '../api/imports';

/** For each role, patterns from the surest name to the least sure. They see a name's words, without its unit. */
const NAMES: Readonly<Record<ColumnRole, readonly RegExp[]>> = {
  sd: [
    /^(sd|std|stdev|stddev|std dev|sigma|σ|errors?|err|unc|uncertainty|standard (deviation|error))$/,
    /\b(sd|std|stdev|stddev|sigma|error|err|uncertainty|unc)\b/,
  ],
  x: [
    /^(x|easting|east)$/,
    /\b(easting|east|x|xutm|utmx|utme|utm e|mga e|xcoord|rechtswert|este)\b/,
    /^(e|xwgs\d*.*)$/,
  ],
  y: [
    /^(y|northing|north)$/,
    /\b(northing|north|y|yutm|utmy|utmn|utm n|mga n|ycoord|hochwert|norte)\b/,
    /^(n|ywgs\d*.*)$/,
  ],
  z: [
    /^(z|elevation|elev|rl|upward)$/,
    /^(?!.*\b(g|gravity|grav|corr\w*|radar|instrument|terrain|ground|dem)\b).*\b(z|elevation|elev|height|altitude|alt|rl|zcoord|höhe|cota)\b/,
    /^(h|zwgs\d*.*|topo\w*)$/,
  ],
  value: [
    /^(gz|g z|observed|obs|dobs|anomaly|value|data|reading|residual)$/,
    /\b(residual|iso|isostatic)\b/,
    /\b(cba|complete bouguer)\b/,
    /^(?!.*\bcorr).*\b(bouguer|ba|sba)\b/,
    /\b(gz|g z|anomaly|anom|disturbance|faa|free air)\b/,
    /\b(gravity|grav|g|dg|mgal|value)\b/,
  ],
};

/** Lower-case words, with anything in brackets left out. */
export function wordsOf(name: string): string {
  const bare = name.replace(/[([].*?[)\]]/g, ' ').replace(/([a-z])([A-Z])/g, '$1 $2');
  return bare
    .toLowerCase()
    .replace(/[^\p{L}\d]+/gu, ' ')
    .replace(/ (m|ft|metres|meters|feet|km|mgal|ugal)\s*$/, '')
    .replace(/^([xyz]) wgs/, '$1wgs')
    .trim();
}

/** How surely a column's name gives it a role: 0 is surest, and Infinity is not at all. */
export function doubtOf(role: ColumnRole, name: string): number {
  const words = wordsOf(name);
  if (role !== 'sd' && NAMES.sd[1].test(words)) return Infinity;
  // The error of a position is not that of a reading.
  if (role === 'sd' && /\b(x|y|z|elev\w*|height|gps|position)\b/.test(words) && !/\bg z\b/.test(words)) return Infinity;
  if ((role === 'x' || role === 'y') && /^g [xy]$/.test(words)) return Infinity;
  const rank = NAMES[role].findIndex((pattern) => pattern.test(words));
  return rank < 0 ? Infinity : rank;
}

export function roleOfName(name: string): ColumnRole | undefined {
  return (Object.keys(NAMES) as ColumnRole[]).find((role) => doubtOf(role, name) < Infinity);
}

export const isGeographic = (name: string) => /^(lon|long|longitude|lat|latitude)\b|^(lon|lat)wgs/.test(wordsOf(name));

/** Readings that are not vertical gravity. */
export const isOtherField = (name: string) =>
  /\b(tmi|nt|mag|magnetic|g[xy]|g[xyz]{2}|guv|gdd|eotvos|eötvös)\b/.test(name.toLowerCase().replaceAll('_', ' '));
