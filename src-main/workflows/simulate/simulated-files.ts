import { COMPONENTS, type Component } from '#engine/forward/fields/quantities';
import { propertiesOf } from '#engine/problem/problem';
import { modelOfBodies } from '#engine/simulation/body-model';
import type { Simulation } from '#engine/simulation/simulate';
import type { TableChoices } from '#main/contract/imports';
import { PROPERTIES } from '#main/contract/quantities';
import type { InputData } from '#main/contract/records';
import type { Design } from '#main/contract/simulation';
import { writeNumberCsv } from '#main/formats/export/csv';
import { writeUbcMesh } from '#main/formats/meshes/ubc-mesh';
import { writeUbcModel } from '#main/formats/meshes/ubc-model';
import type { SourceFile } from '#main/formats/source';
import { parseFile } from '#main/workflows/read/parse-file';
import { jsonFile } from '#main/workflows/run/run-files';
import { rounded, textFile } from './recipe-files';

const NAMES: Partial<Record<Component, string>> = { gz: 'gravity', tmi: 'magnetics' };

const nameOf = (component: Component) =>
  NAMES[component] ?? (COMPONENTS[component].unit === 'E' ? 'gradients' : component);

const csvFile = (name: string, columns: Record<string, Float64Array>) =>
  textFile(`${name}.csv`, writeNumberCsv(columns));

/** Marks a survey, so that no report takes it for measurements. */
export const asSimulated = <T extends { readonly data: InputData }>(input: T): T =>
  input.data.kind === 'survey' ? { ...input, data: { ...input.data, simulated: true } } : input;

/** A simulation as the files that a contractor would deliver, with the import options that they need. */
export function simulatedFiles({ survey }: Design, { stations, lines, readings, terrain }: Simulation, crs?: string) {
  const places = { ...stations, ...(lines && { line: lines }) };
  const surveys = [...new Set(readings.map(({ component }) => nameOf(component)))].map((name) => {
    const own = readings.filter(({ component }) => nameOf(component) === name);
    const columns = own.flatMap(({ component, values, deviations }) => [
      [component, rounded(values)],
      [own.length > 1 ? `${component}_sd` : 'sd', rounded(deviations)],
    ]);
    return csvFile(name, { ...places, ...Object.fromEntries(columns) });
  });
  // In metres, even where the system's own unit is the foot.
  const placed = crs ? ({ crs, lengthUnit: 'm', heightUnit: 'm' } as const) : undefined;
  const table: TableChoices = { axes: 'END', placement: survey.airborne ? 'airborne' : undefined, ...placed };
  const exact = Object.fromEntries(readings.map((one) => [one.component, rounded(one.exact)]));
  return {
    surveys,
    table,
    placed,
    terrain: csvFile('terrain', { x: terrain.x, y: terrain.y, z: terrain.z }),
    exact: csvFile('exact', { ...places, ...exact }),
  };
}

/** A design's declination is from grid north, and that of a file in a coordinate system from true north. */
export async function declaredField(files: readonly SourceFile[], choices: TableChoices, field: Design['field']) {
  const magnetic = files.find(({ name }) => name === `${NAMES.tmi}.csv`);
  if (!field || !magnetic) return field;
  const { convergence = 0 } = await parseFile(magnetic, { kind: 'survey', choices: { ...choices, field } });
  return [field[0], field[1], field[2] + convergence];
}

/** A simulation's surveys, its true model, and a settings file that inverts them, by file name. */
export async function simulationFolder(
  design: Design,
  simulation: Simulation,
  crs?: string,
): Promise<Record<string, Uint8Array>> {
  const { surveys, table, placed, terrain, exact } = simulatedFiles(design, simulation, crs);
  const { mesh, values } = modelOfBodies(design.bodies, simulation);
  const settings = {
    surveys: surveys.map(({ name }) => name),
    simulated: true,
    topography: terrain.name,
    table,
    topographyTable: placed,
    field: simulation.field && (await declaredField(surveys, table, design.field)),
    ...(design.demagnetization === 'off' && { demagnetization: 'off' }),
  };
  return Object.fromEntries([
    ...[...surveys, terrain, exact].map(({ name, bytes }) => [name, bytes]),
    ['true.msh', new TextEncoder().encode(writeUbcMesh(mesh))],
    ...propertiesOf(design.readings).map((name) => [`true.${PROPERTIES[name].extension}`, writeUbcModel(values[name])]),
    ['invert.json', jsonFile(settings)],
  ]) as Record<string, Uint8Array>;
}
