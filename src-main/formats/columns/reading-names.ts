// Whether a column's name is that of a reading, and how far it has been processed.
import { termsOf } from '../text/words';
import { componentNamed, gradientNamed, namesDerivative, namesPole } from './component-names';

/** The lowest rank is chosen: gravity before magnetics, and the most reduced first. */
export const READING_RANK = {
  finished: 0,
  residual: 1,
  completeBouguer: 2,
  bouguer: 3,
  freeAir: 4,
  unspecified: 4.5,
  gravity: 5,
  verticalGradient: 6,
  magnetic: 7,
  otherComponent: 9,
} as const;

const GRAVITY_NAMES: readonly (readonly [number, RegExp])[] = [
  [READING_RANK.finished, /^(gz|g z|dobs|anomaly|residual)$/],
  [
    READING_RANK.residual,
    /\b(residual|resid|iso|isostatic)\b|\b(grav\w*|bouguer|[cs]?ba) res\b|\bres (grav|boug|[cs]?ba)/,
  ],
  [
    READING_RANK.completeBouguer,
    /\b(cba|cgba|cscba|abc)\b|^(?=.*\b(complete|completa|tc|terrain)\b).*\b(bouguer|boug|ba)\b/,
  ],
  [READING_RANK.bouguer, /\b(bouguer|boug|ba|sba|gba|scba|b \d+ s)\b/],
  [READING_RANK.freeAir, /\b(gz|g z|anomaly|anom|disturbance|[ge]?faa|free air|fa)\b/],
  [READING_RANK.unspecified, /^(observed|obs|value|data|reading)$/],
  [READING_RANK.gravity, /\b(gravity|grav|gra obs|obsg|gobs|og|adjg|g|dg|mgal|value)\b/],
];

/** Columns that describe a reading, such as its unit or quality. */
const ANCILLARY =
  /\b(units?|uom|acc|accuracy|diff|type|code|meth|method|source|flag|quality|qual\w*|datum|valid|lock|sens|signal|strength|noise|count|id|no|date|time|fid|status)\b/;
const NOT_GRAVITY =
  /\b(normal|theor\w*|ref|meter|base|tide|drift|regional|(mis)?closure|loop|repeat\w*|rms|dens|den|density|rho)\b|^(n|geoid) value$/;
const SLAB = /\b(slab|cap|plate)\b/;
const CORRECTION = /\b(cor|corr|corrn|corrections?|effect)\b/;
const NOT_TOTAL_FIELD =
  /\b(flux\w*|compass|b?[xyz]|b [xyz]|horiz\w*|vert\w*|var|variation|heading|inc|incl\w*|dicorr|di corr|[rlbg]?alt|altitude|elev\w*|height|ht|dem|dtm|ned|\w*depth|lat|lon|long|east\w*|north\w*)\b|^[id]grf( \d+| nt| field| tmi| tot\w*| f)*$/;

/** From the last stage of processing to the first. A name with none of these stands before the last of them. */
const MAGNETIC_STAGES = [
  /\b(final|fin)\b/,
  /\b(res|resid|residual|anom|anomaly|[id]grf|rmi|tfa)\b/,
  /\b(micro\w*|mic|mlev|ml|awags)\b/,
  /\b(lev|level\w*|lvl|tie|niv)\b/,
  /\b(cor|corr|corrected|diur|diurnal|dc)\b/,
  /\btmi\b/,
  /\b(comp|compensated|cmp|com|edit\w*|lag\w*|filt\w*)\b/,
];
const RAW = /\b(raw|uncomp\w*|uncmp|uncom|uncor\w*|bru)\b/;

export const namesError = (name: string) =>
  /\b(sd|std|stdev|stddev|sigma|error|err|uncertainty|unc)\b/.test(termsOf(name));

/** A name such as MAG_CORR may be the corrected field, or only the correction. */
export const mayNameCorrection = (name: string) =>
  CORRECTION.test(termsOf(name)) && !MAGNETIC_STAGES.slice(0, 2).some((stage) => stage.test(termsOf(name)));

/** A name such as SPHERICAL_CAP_BOUGUER may be the anomaly, or only the correction. */
export const mayNameSlab = (name: string) => SLAB.test(termsOf(name)) && !/\banom/.test(termsOf(name));

/** A name such as MAG_IGRF may be the field less the IGRF, or the IGRF itself. */
export const mayNameModel = (name: string) => /\b[id]grf\b/.test(termsOf(name));

/** A derivative or a pole reduction is chosen only if the file lacks the field itself. */
export const namesMagneticMap = (name: string) => namesDerivative(name) || namesPole(name);

function magneticRank(terms: string): number {
  if (NOT_TOTAL_FIELD.test(terms) || /^[id]grf (cor|model|calc)/.test(terms)) return Infinity;
  const stage = MAGNETIC_STAGES.findIndex((pattern) => pattern.test(terms));
  const { length } = MAGNETIC_STAGES;
  return READING_RANK.magnetic + (RAW.test(terms) ? length + 1 : stage < 0 ? length : stage) / 10;
}

export function readingRank(name: string): number {
  const terms = termsOf(name);
  if (namesError(name)) return Infinity;
  const gradient = gradientNamed(name);
  if (gradient) return gradient.component === 'gzz' ? READING_RANK.verticalGradient : READING_RANK.otherComponent;
  if (ANCILLARY.test(terms)) return Infinity;
  const named = componentNamed(name)?.component;
  if (named === 'tmi') return magneticRank(terms);
  if (named && named !== 'gz') return /^eotvos( cor\w*)?$/.test(terms) ? Infinity : READING_RANK.otherComponent;
  const [rank] = GRAVITY_NAMES.find(([, pattern]) => pattern.test(terms)) ?? [Infinity];
  // "Bouguer anomaly, density 2.67" is a reading, and "Bouguer density" is not.
  const isAnomaly = /\banom/.test(terms) && !/\bregional\b/.test(terms);
  const isBouguer = rank === READING_RANK.bouguer || rank === READING_RANK.completeBouguer;
  const isOther =
    NOT_GRAVITY.test(terms) ||
    (SLAB.test(terms) && !isBouguer) ||
    (rank < READING_RANK.gravity && CORRECTION.test(terms));
  return isOther && !isAnomaly ? Infinity : rank;
}

/** Whether a name says that it is gravity, where "anomaly" or "value" could be anything. */
export const namesGravity = (name: string) =>
  componentNamed(name)?.component === 'gz' ||
  /\b(iso|isostatic|ba|b \d+ s|fa|disturbance|gra obs|obsg|gobs|og|adjg|g|dg)\b/.test(termsOf(name));

/** Whether a name is that of gravity with no reduction, as "Gobs" and plain "gravity" may be. */
export const namesObserved = (name: string) => readingRank(name) === READING_RANK.gravity && namesGravity(name);
