// What a column's or a grid's name says of the field that it holds.
import type { Axes } from '#main/contract/imports';
import { COMPONENT_NAMES, type Component } from '#main/contract/quantities';
import { termsOf, wordsOf } from '../text/words';

export interface NamedComponent {
  readonly component: Component;
  /** A name with compass letters, such as GND, fixes its own axes. */
  readonly axes?: Axes;
}

const CARTESIAN = /\b(?:[gtuvw] ?)?([xyz])([xyz])\b/;
const COMPASS = /\b(?:g ?(ee|nn|dd|uu|en|ne|[en][duz]|uv)|t ?(nn|dd|ne|nd|uv))\b|^(?:[ab] )?(ne|uv)\b/;
const LETTERS: Readonly<Record<string, string>> = { e: 'x', n: 'y', d: 'z', u: 'z', z: 'z' };
const ABOUT_HEIGHT = /\b(elev\w*|height|hgt|ht|alt\w*|clear\w*|rl|dem|dtm|z|gps|speed)\b/;
const MAGNETIC =
  /\b(tmi\w*|tfa|rmi|rtp|nt|gammas?|nanoteslas?|tmf|mtf|total (field|intensity)|(top|bottom) rdg|srv mg|(aero)?mag(netics?|netometer)?)\b/;
const GRAVITY = /\b(gz|g z|grav\w*|bouguer|boug|free air|[ge]?faa|[cs]ba|c?gba|c?scba|[mu]gal)\b/;

/** With the words of its unit. */
const allWords = (name: string) =>
  `${name.toLowerCase().replace(/[^\p{L}\d]+/gu, ' ')} ${termsOf(name.replace(/[()[\]]/g, ' '))}`;

function componentAlong(letters: readonly string[]): Component {
  return COMPONENT_NAMES.find((name) => name === `g${letters.toSorted().join('')}`)!;
}

export function gradientNamed(name: string): NamedComponent | undefined {
  const words = wordsOf(name);
  const cartesian = CARTESIAN.exec(words);
  if (cartesian && !MAGNETIC.test(allWords(name)) && !/\b(units?|acc\w*|datum)\b/.test(words))
    return { component: componentAlong(cartesian.slice(1)) };
  const pair = COMPASS.exec(words)?.slice(1).find(Boolean);
  // GND is also short for ground.
  if (!pair || ABOUT_HEIGHT.test(words) || /[([_ ](m|ft)[)\]]?$/i.test(name)) return undefined;
  if (pair === 'uv') return { component: 'guv' };
  return {
    component: componentAlong([...pair].map((letter) => LETTERS[letter])),
    axes: pair.includes('u') ? 'ENU' : 'END',
  };
}

/** Nothing for a name, such as "value", that does not say. */
export function componentNamed(name: string): NamedComponent | undefined {
  const gradient = gradientNamed(name);
  if (gradient) return gradient;
  const horizontal = /^g ?([xyen])$/.exec(wordsOf(name))?.[1];
  if (horizontal)
    return {
      component: componentAlong([LETTERS[horizontal] ?? horizontal]),
      axes: LETTERS[horizontal] ? 'END' : undefined,
    };
  const words = allWords(name);
  if (/\b(e[oö]tv[oö]s|eo|vgg)\b|\bvertical gravity gradient\b/u.test(words)) return { component: 'gzz' };
  if (GRAVITY.test(words)) return { component: 'gz' };
  return MAGNETIC.test(words) && !/\b(sus\w*|azi\w*|decl?\w*|dip)\b/.test(words) ? { component: 'tmi' } : undefined;
}

export const namesPole = (name: string) => /\b(rtp|tmirtp|vrtp|pole)\b/.test(allWords(name));

/** Magnetic surveys often come with maps that are made from them, which are not the field. */
export const namesDerivative = (name: string) =>
  /\b([12]vd|vd[12r]?|[fs]vd|thdr?|hgm|tilt|tdr|analytic|as|rte|deriv\w*|grad\w*)\b/.test(allWords(name));
