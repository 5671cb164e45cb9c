import type { Inspection, ResolvedChoices } from '../api/imports';
import { PLACEMENT_LABELS } from '../api/placement-labels';
import { datumOf, findCrs, wgs84 } from './crs-catalogue';
import type { Interpreted } from './parse-file';

/** Degrees go into a UTM zone of WGS 84 unless another system is asked for. */
const isConverted = ({ crs, toCrs, lengthUnit, ellipsoidalHeights }: ResolvedChoices) =>
  toCrs || ellipsoidalHeights || (crs && lengthUnit === 'deg' && datumOf(findCrs(crs)) !== datumOf(wgs84()));

/** With the file's coordinate system. The stations are placed only for an inducing field, a datum shift or the geoid. */
export async function placedInspection({ table, inspect, parse }: Interpreted): Promise<Inspection> {
  const read = inspect();
  const needsPlace = read.components?.includes('tmi') || (table && isConverted(table.choices));
  const inspection = needsPlace ? (await parse()).inspection : read;
  const crs = table?.choices.crs;
  if (!crs) return inspection;
  return { ...inspection, details: [[PLACEMENT_LABELS.stated, findCrs(crs).label], ...(inspection.details ?? [])] };
}
