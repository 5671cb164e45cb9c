import { SUSCEPTIBILITY_UNITS, type SusceptibilityUnit } from '#main/contract/holes';

export const TO_SI: Readonly<Record<SusceptibilityUnit, number>> = {
  SI: 1,
  '1e-3SI': 1e-3,
  '1e-5SI': 1e-5,
  '1e-6SI': 1e-6,
  cgs: 4 * Math.PI,
  '1e-6cgs': 4e-6 * Math.PI,
};

const SYSTEM = /(?<![a-z])(milli|micro|[muµμ])?[ _-]?(si|cgs|emu)(?![a-df-wyz])|(?<=\d)(si|cgs|emu)/;
/** 1e-3, e3, 10^-3, 10e-3 and 10-3 all stand for thousandths on instruments and in databases, as does ×1000. */
const POWER = /^(?:1|10)?(?:e|\^|-)-?0?(\d)$|^1(000+)$|^0\.(0*)1$/;

/**
 * The unit that a column's title states. Nothing if it states none, or has a number or a word that could change it,
 * such as that of a susceptibility by mass.
 */
export function susceptibilityUnitIn(title: string): SusceptibilityUnit | undefined {
  const text = title
    .replace(/([a-z]{2})(SI|CGS)/, '$1 $2')
    .replace(/10(?=[⁻³⁵⁶])/, '10^')
    .normalize('NFKC')
    .toLowerCase()
    .replace(' (-)', '')
    .replace(/[−–]/g, '-');
  const found = SYSTEM.exec(text);
  if (!found || /kg|\/ ?g|mass|\blog|ppm|%|thousand|million/.test(text)) return undefined;
  const rest = text.replace(SYSTEM, ' ').replace(/\/ ?(cm3|cc)/, '');
  const figure = /(?:(?<![a-df-wyz])e[-_ ]?)?[\d.]*\d.*/
    .exec(rest)?.[0]
    .replace(/_(?=\d)/g, '-')
    .replace(/[^\de^.-]|e(?![-_ ]?\d)/g, '');
  const [isPower, digit, zeros, decimals] = POWER.exec(figure ?? '') ?? [];
  if (figure && (!isPower || found[1])) return undefined;
  const prefix = found[1] ? (/^m(illi)?$/.test(found[1]) ? 3 : 6) : 0;
  const power = figure ? Number(digit ?? zeros?.length ?? decimals.length + 1) : prefix;
  const system = (found[2] ?? found[3]) === 'si' ? 'SI' : 'cgs';
  return SUSCEPTIBILITY_UNITS.find((unit) => unit === `${power ? `1e-${power}` : ''}${system}`);
}
