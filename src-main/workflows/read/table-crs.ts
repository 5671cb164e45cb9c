// The coordinate system of a table's positions, wherever the table states it.
import { InputError } from '#engine/base/input-error';
import type { TableChoices } from '#main/contract/imports';
import { withHemisphereOf } from '#main/formats/columns/angles';
import { resolveChoices } from '#main/formats/columns/choices';
import { spansZones, zoneColumnOf } from '#main/formats/columns/positions';
import { positionProfileOf } from '#main/formats/columns/profile';
import { statedCrs, statedDatum, statedZone } from '#main/formats/crs/stated-crs';
import type { Column } from '#main/formats/tables/column-builder';
import { isFreeForm, type Table } from '#main/formats/tables/table';
import { findCrs } from '#main/geodesy/crs-catalogue';

function known(query: string | null | undefined) {
  try {
    return query ? findCrs(query) : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The names of the position's own columns come first, since a file may give it on several datums. */
function crsIn(table: Table, x: number, y: number, isInDegrees: boolean): string | undefined {
  const { columns, title = '' } = table;
  const names = `${columns[x].name} ${columns[y].name}`;
  const datums = columns.filter(({ name }) => /^(h\w*[ _]?|coord\w*[ _])?datum$/i.test(name));
  const labels = datums.flatMap((column) => column.labels?.names ?? []).join('\n');
  if (isInDegrees)
    return statedDatum(names) ?? table.crs ?? statedCrs(title) ?? statedDatum(labels) ?? statedDatum(title);

  const zone = zoneColumnOf(table);
  const zoneText = zone && !spansZones(table) ? `${zone.name}\nzone ${zone.labels?.names.find(Boolean) ?? ''}` : '';
  const elsewhere = `${labels}\n${title}`;
  const own = statedZone(names, elsewhere) ?? (statedDatum(names) && statedZone(`${names}\n${zoneText}`, elsewhere));
  const inTitle = [table.crs, statedCrs(title)].find((crs) => crs && suits(crs, columns[y]));
  return own ?? inTitle ?? statedZone(zoneText, `${names}\n${elsewhere}`);
}

/** A system in degrees is not that of eastings, though it may be that of degrees which the table also has. */
const suits = (crs: string | undefined, northings: Column) =>
  known(crs)?.unit !== 'deg' || positionProfileOf(northings).high <= 360;

/** Its .prj file is well-known text, or the words of an ASEG-GDF2 record. */
function withCrsOfPrj(table: Table): Table {
  if (!table.prj) return table;
  const { name, text } = table.prj;
  const crs = (known(text.trim()) ?? known(statedCrs(text)))?.label;
  if (crs) return { ...table, crs };
  const warning = `${name} describes no coordinate system that Plumbline knows. Choose it if you can.`;
  return { ...table, prj: undefined, warnings: [...table.warnings, warning] };
}

/** With its coordinate system, and the signs of its degrees as that needs them. */
export function withStatedCrs(given: Table, choices: TableChoices): Table {
  const table = withCrsOfPrj(given);
  if (!isFreeForm(table)) return table;
  const { columns, lengthUnit } = resolveChoices(table, choices, []);
  if (columns.x === null || columns.y === null) return table;
  const [x, y] = [columns.x - 1, columns.y - 1];
  if (spansZones(table) && lengthUnit !== 'deg' && choices.crs === undefined) {
    const { name, labels } = zoneColumnOf(table)!;
    const refusal = `${table.name}: its positions are in several zones (${labels!.names.slice(0, 5).join(', ')} in ${name}). Split the file by zone, give longitudes and latitudes, or say which system they are all in (--crs).`;
    return { ...table, refusal };
  }
  const crs = table.prj && suits(table.crs, table.columns[y]) ? table.crs : crsIn(table, x, y, lengthUnit === 'deg');
  const label = known(choices.crs === undefined ? crs : choices.crs)?.label;
  return { ...(label ? withHemisphereOf(table, label) : table), crs };
}
