import type { Constraint, Hole, Sample } from '../../native-workers/constraints/constraint';
import type { Deviation } from '../../native-workers/geometry/desurvey';
import type { ParsedFile } from './parse-file';

/** The holes of an input. A rock type stands in for a sample that has no density, if it has been given one. */
export function holesOf({ holes: record, arrays }: ParsedFile): Hole[] {
  const { collars, rockNames, use } = record!;
  const columns = arrays as Record<string, Float64Array>;
  const deviations = collars.map((): Deviation[] => []);
  columns.surveyHole.forEach((hole, row) =>
    deviations[hole].push({ depth: columns.depth[row], azimuth: columns.azimuth[row], plunge: columns.plunge[row] }),
  );

  const types = new Map(use.rocks?.map((rock) => [rock.name.toLowerCase(), rock]));
  const rocks = rockNames.map((name) => types.get(name.toLowerCase()));
  const samples = collars.map((): Sample[] => []);
  columns.sampleHole.forEach((hole, row) => {
    const [from, to, measured] = [columns.from[row], columns.to[row], columns.density[row]];
    const { density, least, greatest } = rocks[columns.rock[row]] ?? {};
    if (!Number.isNaN(measured)) samples[hole].push({ from, to, density: measured });
    else if (density) samples[hole].push({ from, to, density, range: [least ?? density, greatest ?? density] });
  });

  const own = new Map(use.each?.map((entry) => [entry.name, entry]));
  return collars.map(({ name, table, line }, hole) => ({
    name,
    source: `${table}, line ${line}`,
    collar: [columns.x[hole], columns.y[hole], columns.z[hole]],
    length: columns.length[hole],
    deviations: deviations[hole],
    samples: samples[hole],
    used: !own.get(name)?.off,
    hold: own.get(name)?.hold ?? use.hold ?? { mode: 'firm' },
  }));
}

export function valuelessRocksOf({ holes: record, arrays: { rock, density } }: ParsedFile): string[] {
  const needed = new Set(rock!.filter((_, row) => Number.isNaN(density![row])));
  const valued = new Set(record!.use.rocks?.flatMap((type) => (type.density ? [type.name.toLowerCase()] : [])));
  return record!.rockNames.filter((name, place) => needed.has(place) && !valued.has(name.toLowerCase()));
}

/** The constraints among a run's inputs, in their order. */
export function constraintsOf(files: readonly (ParsedFile & { readonly name: string })[]): Constraint[] {
  return files.flatMap((file): Constraint[] => {
    const { name, kind, region, role = 'known', madeFor } = file;
    const { x, y, z, triangles, values } = file.arrays;
    if (kind === 'holes')
      return [{ type: 'holes', name, holes: holesOf(file), valuelessRocks: valuelessRocksOf(file) }];
    if (kind === 'constraint') return [{ type: 'model', name, role, values: values!, mesh: madeFor }];
    return region
      ? [{ type: 'region', name, ...region, surface: x && y && z && { vertices: { x, y, z }, triangles } }]
      : [];
  });
}
