// Inputs that a project converted before Plumbline chose datum shifts by place keep their positions until read again.
import { PLACEMENT_LABELS } from '#main/contract/imports';
import type { InputData } from '#main/contract/records';
import { datumOf, findCrs } from './crs-catalogue';
import type { Datum } from './datums';

/** In metres. Datums whose ellipsoids and origins are this close need no significant shift. */
const NEGLIGIBLE = 5;

function isGeocentric(datum: Datum): boolean {
  const wgs84 = datumOf(findCrs('EPSG:4326'));
  const shifts = datum.shifts.filter(({ from, to }) => from === wgs84 || to === wgs84);
  const isSmall = (parameters: readonly number[]) => Math.hypot(...parameters.slice(0, 3)) < NEGLIGIBLE;
  return datum === wgs84 || (datum.a === wgs84.a && shifts.every(({ parameters }) => isSmall(parameters)));
}

/** A warning, if it went from one datum to another and has no record of the shift. */
export function formerShiftWarnings(
  file: Pick<InputData, 'choices' | 'holes' | 'inspection'> & { readonly name: string },
): string[] {
  const { name, choices, holes, inspection } = file;
  const own = choices ? (choices.crs ?? 'EPSG:4326') : holes?.choices.crs;
  if (!own || !inspection.crs || inspection.details?.some(([label]) => label === PLACEMENT_LABELS.shift)) return [];
  if (own === inspection.crs) return [];
  const [from, to] = [own, inspection.crs].map((label) => datumOf(findCrs(label)));
  if (from === to || (isGeocentric(from) && isGeocentric(to))) return [];
  return [
    `${name} was converted from ${from.name} to ${to.name} by an earlier Plumbline, and may be 100 m or more from where it would be put now. Read it again, under Columns and units.`,
  ];
}
