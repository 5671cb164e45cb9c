// Bodies in words, for the window and the report alike.
import type { Mesh } from '#engine/geometry/mesh';
import type { Direction } from '#main/contract/quantities';
import type { BodyInventory, MassBalance, NamedBody } from '#main/contract/run-outputs';
import { numberText } from './number-text';

export const NOT_A_RESOURCE =
  'These are not resource estimates. They depend on the cut-off, and other models fit the same data.';

export interface Unit {
  readonly name: string;
  readonly size: number;
}

const unitAmong = (units: Readonly<Record<string, number>>) => (largest: number) => {
  const all = Object.entries(units).map(([name, size]): Unit => ({ name, size }));
  return all.findLast(({ size }) => Math.abs(largest) >= size) ?? all[0];
};

/** The unit that suits a mass in tonnes, or a volume in m³. */
export const massUnit = unitAmong({ t: 1, kt: 1e3, Mt: 1e6, Gt: 1e9 });
export const volumeUnit = unitAmong({ 'm³': 1, 'thousand m³': 1e3, 'million m³': 1e6, 'km³': 1e9 });

/** With a true minus sign. */
export const signedText = (value: number, digits = 3) => numberText(value || 0, digits).replace(/^-/, '−');
export const metresText = (metres: number) => signedText(Math.round(metres), 12);
/** Rounded to `digits` significant digits, so that 1,234 is 1,200. */
export const roughText = (value: number, digits = 2) => signedText(Number(value.toPrecision(digits)), digits);

/** East, north and elevation in a model, each to the power of ten that is at most half of the mesh's smallest cell. */
export const placeIn = ({ dx, dy, dz }: Mesh, point: readonly number[]) =>
  point.map((metres, axis) => {
    const step = 10 ** Math.floor(Math.log10(Math.min(...[dx, dy, dz][axis]) / 2));
    return signedText(step * Math.round(metres / step), 12);
  });

/** With a fixed count of decimals, so that a column lines up. */
export const fixedText = (value: number, decimals: number) =>
  value.toLocaleString('en', { minimumFractionDigits: decimals, maximumFractionDigits: decimals }).replace(/^-/, '−');
/** To three digits, and no finer than a hundredth of the unit unless that would leave none. */
export function inUnit(value: number, { size }: Unit): string {
  const rounded = Number((value / size).toPrecision(3));
  if (Math.abs(rounded) < 0.01) return signedText(rounded, 1);
  return fixedText(rounded, Math.abs(rounded) < 10 ? 2 : Math.abs(rounded) < 100 ? 1 : 0);
}

export const amountIn = (value: number, { name, size }: Unit) => `${roughText(value / size, 3)}\u00a0${name}`;
export const massText = (tonnes: number) => amountIn(tonnes, massUnit(tonnes));
export const volumeText = (volume: number) => amountIn(volume, volumeUnit(volume));
export const quantityText = (value: number, unit: string) => `${signedText(value)}${unit && `\u00a0${unit}`}`;
export const contrastText = (contrast: number, unit = 'g/cm³') =>
  `${contrast > 0 && unit ? '+' : ''}${quantityText(contrast, unit)}`;
export const beyondText = (cutOff: number, unit = 'g/cm³') =>
  `${cutOff < 0 ? 'below' : 'above'} ${contrastText(cutOff, unit)}`;

/** The decimals that give the largest of a column so many digits, and no column fewer. */
export const decimalsFor = (values: readonly number[], digits: number) =>
  Math.min(8, Math.max(digits, digits - 1 - Math.floor(Math.log10(Math.max(...values.map(Math.abs)) || 1))));

/** From −180° to 180°, positive east, as in every file and note. */
export function declinationText(degrees: number): string {
  const signed = 180 - ((540 - Math.round(degrees)) % 360);
  return `${signed < 0 ? '−' : ''}${String(Math.abs(signed)).padStart(3, '0')}°`;
}

/** Inclination, then declination from grid north. */
export const directionText = ({ inclination, declination }: Direction) =>
  `${signedText(Math.round(inclination))}°/${declinationText(declination)}`;

/** The grade–tonnage curve's analogue: tonnage against cut-off for density, and volume for susceptibility. */
export function cutOffCurve({ property, curve }: Pick<BodyInventory, 'property' | 'curve'>) {
  const [title, key, unitFor] =
    property === 'density' ? (['Tonnage', 'tonnage', massUnit] as const) : (['Volume', 'volume', volumeUnit] as const);
  const { name, size } = unitFor(curve[0]?.[key] ?? 0);
  return { title, unit: name, points: curve.map((point) => [point.cutOff, point[key] / size]) };
}

export function attitudeText({ strike, dip }: Pick<NamedBody, 'strike' | 'dip'>): string {
  if (dip === null) return 'not tabular';
  return strike === null ? 'flat' : `${String(Math.round(strike) % 360).padStart(3, '0')}°/${Math.round(dip)}°`;
}

/** Why a body's size or position is unreliable, or ''. */
export function edgeText({ touchesEdge, isOpenBelow, inPadding }: NamedBody): string {
  if (touchesEdge) return 'touches the edge of the mesh';
  return isOpenBelow ? 'is open at depth' : inPadding > 0.25 ? 'extends into the padding' : '';
}

/** What the Gauss integral says of the model. `hasRegional` if the run solved for a level or a plane. */
export function balanceText({ dense, light, gauss, coverage }: MassBalance, hasRegional: boolean): string {
  if (gauss === null) return 'No Gauss integral is given, because it needs readings of gz over an area.';
  if (hasRegional)
    return 'The Gauss integral of the data cannot check this mass, because it would include the regional field.';
  if (dense === light) return 'The model has no excess mass.';
  const captured = `The survey area captures about ${Math.round(100 * coverage)}% of the model’s gravitational flux`;
  return Math.abs(dense + light) < (dense - light) / 2 || coverage < 0.05
    ? `${captured}. Positive and negative contrasts largely cancel, so the integral and the model’s mass need not agree.`
    : `${captured}. Corrected for the remainder, the integral gives ${massText(gauss / coverage)}.`;
}

/** What makes a body, in the same words on screen, in an export and in the report. `bodies` are in order of rank. */
export function cutOffSentence(shared: readonly number[], bodies: readonly { cutOff: number }[], unit: string): string {
  const own = bodies.find(({ cutOff }) => !shared.includes(cutOff));
  const beyond = shared.map((cutOff) => beyondText(cutOff, unit)).join(' or ');
  if (beyond) return `Bodies are rock ${beyond}${own ? '; each body of the opposite sign has its own cut-off' : ''}.`;
  return `Each body has its own cut-off${own ? `; the main body’s is ${contrastText(own.cutOff, unit)}` : ''}.`;
}
