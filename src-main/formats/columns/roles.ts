// A column's role by its name alone. columns.ts weighs its values too.
import type { ColumnRole } from '#main/contract/imports';
import { termsOf, wordsOf } from '../text/words';
import { readingRank, namesError } from './reading-names';

const FRAME = String.raw`((geogr\w*|gda|agd|wgs|nad|etrs|gps|dgps|gnss|dec|decimal|dd|d|geodetic|station|stn|site|heli|sensor|bird|\d+) )*`;
/** A map grid, as in NZTM_E and N_LV95. */
const GRID = String.raw`(\w*tm|nzmg|bng|osgb|gk|lv|ch|sweref|etrs|wgs|gda|nad|local|mine|map)( \d+)*`;
const LONGITUDE = new RegExp(String.raw`^${FRAME}(lon|long|longitude|lng)\b`);
const LATITUDE = new RegExp(String.raw`^${FRAME}(lat|latitude)\b`);

/** A column that describes another, such as its unit or accuracy. */
const ABOUT =
  /\b(units?|uom|acc|accuracy|precision|diff|type|code|meth|method|source|flag|quality|datum|rms|[hvp]dop|ref|offset)\b/;
/** An axis of a sensor or of a motion. X_mag, with the axis first, is where the magnetometer was. */
const SENSOR =
  /\b(compass|gyro\w*|accel\w*|flux\w*|tilt|vel\w*|speed|grad\w*|imu|cor|corr|correction)\b|^(v|b|g|d|delta|mag\w*( \d)?) ([xyz]|east|north)\b/;
const NOT_ELEVATION =
  /\b(g|gravity|grav|radar|rad|instrument|instr|inst|meter|antenna|tripod|terrain|ground|gnd|dem|dtm|water|ice)\b|^geoid\b/;

/** Metres above a height datum, which make a column an elevation whatever its name: mOD, moh, m s.l.m., m ü. NN. */
const ABOVE_DATUM = /[([ _]m\.? ?(a?od|ahd|a\.?(m\.?)?s\.?l|s\.?[ln]\.?m|[oö]\.?h|ü\.? ?(nh?n|m|a)|ngf|nap)\.?[)\]]?$/i;

/** For each role, patterns from the most specific name to the least. They see a name's terms, without its unit. */
const NAMES: Readonly<Record<Exclude<ColumnRole, 'value'>, readonly RegExp[]>> = {
  sd: [
    /^(sd|std|stdev|stddev|std dev|sigma|σ|errors?|err|unc|uncertainty|standard (deviation|error))$/,
    /\b(sd|std|stdev|stddev|sigma|error|err|uncertainty|unc)\b/,
  ],
  x: [
    /^(x|easting|east)$/,
    /\b(eastings?|east|x|(utm|mga|amg|grid) e|e (utm|mga|amg))\b/,
    new RegExp(`^(${GRID} )?(e|est)$|^e ${GRID}$`),
    LONGITUDE,
  ],
  y: [
    /^(y|northing|north)$/,
    /\b(northings?|north|y|(utm|mga|amg|grid) n|n (utm|mga|amg))\b/,
    new RegExp(`^(${GRID} )?n$|^n ${GRID}$`),
    LATITUDE,
  ],
  altimeter: [
    /^(?!.*\b(baro\w*|gps)\b).*\b(radar|rad alt|ralt|lalt|alt r|laser|las alt|altimeter|clearance|mtc|agl|above ground|flying height)\b(?!.*\b(dem|dtm)\b)/,
  ],
  ground: [
    /\b(dem|dtm|srtm|mdt)\b|^(terrain|topo|topography)$|^(ground|gnd|terrain) (z|elev\w*|level|height|hgt|ht|rl)\b/,
  ],
  z: [
    /^(z|elevation|elev|rl|upward|ahd|msl z)$/,
    /\b(z|elevation|elev|height|hgt|ht|altitude|alt|galt|rl)\b/,
    /^(h|topo\w*|(reduced |station )?level|niveau|nivel)$|^(h )?(navd|ngvd|ahd|aod|odn|msl|amsl|asl|masl|ortho\w*|ell|ellip\w*)( \d+| h)?$|^(gps|gnss) h$|^h (gps|gnss)$/,
    /^(balt|baro|barom)\b/,
  ],
  line: [/^(line|flight line|flt line|profile|traverse|hole|borehole)( (id|no|name|num|number))?$/],
  station: [
    /^(ga )?(station|stn|stat|sta|site|point)( (id|no|name|num|number))?$/,
    /^(name|pt|pt (id|no|name))$/,
    /^id$/,
  ],
  base: [/\b(diurnal|base mag\w*|mag base|base station|base nt)\b(?!.*\b(cor\w*|removed))|^base( [a-z\d])?$/],
};

