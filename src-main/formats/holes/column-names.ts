import type { HoleColumn } from '#main/contract/holes';
import { nameRank } from '../columns/roles';
import { wordsOf } from '../text/words';
import { susceptibilityUnitIn } from './susceptibility-units';

const SUSCEPTIBILITY = String.raw`\b((mag ?)?(sus\d?|susc\w*)|msus\w*|kappa)\b`;
const LEAST = String.raw`\b(min|minimum|least|low|lower)\b`;
const GREATEST = String.raw`\b(max|maximum|greatest|high|upper)\b`;
const NO_READING = String.raw`\b(sd|std\w*|error|units?|method|instrument|meter|type|date|comments?)\b`;
const named = (word: string, not: string) => new RegExp(`^(?!.*(${not})).*${word}`);

/** From the most specific name to the least. They see a name's words, without its unit. */
const NAMES: Readonly<Record<Exclude<HoleColumn, 'x' | 'y' | 'z'>, readonly RegExp[]>> = {
  hole: [
    /^((drill|bore) ?)?(hole|well|bore)( ?(id|name|no|number))?$|^(bh ?id|dh ?id|ddh|uwi|sondaje)$/,
    /^(site|collar|loc(ation)?) ?(id|name)?$/,
    /^(id|name)$/,
  ],
  length: [/^((hole|total|max(imum)?|final|end|tot) ?(depth|length)|length|eoh( depth)?|td)$/, /^depth$/],
  depth: [/^(depth|at|md|dept|measured depth|distance|dist|(survey|sample|downhole|down hole) depth)$/],
  from: [/^(\w+ )?(from|desde)( depth)?$|^(m|depth|samp|geol)from$/, /^(depth )?(top|start)( depth)?$/],
  to: [/^(\w+ )?(to|hasta)( depth)?$|^(m|depth|samp|geol)to$/, /^(depth )?(base|bottom|end)( depth)?$/],
  azimuth: [
    /^(?=.*\b(az|azi|azim|azimuth?|bearing|brg)\b).*\b(grid|utm|mga|amg)\b/,
    /^(az|azi|azm|azim|azimuth?|bearing|brg|direction)( deg\w*)?$/,
    /^(?!.*\bmag).*\b(az|azi|azim|azimuth?|bearing|brg)\b/,
    /\b(az|azi|azim|azimuth?|bearing|brg)\b/,
  ],
  dip: [/^(dip|plunge)( deg\w*)?$/, /^(?!.*\b(dir\w*|mag\w*)\b).*\b(dip|inc|incl|inclination|devi|zenith)\b/],
  density: [
    /^((bulk|rock|mean|average) )?(density|dens|densidad|sg|s g|specific gravity|rhob|rhoz|rho|zden|den)( ?(g|kg|t|gcc|gcm3|kgm3)\b.*)?$/,
    /^(?!.*\b(min|max|least|greatest|low|high|sd|error|corr\w*|porosity|method)\b).*\b(density|dens|sg|bd|dbd)\b/,
  ],
  rock: [
    /^(lith\w*|litolog\w*|rock)( ?(type|code|name|\d))?$/,
    /^(?!.*\b(desc\w*|comments?|colou?r|texture|pct|percent|grain|by|date)\b).*\b(lith\w*|litolog\w*|rock ?(type|code|name)\d?)\b/,
    /^(formation|unit|geology|code)$/,
  ],
  least: [named(LEAST, SUSCEPTIBILITY)],
  greatest: [named(GREATEST, `depth|${SUSCEPTIBILITY}`)],
  susceptibility: [named(SUSCEPTIBILITY, `${LEAST}|${GREATEST}|${NO_READING}`), /^(ms|chi|χ|κ)( .*\b(si|cgs)\b.*)?$/],
  leastSusceptibility: [new RegExp(`(?=.*${LEAST}).*${SUSCEPTIBILITY}`), named(LEAST, 'dens|sg')],
  greatestSusceptibility: [new RegExp(`(?=.*${GREATEST}).*${SUSCEPTIBILITY}`), named(GREATEST, 'depth|dens|sg')],
};

/** How well a title fits a column: 0 is best, and Infinity is not at all. */
export function holeColumnRank(column: HoleColumn, title: string): number {
  if (column === 'x' || column === 'y' || column === 'z')
    return nameRank(column, title.replace(/^([xyz])(collar|pt)\b/i, '$1'));
  // Alone, K is potassium.
  if (column === 'susceptibility' && /^k[^a-z]/i.test(title) && susceptibilityUnitIn(title)) return 1;
  const words = wordsOf(title);
  const rank = NAMES[column].findIndex((pattern) => pattern.test(words));
  return rank < 0 ? Infinity : rank;
}

const COLUMNS = [...Object.keys(NAMES), 'x', 'y', 'z'] as HoleColumn[];

/** How many of these titles name a column of a drill table, or of a table of contrasts. */
export const countNamed = (titles: readonly string[]) =>
  titles
    .slice(0, 200)
    .filter(
      (title) =>
        title.length < 60 &&
        (/contrast/i.test(title) || COLUMNS.some((column) => holeColumnRank(column, title) < Infinity)),
    ).length;
