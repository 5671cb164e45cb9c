// A project's or a command's files, as the inversion for basement takes them.
import { InputError } from '#engine/base/input-error';
import { groupsBy } from '#engine/base/partition';
import { counted, listed } from '#engine/base/wording';
import type { BasementInputs, Well } from '#engine/basement/inputs';
import { desurvey } from '#engine/geometry/desurvey';
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import { insideTest } from '#engine/geometry/polygon';
import type { ControlRole } from '#main/contract/basement';
import { partsIn } from '#main/figures/basement-marks';
import { quoted } from '#main/formats/source';
import type { EngineCache } from '#main/runtime/engine-cache';
import { holesOf } from '#main/workflows/inputs/stored-constraints';
import { assembleInputs, type NamedFile } from '#main/workflows/inputs/stored-inputs';

type Columns = Record<string, Float64Array>;

export function wellsOf({ arrays, labels }: NamedFile, before: number): Well[] {
  const { x, y, elevation, depth, reached } = arrays as Columns;
  return Array.from(x, (east, i) => ({
    name: labels?.station?.[i] || `Well ${before + i + 1}`,
    ...{ x: east, y: y[i], reached: reached[i] === 1 },
    ...(Number.isNaN(depth[i]) ? { elevation: elevation[i] } : { depth: depth[i] }),
  }));
}

const keyOf = (rock: string) => rock.trim().toLowerCase();

/** A hole reached the basement where it first logs one of `rocks`. One that never does is a bound, as far as it is logged. */
function holesAsWells(file: NamedFile, rocks: readonly string[], warnings: string[]): Well[] {
  const { sampleHole, from, to, rock } = file.arrays as Columns;
  const isBasement = file.holes!.rockNames.map((name) => rocks.includes(keyOf(name)));
  const logs = new Map(
    groupsBy(sampleHole.length, (row) => sampleHole[row]).map((rows) => [sampleHole[rows[0]], rows]),
  );
  const unlogged: string[] = [];
  const wells = holesOf(file).flatMap(({ name, collar, deviations, used }, hole): Well[] => {
    const logged = logs.get(hole)?.filter((row) => !Number.isNaN(rock[row])) ?? [];
    if (used && logged.length === 0) unlogged.push(name);
    if (!used || logged.length === 0) return [];
    const top = logged.reduce((least, row) => (isBasement[rock[row]] ? Math.min(least, from[row]) : least), Infinity);
    const end = logged.reduce((most, row) => Math.max(most, to[row]), 0);
    const [x, y, elevation] = desurvey(collar, deviations)(Math.min(top, end));
    return [{ name, x, y, elevation, reached: top < Infinity }];
  });
  if (unlogged.length > 0)
    warnings.push(
      `${file.name}: left out ${counted(unlogged.length, 'hole')} with no rock types: ${listed(unlogged)}.`,
    );
  return wells;
}

function drilledWells(files: readonly NamedFile[], basementRock: string | null, warnings: string[]): Well[] {
  const sets = files.filter(({ kind }) => kind === 'holes');
  if (basementRock === null) {
    if (sets.length === 0) return [];
    throw new InputError('Drill holes serve as wells once the basement’s rock types are given (--basement-rock).');
  }
  if (sets.length === 0)
    throw new InputError(
      'The basement’s rock types are given, but no drill holes are in use (--collars, --intervals).',
    );
  const logged = [...new Set(sets.flatMap(({ holes }) => holes!.rockNames))];
  const isLogged = (rock: string) => logged.some((name) => keyOf(name) === rock);
  // A rock's own name may have a comma.
  const rocks = (isLogged(keyOf(basementRock)) ? [basementRock] : basementRock.split(',')).map(keyOf).filter(Boolean);
  const unknown = rocks.find((rock) => !isLogged(rock));
  if (unknown !== undefined)
    throw new InputError(`No drill hole logs ${quoted(unknown)}. They log ${listed(logged, 30) || 'no rock types'}.`);
  return sets.flatMap((file) => holesAsWells(file, rocks, warnings));
}

/** A ring within another is a hole in it, and is joined to it by a cut of no width, which the even–odd rule ignores. */
function withHolesJoined(rings: readonly (readonly PlanPoint[])[]): PlanPoint[][] {
  const polygons: { corners: PlanPoint[]; contains: (east: number, north: number) => boolean }[] = [];
  for (const ring of rings) {
    const outer = polygons.find(({ contains }) => contains(...ring[0]));
    if (outer) outer.corners = outer.corners.concat(ring, [outer.corners[0]]);
    else polygons.push({ corners: [...ring], contains: ring.length > 2 ? insideTest(ring) : () => false });
  }
  return polygons.map(({ corners }) => corners);
}

function outcropsOf({ arrays }: NamedFile): PlanPoint[][] {
  const { shape, part } = arrays as Columns;
  const rings = partsIn(arrays);
  const owners = new Map(Array.from(part, (ring, i) => [ring, shape[i]]));
  return groupsBy(rings.length, (ring) => owners.get(ring)!).flatMap((own) =>
    withHolesJoined(own.map((i) => rings[i])),
  );
}

export function basementInputs(files: readonly NamedFile[], basementRock: string | null, engineCache: EngineCache) {
  const ofRole = (role: ControlRole) => files.filter(({ control }) => control?.role === role);
  const { surveys, terrain } = assembleInputs(files, engineCache);
  const warnings: string[] = [];
  const [table, second] = ofRole('contrasts');
  if (second) throw new InputError(`${table.name} and ${second.name} are both tables of contrasts. Use one.`);
  const tabled = ofRole('wells').reduce<Well[]>((wells, file) => wells.concat(wellsOf(file, wells.length)), []);
  const layers = ofRole('layer').map(({ name, control, arrays: { x, y, z } }) => ({
    name,
    base: { x: x!, y: y!, z: z! },
    contrast: control!.contrast!,
  }));
  const inputs: BasementInputs = {
    surveys,
    terrain,
    wells: [...tabled, ...drilledWells(files, basementRock, warnings)],
    outcrops: ofRole('outcrop').flatMap(outcropsOf),
    faults: ofRole('faults').flatMap(({ arrays }) => partsIn(arrays)),
    layers,
    contrastTable: table && {
      name: table.name,
      rows: Array.from(table.arrays.depth!, (depth, row) => [depth, table.arrays.contrast![row]] as const),
    },
  };
  return { inputs, warnings };
}