/** Each role as messages word it, and a column name that is recognized for it. */
export const ROLE_WORDS: Readonly<Record<ColumnRole, { one: string; many: string; usualName: string }>> = {
  x: { one: 'easting', many: 'eastings', usualName: 'x' },
  y: { one: 'northing', many: 'northings', usualName: 'y' },
  z: { one: 'elevation', many: 'elevations', usualName: 'z' },
  value: { one: 'reading', many: 'readings', usualName: 'gz' },
  sd: { one: 'standard deviation', many: 'standard deviations', usualName: 'sd' },
  line: { one: 'line name', many: 'line names', usualName: 'line' },
  station: { one: 'station name', many: 'station names', usualName: 'station' },
  altimeter: { one: 'terrain clearance', many: 'heights above the ground', usualName: 'radar' },
  ground: { one: 'ground elevation', many: 'elevations of the ground', usualName: 'dem' },
  base: { one: 'base reading', many: 'base readings', usualName: 'base' },
};

const ROLES = ['sd', 'x', 'y', 'altimeter', 'ground', 'z', 'value', 'line', 'station', 'base'] as const;

/** The error of a position, a height or a correction is not that of a reading. */
function isErrorOfReading(terms: string): boolean {
  const subject = terms
    .replace(
      /\b(sd|std|stdev|stddev|dev|deviation|standard|sigma|errors?|err|unc|uncertainty|total|est|estimated|assigned|measurement|mean|abs|absolute|rel|relative|percent|pct|mgal|ugal|gu|nt|\d+)\b/g,
      '',
    )
    .trim();
  return subject === '' || subject === 'σ' || readingRank(subject) < Infinity;
}

function isRuledOut(role: keyof typeof NAMES, name: string, terms: string): boolean {
  if (role === 'sd') return !isErrorOfReading(terms) || /[([_ ](m|ft|cm|mm)[)\]]?$/i.test(name);
  if (namesError(name)) return true;
  if (role === 'base') return /\b(tmi|total field)\b|^mag\w* diurnal/.test(terms);
  if (role === 'altimeter' || role === 'ground')
    return ABOUT.test(terms) || /\b(cor|corr|correction|effect|mgal|tc)\b/.test(terms);
  if (role === 'line' || role === 'station') return false;
  if (role === 'z' && NOT_ELEVATION.test(terms)) return true;
  return ABOUT.test(terms) || SENSOR.test(terms) || /\b(nT|[µμu]T)\b/.test(name.replaceAll('_', ' '));
}

/** How well a column's name fits a role: 0 is best, and Infinity is not at all. */
export function nameRank(role: ColumnRole, name: string): number {
  if (role === 'value') return nameRank('base', name) < Infinity ? Infinity : readingRank(name);
  const terms = termsOf(name);
  const isPlan = role === 'x' || role === 'y';
  const matched = NAMES[role].findIndex((pattern) => pattern.test(terms));
  const rank = matched < 0 && role === 'z' && ABOVE_DATUM.test(name) ? NAMES.z.length : matched;
  if (rank < 0 || isRuledOut(role, name, terms)) return Infinity;
  // Degrees serve only where there is no projected position.
  return rank + (isPlan && isGeographic(name) ? 10 : 0);
}

export const roleOfName = (name: string): ColumnRole | undefined =>
  ROLES.find((role) => nameRank(role, name) < Infinity);

export const isGeographic = (name: string) =>
  LONGITUDE.test(termsOf(name)) || LATITUDE.test(termsOf(name)) || /[([_ ](deg\w*|°)[)\]]?$/i.test(name);

export const namesDepth = (name: string) => /\b(depth|bathy\w*|soundings?)\b/.test(termsOf(name));

/** Whether the name of a grid, or of its values, says that it is the ground. */
export const namesTerrain = (name: string) =>
  /\b(dem|dtm|dsm|srtm|lidar|topo\w*|terrain|elev\w*|bedrock|height|bathymetry)\b/.test(wordsOf(name));

export type ColumnIndices = Partial<Record<ColumnRole, number | null>>;
