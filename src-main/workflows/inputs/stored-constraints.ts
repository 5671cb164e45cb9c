import type { Deviation } from '#engine/geometry/desurvey';
import type { Constraint, Hole, HoleSample } from '#engine/problem/constraints/constraint';
import { ROCK_KEYS } from '#main/contract/holes';
import { PROPERTY_NAMES, type PropertyName } from '#main/contract/quantities';
import { modelProperty } from '#main/contract/regions';
import { withMagneticAir } from '#main/formats/meshes/ubc-model';
import type { ParsedFile } from '#main/workflows/read/parsed-file';

/** Each logged rock's usual, least and greatest value, if it has been given one. */
function rockValues({ holes: record }: ParsedFile, property: PropertyName) {
  const types = new Map(record!.use.rocks?.map((rock) => [rock.name.toLowerCase(), rock]));
  return record!.rockNames.map((name) => {
    const [value, least, greatest] = ROCK_KEYS[property].map((key) => types.get(name.toLowerCase())?.[key]);
    return typeof value === 'number' ? [value, least ?? value, greatest ?? value] : undefined;
  });
}

/** Each hole's samples. A rock type stands in for one that was not measured. */
function samplesOf(file: ParsedFile, property: PropertyName): HoleSample[][] {
  const { collars, use } = file.holes!;
  const { sampleHole, from: tops, to: bases, rock, [property]: measurements } = file.arrays;
  const host = property === 'susceptibility' ? (use.hostSusceptibility ?? 0) : 0;
  const rocks = rockValues(file, property).map((values) => values?.map((value) => value - host));
  const samples = collars.map((): HoleSample[] => []);
  sampleHole!.forEach((hole, row) => {
    const [from, to, measured, logged] = [tops![row], bases![row], measurements?.[row] ?? NaN, rocks[rock![row]]];
    if (!Number.isNaN(measured)) samples[hole].push({ from, to, value: measured - host });
    else if (logged) samples[hole].push({ from, to, value: logged[0], range: [logged[1], logged[2]] });
  });
  return samples;
}

export function holesOf(file: ParsedFile): Hole[] {
  const { holes: record, arrays } = file;
  const { collars, use } = record!;
  const columns = arrays as Record<string, Float64Array>;
  const deviations = collars.map((): Deviation[] => []);
  columns.surveyHole.forEach((hole, row) =>
    deviations[hole].push({ depth: columns.depth[row], azimuth: columns.azimuth[row], plunge: columns.plunge[row] }),
  );

  const [samples, susceptibilities] = PROPERTY_NAMES.map((property) => samplesOf(file, property));
  const lithology = collars.map((): NonNullable<Hole['lithology']>[number][] => []);
  columns.sampleHole.forEach((hole, row) => {
    const rock = record!.rockNames[columns.rock[row]];
    if (rock) lithology[hole].push({ from: columns.from[row], to: columns.to[row], rock });
  });
  const own = new Map(use.each?.map((entry) => [entry.name, entry]));
  return collars.map(({ name, table, line }, hole) => ({
    name,
    source: `${table}, line ${line}`,
    collar: [columns.x[hole], columns.y[hole], columns.z[hole]],
    length: columns.length[hole],
    deviations: deviations[hole],
    samples: samples[hole],
    susceptibilities: susceptibilities[hole],
    lithology: lithology[hole],
    used: !own.get(name)?.off,
    hold: own.get(name)?.hold ?? use.hold ?? { mode: 'firm' },
  }));
}

export function valuelessRocksOf(file: ParsedFile, property: PropertyName): string[] {
  const { rock, [property]: measurements } = file.arrays;
  const needed = new Set(rock!.filter((_, row) => Number.isNaN(measurements?.[row] ?? NaN)));
  const values = rockValues(file, property);
  return file.holes!.rockNames.filter((_, place) => needed.has(place) && !values[place]);
}

/** The constraints among a run's inputs, in their order. */
export function constraintsOf(
  files: readonly (ParsedFile & { readonly name: string; readonly fileName?: string })[],
): Constraint[] {
  return files.flatMap((file): Constraint[] => {
    const { name, kind, region, role = 'known', madeFor } = file;
    const { x, y, z, triangles, values } = file.arrays;
    if (kind === 'holes') {
      const [density, susceptibility] = PROPERTY_NAMES.map((property) => valuelessRocksOf(file, property));
      return [{ type: 'holes', name, holes: holesOf(file), valuelessRocks: { density, susceptibility } }];
    }
    if (kind === 'constraint') {
      const property = modelProperty(file);
      const cells = property === 'susceptibility' ? withMagneticAir(values!) : values!;
      return [{ type: 'model', name, role, property, values: cells, mesh: madeFor }];
    }
    return region
      ? [{ type: 'region', name, ...region, surface: x && y && z && { vertices: { x, y, z }, triangles } }]
      : [];
  });
}
