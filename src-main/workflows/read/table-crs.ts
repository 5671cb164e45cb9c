// The coordinate system of a table's positions, wherever the table states it.
import { InputError } from '#engine/base/input-error';
import type { TableChoices } from '#main/contract/imports';
import { withHemisphereOf } from '#main/formats/columns/angles';
import { resolveChoices } from '#main/formats/columns/choices';
import { spansZones, zoneColumnOf } from '#main/formats/columns/positions';
import { isWithin, positionProfileOf, rangeText } from '#main/formats/columns/profile';
import { projTerms } from '#main/formats/crs/proj-terms';
import { statedCrs, statedDatum, statedZone } from '#main/formats/crs/stated-crs';
import type { Column } from '#main/formats/tables/column-builder';
import { isFreeForm, titleOf, withWarnings, type Table } from '#main/formats/tables/table';
import { termsOf } from '#main/formats/text/words';
import { TO_METRES } from '#main/formats/units';
import { findCrs, type Crs } from '#main/geodesy/crs-catalogue';

export function knownCrs(query: string | null | undefined) {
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
  knownCrs(crs)?.unit !== 'deg' || positionProfileOf(northings).high <= 360;

/** Its .prj file is well-known text, or the words of an ASEG-GDF2 record. */
function withCrsOfPrj(table: Table): Table {
  if (!table.prj) return table;
  const { name, text } = table.prj;
  const crs = (knownCrs(text.trim()) ?? knownCrs(statedCrs(text)))?.label;
  if (crs) return { ...table, crs };
  const warning = `${name} describes no coordinate system that Plumbline knows. Choose it if you can.`;
  return withWarnings({ ...table, prj: undefined }, warning);
}

const asking = (table: Table, text: string, systems: Record<string, string>): Table => ({
  ...table,
  questions: [
    ...(table.questions ?? []),
    { text, answers: Object.entries(systems).map(([label, crs]) => ({ label, choices: { crs } })) },
  ],
});

/** In metres: the northings of UTM's latitude band S, from 32° to 40° north. */
const BAND_S = [3.54e6, 4.44e6] as const;

/** A column of UTM zones gives the system even with no datum, if it gives the hemisphere. */
function withCrsOfZones(table: Table, northings: Column): Table {
  const column = zoneColumnOf(table);
  const label = column?.labels?.names.find(Boolean) ?? '';
  const [, zone, letter] = /^(\d\d?) ?([a-z]*)$/i.exec(label) ?? [];
  if (!isWithin(Number(zone), 1, 60)) return table;
  const crs = table.crs ?? (letter ? statedZone(`UTM zone ${label}`, 'WGS 84') : undefined);
  const note = crs
    ? `${table.name} gives UTM zone ${label} with no datum. Took WGS 84.`
    : `${table.name} gives zone ${label} with no datum or hemisphere. Choose its coordinate system (--crs).`;
  const noted = table.crs ? table : withWarnings({ ...table, crs }, note);
  const north = /UTM zone \d+S$/.test(crs ?? '') && knownCrs(crs!.replace(/S$/, 'N'));
  if (!north || !/^s$/i.test(letter) || !isWithin(positionProfileOf(northings).median, ...BAND_S)) return noted;
  return asking(noted, `${table.name}: the S of zone ${label} could be a latitude band or a hemisphere.`, {
    'band S, from 32° to 40° north': `EPSG:${north.code}`,
    'the southern hemisphere': `EPSG:${knownCrs(crs)?.code}`,
  });
}

/** Heights in feet suggest North America, whose agencies often leave the sign off west longitudes. */
function withHemisphereQuestion(table: Table, x: Column, y: Column): Table {
  const [longitude, latitude] = [x, y].map(positionProfileOf);
  if (!isWithin(longitude.median, 52, 170) || !isWithin(latitude.median, 17, 72)) return table;
  if (/\b(e|east)\b/.test(termsOf(x.name.replace(/[()[\]]/g, ' ')))) return table;
  return asking(
    table,
    `${table.name} has heights in feet, and longitudes of ${rangeText(longitude)} with no sign or datum.`,
    {
      'west, on NAD27': 'EPSG:4267',
      'west, on NAD83': 'EPSG:4269',
      'east, on WGS 84': 'EPSG:4326',
    },
  );
}

/** In metres. A transverse Mercator zone is not used this far from its central meridian. */
const ZONE_HALF_WIDTH = 500_000;

/** Gauss–Krüger tables call the northing X. The system's false easting shows which column is the easting. */
function hasNorthFirst(x: Column, y: Column, { definition }: Crs, toMetres: number): boolean {
  const { proj, x_0 = proj === 'utm' ? 500_000 : 0 } = projTerms(definition);
  const isEasting = (column: Column) =>
    Math.abs(toMetres * positionProfileOf(column).median - Number(x_0)) < ZONE_HALF_WIDTH;
  return (proj === 'utm' || proj === 'tmerc') && /^x?$/.test(termsOf(x.name)) && !isEasting(x) && isEasting(y);
}

/** With its coordinate system, and the signs of its degrees as that needs them. */
export function withStatedCrs(given: Table, choices: TableChoices): Table {
  const table = withCrsOfPrj(given);
  if (!isFreeForm(table)) return table;
  const { columns, lengthUnit, heightUnit } = resolveChoices(table, choices, []);
  if (columns.x === null || columns.y === null) return table;
  const [x, y] = [columns.x - 1, columns.y - 1];
  if (spansZones(table) && lengthUnit !== 'deg' && choices.crs === undefined) {
    const { name, labels } = zoneColumnOf(table)!;
    const refusal = `${table.name}: its positions are in several zones (${labels!.names.slice(0, 5).join(', ')} in ${name}). Split the file by zone, give longitudes and latitudes, or say which system they are all in (--crs).`;
    return { ...table, refusal };
  }
  const crs = table.prj && suits(table.crs, table.columns[y]) ? table.crs : crsIn(table, x, y, lengthUnit === 'deg');
  const [east, north] = [table.columns[x], table.columns[y]];
  const isOpen = choices.crs === undefined && !choices.mineGrid;
  const stated = isOpen && lengthUnit !== 'deg' ? withCrsOfZones({ ...table, crs }, north) : { ...table, crs };
  const system = knownCrs(choices.crs === undefined ? stated.crs : choices.crs);
  if (!system)
    return isOpen && lengthUnit === 'deg' && heightUnit.endsWith('ft')
      ? withHemisphereQuestion(stated, east, north)
      : stated;
  if (lengthUnit === 'deg' || system.unit === 'deg') return withHemisphereOf(stated, system.label);
  const isChosen = choices.mineGrid || choices.columns?.x !== undefined || choices.columns?.y !== undefined;
  const toMetres = TO_METRES[choices.lengthUnit || lengthUnit !== 'm' ? lengthUnit : system.unit];
  if (isChosen || !hasNorthFirst(east, north, system, toMetres)) return withHemisphereOf(stated, system.label);
  const warning = `${table.name}: took ${titleOf(table, x)} as north and ${titleOf(table, y)} as east, to fit ${system.label}.`;
  return withWarnings({ ...stated, roles: { ...stated.roles, x: y, y: x } }, warning);
}
