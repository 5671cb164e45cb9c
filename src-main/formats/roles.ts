import type { ColumnRole } from '../api/imports';
import { componentNamed, gradientNamed } from './component-names';
import { wordsOf } from './words';

export { wordsOf };

const LONGITUDE = /^(?!.*cor)((gda|wgs|nad) ?\d* ?)?(lon|long|longitude|lng)(\b|wgs)/;
const LATITUDE = /^(?!.*cor)((gda|wgs|nad) ?\d* ?)?(lat|latitude)(\b|wgs)/;

/** For each role, patterns from the surest name to the least sure. They see a name's words, without its unit. */
const NAMES: Readonly<Record<ColumnRole, readonly RegExp[]>> = {
  sd: [
    /^(sd|std|stdev|stddev|std dev|sigma|σ|errors?|err|unc|uncertainty|standard (deviation|error))$/,
    /\b(sd|std|stdev|stddev|sigma|error|err|uncertainty|unc)\b/,
  ],
  x: [
    /^(x|easting|east)$/,
    /^(?!v ).*\b(easting|east|x|xutm|utmx|utme|utm e|mga e|xcoord|rechtswert|este)\b/,
    /^(e|xwgs\d*.*)$/,
    LONGITUDE,
  ],
  y: [
    /^(y|northing|north)$/,
    /^(?!v ).*\b(northing|north|y|yutm|utmy|utmn|utm n|mga n|ycoord|hochwert|norte)\b/,
    /^(n|ywgs\d*.*)$/,
    LATITUDE,
  ],
  altimeter: [
    /\b(radar|radalt|rad alt|ralt|laser|lasalt|altimeter|clearance|agl|above ground|flying height)\b(?!.*\b(dem|dtm)\b)/,
  ],
  ground: [/\b(dem|dtm|srtm)\b|^(terrain|topo|topography)$|^(ground|terrain) (z|elev\w*|level|height|rl)\b/],
  z: [
    /^(z|elevation|elev|rl|upward|ahd|msl z)$/,
    /^(?!.*\b(g|gravity|grav|corr\w*|radar|rad|instrument|instr|meter|terrain|ground|dem)\b).*\b(z|elevation|elev|height|hgt|ht|altitude|alt|rl|zcoord|höhe|cota)\b/,
    /^(h|zwgs\d*.*|topo\w*)$/,
  ],
  value: [
    /^(gz|g z|observed|obs|dobs|anomaly|value|data|reading|residual)$/,
    /\b(residual|iso|isostatic)\b/,
    /\b(cba|complete bouguer|ba tc)\b/,
    /^(?!.*\bcor).*\b(bouguer|ba|sba|b\d+s)\b/,
    /^(?!.*\bcor).*\b(gz|g z|anomaly|anom|disturbance|faa|free air|fa\d+s)\b/,
    /^(?!.*\b(normal|ref|meter)\b).*\b(gravity|grav|g|dg|mgal|value)\b/,
    /\b(tmi|mag lev)\b/,
  ],
  line: [/^(line|flight line|fltline|profile|traverse|hole|borehole)( (id|no|name|number))?$/],
  station: [/^(ga )?(station|stn|site|point)( (id|no|name|number))?$/],
  base: [/\b(diurnal|basemag|base mag\w*|mag base|base station|base nt)\b(?!.*\b(cor\w*|removed))|^base$/],
};

/** Gravity is taken before magnetics or gradients, and of these the vertical one. */
function doubtOfReading(name: string, words: string): number {
  const { length } = NAMES.value;
  const gradient = gradientNamed(name);
  if (gradient) return gradient.component === 'gzz' ? length - 1 : length + 1;
  if (doubtOf('base', name) < Infinity || /^[id]grf\b/.test(words)) return Infinity;
  const rank = NAMES.value.findIndex((pattern) => pattern.test(words));
  if (rank >= 0) return rank;
  const named = componentNamed(name)?.component;
  return named === 'tmi' ? length : named && named !== 'gz' ? length + 1 : Infinity;
}

/** How surely a column's name gives it a role: 0 is surest, and Infinity is not at all. */
export function doubtOf(role: ColumnRole, name: string): number {
  const words = wordsOf(name);
  if (role !== 'sd' && NAMES.sd[1].test(words)) return Infinity;
  // The error of a position is not that of a reading.
  if (role === 'sd' && /\b(x|y|z|elev\w*|height|gps|position)\b/.test(words) && !/\bg z\b/.test(words)) return Infinity;
  if ((role === 'altimeter' || role === 'ground') && /\bcor\w*|\b(effect|mgal|tc)\b/.test(words)) return Infinity;
  if ((role === 'x' || role === 'y') && /^g [xy]$/.test(words)) return Infinity;
  if (role === 'value') return doubtOfReading(name, words);
  if (role === 'base' && /\b(tmi|total field)\b|^mag\w* diurnal/.test(words)) return Infinity;
  // Degrees serve only where there is no projected position.
  const handicap = (role === 'x' || role === 'y') && isGeographic(name) ? 10 : 0;
  const rank = NAMES[role].findIndex((pattern) => pattern.test(words));
  return rank < 0 ? Infinity : rank + handicap;
}

export function roleOfName(name: string): ColumnRole | undefined {
  return (Object.keys(NAMES) as ColumnRole[]).find((role) => doubtOf(role, name) < Infinity);
}

export const isGeographic = (name: string) =>
  LONGITUDE.test(wordsOf(name)) || LATITUDE.test(wordsOf(name)) || /[([_ ](deg\w*|°)[)\]]?$/i.test(name);

/** Whether the name of a grid, or of its values, says that it is the ground. */
export const namesTerrain = (name: string) =>
  /\b(dem|dtm|dsm|srtm|lidar|topo\w*|terrain|elev\w*|bedrock|height|bathymetry)\b/.test(wordsOf(name));
