// A simulation's files: its surveys, its true model, and a settings file that inverts them.
import { propertiesOf } from '#engine/problem/problem';
import { modelOfBodies } from '#engine/simulation/body-model';
import type { Simulation } from '#engine/simulation/simulate';
import { PROPERTIES } from '#main/contract/quantities';
import type { Design } from '#main/contract/simulation';
import { writeUbcMesh } from '#main/formats/meshes/ubc-mesh';
import { writeUbcModel } from '#main/formats/meshes/ubc-model';
import { jsonFile } from '#main/workflows/run/run-files';
import { declaredField, placedIn, simulatedFiles } from './simulated-files';

export async function simulationFolder(
  design: Design,
  simulation: Simulation,
  crs?: string,
): Promise<Record<string, Uint8Array>> {
  const { surveys, choices, terrain, exact } = simulatedFiles(design, simulation);
  const { mesh, values } = modelOfBodies(design.bodies, simulation);
  const placed = placedIn(crs);
  const table = { ...choices, ...placed };
  const settings = {
    surveys: surveys.map(({ name }) => name),
    simulated: true,
    topography: terrain.name,
    table,
    topographyTable: placed,
    field: simulation.field && (await declaredField(surveys, table, design.field)),
  };
  return Object.fromEntries([
    ...[...surveys, terrain, exact].map(({ name, bytes }) => [name, bytes]),
    ['true.msh', new TextEncoder().encode(writeUbcMesh(mesh))],
    ...propertiesOf(design.readings).map((name) => [`true.${PROPERTIES[name].extension}`, writeUbcModel(values[name])]),
    ['invert.json', jsonFile(settings)],
  ]) as Record<string, Uint8Array>;
}
