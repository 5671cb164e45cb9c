import { InputError } from '#engine/base/input-error';
import { ROCK_KEYS, type HoleChoices, type HoleUse, type RockType } from '#main/contract/holes';
import { baseName } from '#main/formats/archive';
import { joinTables } from '#main/formats/holes/join-tables';
import { openTables } from '#main/formats/holes/recognize';
import { Issues } from '#main/formats/holes/rows';
import { drillTablesOf, roleOf } from '#main/formats/holes/table-reading';
import type { TextTable } from '#main/formats/holes/text-table';
import { rangesOf } from '#main/formats/ranges';
import { quoted, type SourceFile } from '#main/formats/source';
import { findCrs } from '#main/geodesy/crs-catalogue';
import { placeHoles } from './hole-placement';
import type { ParsedFile } from './parsed-file';

export interface HoleRequest {
  /** The first table, with the others as its companions. */
  readonly file: SourceFile;
  readonly choices?: HoleChoices;
  readonly use?: HoleUse;
  readonly workingCrs?: string;
}

const MAX_KEPT_ISSUES = 300;
const MAX_ROCK_TYPES = 2000;

/** The system that a column of EPSG codes gives. */
export function crsOfCodes(tables: readonly TextTable[]): string | undefined {
  const codes = new Set(
    tables.flatMap(({ titles, rows }) => {
      const place = titles.findIndex((title) => /^epsg([ _]?code)?$/i.test(title));
      return place < 0 ? [] : rows.flatMap(({ cells }) => /\d+/.exec(cells[place] ?? '')?.[0] ?? []);
    }),
  );
  if (codes.size > 1)
    throw new InputError(
      `The collars are in several coordinate systems (EPSG ${[...codes].slice(0, 5).join(', ')}). Import each on its own.`,
    );
  return [...codes].map((code) => `EPSG:${code}`)[0];
}

/** A role that was chosen for a workbook of several sheets goes to the sheet whose columns fit it, and the rest are left out. */
function withSheetRoles(choices: HoleChoices, name: string, sheets: readonly TextTable[]): HoleChoices {
  const own = choices.tables?.find((table) => table.name === name);
  if (!own?.role || sheets.length === 1) return choices;
  const chosen = sheets.find((sheet) => roleOf(sheet) === own.role) ?? sheets[0];
  const tables = sheets.map((sheet) =>
    sheet === chosen ? { ...own, name: sheet.name } : { name: sheet.name, role: 'unused' as const },
  );
  return { ...choices, tables: [...choices.tables!, ...tables] };
}

/** Each rock type once. For each property, a later source overrules an earlier. */
function rockTypes(names: readonly string[], ...sources: (readonly RockType[])[]): RockType[] {
  const types = new Map(names.map((name): [string, RockType] => [name.toLowerCase(), { name, density: null }]));
  for (const rock of sources.flat()) {
    const type = types.get(rock.name.toLowerCase());
    for (const keys of Object.values(ROCK_KEYS))
      if (type && typeof rock[keys[0]] === 'number') for (const key of keys) type[key] = rock[key];
  }
  return [...types.values()];
}

/** The tables read as far as their columns. `parse` does the rest, and may fail where other choices would not. */
export async function interpretHoles({ file, choices: given = {}, use = {}, workingCrs }: HoleRequest) {
  const tables: TextTable[] = [];
  let choices = given;
  for (const source of [file, ...(file.companions ?? [])]) {
    const sheets = await openTables({ name: source.name, bytes: source.bytes });
    choices = withSheetRoles(choices, baseName(source.name), sheets);
    tables.push(...sheets);
  }
  const crs = choices.crs === undefined ? crsOfCodes(tables) : choices.crs;
  const headerWarnings: string[] = [];
  const readings = drillTablesOf(
    tables,
    choices,
    headerWarnings,
    crs && !choices.mineGrid ? findCrs(crs).unit : undefined,
  );
  const issues = new Issues();

  async function parse(): Promise<ParsedFile> {
    const warnings = [...headerWarnings];
    const [collars = readings[0], ...more] = readings.filter(({ role }) => role === 'collars');
    if (more.some(({ lengthUnit }) => (lengthUnit === 'deg') !== (collars.lengthUnit === 'deg')))
      throw new InputError('Some collars are in degrees and some are not. Import each kind on its own.');
    const { holes, rocks } = joinTables(readings, issues, warnings);
    const placed = await placeHoles(holes, collars, { ...choices, crs }, workingCrs, warnings);
    const deviations = holes.flatMap((hole, index) => hole.deviations.map((row) => ({ ...row, index })));
    const samples = holes.flatMap((hole, index) => hole.samples.map((row) => ({ ...row, index })));
    const logged = samples.filter(({ rock }) => rock !== '');
    const rockNames = [...new Map(logged.map(({ rock }) => [rock.toLowerCase(), rock])).values()].sort();
    if (rockNames.length > MAX_ROCK_TYPES)
      throw new InputError(
        `${logged[0].table} has more than ${MAX_ROCK_TYPES} rock types, which is the limit. Choose a column of codes, or none.`,
      );
    const rockPlaces = new Map(rockNames.map((name, place) => [name.toLowerCase(), place]));
    const column = <T>(rows: readonly T[], of: (row: T) => number) => Float64Array.from(rows, of);
    const arrays = {
      x: placed.x,
      y: placed.y,
      z: placed.z.map((z) => z + (choices.heightOffset ?? 0)),
      length: column(holes, ({ length }) => length),
      surveyHole: column(deviations, ({ index }) => index),
      depth: column(deviations, ({ depth }) => depth),
      azimuth: column(deviations, (row) => placed.azimuthOf(row, row.index)),
      plunge: column(deviations, ({ plunge }) => plunge),
      sampleHole: column(samples, ({ index }) => index),
      from: column(samples, ({ from }) => from),
      to: column(samples, ({ to }) => to),
      density: column(samples, ({ density }) => density),
      susceptibility: samples.some(({ susceptibility }) => !Number.isNaN(susceptibility))
        ? column(samples, ({ susceptibility }) => susceptibility)
        : undefined,
      rock: column(samples, ({ rock }) => rockPlaces.get(rock.toLowerCase()) ?? NaN),
    };

    const unmatched = use.each?.find(({ name }) => !holes.some((hole) => hole.name === name));
    if (unmatched) warnings.push(`There is a setting for the hole ${quoted(unmatched.name)}, which has no collar.`);
    const types = rockTypes(rockNames, use.rocks ?? [], rocks);
    const magnetic = arrays.density.every(Number.isNaN) ? arrays.susceptibility : undefined;
    return {
      kind: 'holes',
      inspection: {
        kind: 'holes',
        format: [...new Set(tables.map(({ format }) => format))].join(', '),
        count: holes.length,
        ...rangesOf({ ...arrays, values: magnetic ?? arrays.density }),
        channel: magnetic ? 'Susceptibility' : 'Density',
        unit: magnetic && 'SI',
        crs: placed.crs,
        details: placed.details.length > 0 ? placed.details : undefined,
        warnings: [...warnings, ...issues.warnings],
      },
      holes: {
        collars: holes.map(({ name, table, line }) => ({ name, table, line })),
        rockNames,
        choices: given,
        use: { ...use, rocks: types },
        issues: issues.all.slice(0, MAX_KEPT_ISSUES),
      },
      arrays,
    };
  }

  return { tables: readings.map(({ table, ...reading }) => reading), crs, issues: issues.all, parse };
}
