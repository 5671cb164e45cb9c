// Another program's model, to be viewed, forward modelled and compared.
import { cellCount, type Mesh } from '../../native-workers/geometry/mesh';
import { surfaceThrough } from '../../native-workers/geometry/surface';
import { InputError } from '../../native-workers/input-error';
import { forwardModel } from '../../native-workers/inversion/forward';
import { targetFor } from '../../native-workers/inversion/fitting';
import { requireFit } from '../../native-workers/constraints/model-cells';
import { gatherReadings } from '../../native-workers/inversion/readings';
import type { ArrayHash } from '../api/packed-array';
import { decodeText } from '../formats/decode';
import { meshFrom, modelFrom } from '../formats/read';
import type { SourceFile } from '../formats/source';
import { isUbcMesh } from '../formats/ubc-mesh';
import type { RunRequest } from './invert-job';
import { thisMachine } from './machine';
import { Packer, unpack } from './packing';
import { assembleInputs, restoreFiles } from './stored-inputs';
import type { Workbench } from './workbench';

/** Over this many pairs of a cell and a station, exact sums would take too long. */
const MAX_EXACT_PAIRS = 2e8;

/** With no mesh among the files, it takes the only one of `meshes` that has the right number of cells. */
export function importModel({
  files,
  meshes,
}: {
  readonly files: readonly SourceFile[];
  readonly meshes: readonly Mesh[];
}) {
  const texts = files.map((file) => ({ file, ...decodeText(file) }));
  const [meshFile, ...others] = texts.filter(({ text }) => isUbcMesh(text));
  const modelFiles = texts.filter((text) => text !== meshFile);
  if (others.length > 0 || modelFiles.length !== 1) throw new InputError('Give one UBC-GIF model, with its mesh.');
  const { name, file } = modelFiles[0];
  const { values, inspection } = modelFrom(modelFiles[0]);
  const fitting = new Map(
    meshes
      .filter((mesh) => cellCount(mesh) === values.length)
      .map((mesh) => [JSON.stringify([mesh.origin, mesh.dx, mesh.dy, mesh.dz, mesh.rotation]), mesh]),
  );
  if (!meshFile && fitting.size !== 1)
    throw new InputError(
      `${name} has ${values.length.toLocaleString('en')} values, as ${fitting.size === 0 ? 'no mesh in the project has' : 'several meshes in the project have'}. Choose its mesh file with it.`,
    );
  const mesh = meshFile ? meshFrom(meshFile).mesh : [...fitting.values()][0];
  requireFit({ name, values }, { ...mesh, name: meshFile?.name });
  const warnings = [
    ...inspection.warnings,
    ...(meshFile ? [] : ["It came with no mesh, and was put on the project's mesh of the same size."]),
  ];
  const packer = new Packer();
  const hashes = packer.addAll({ values: Float32Array.from(values), file: file.bytes });
  return { name, data: { mesh, warnings }, hashes, arrays: packer.arrays };
}

/** The model's field at the next run's stations. */
export function forwardOtherModel(
  request: RunRequest & { readonly name: string; readonly mesh: Mesh; readonly values: ArrayHash },
  workbench: Workbench,
) {
  const { name, mesh, arrays, settings } = request;
  const { surveys, terrain } = assembleInputs(restoreFiles(request.inputs, arrays), workbench);
  const { stations, observed, deviations } = gatherReadings(
    surveys,
    settings,
    terrain && surfaceThrough(terrain.points),
    [],
  );
  const predicted = forwardModel(workbench.pool, {
    mesh: { ...mesh, name },
    model: { name, values: Float64Array.from(unpack<'f32'>(arrays, request.values)) },
    stations,
    component: surveys[0].component,
    operator: cellCount(mesh) * observed.length > MAX_EXACT_PAIRS ? 'hierarchical' : null,
    ...thisMachine(),
  });
  const chiSquared = observed.reduce((sum, value, i) => sum + ((value - predicted[i]) / deviations[i]) ** 2, 0);
  const packer = new Packer();
  const hashes = packer.addAll({ ...stations, observed, predicted, sd: deviations });
  return { fit: { chiSquared, target: targetFor(observed.length) }, hashes, arrays: packer.arrays };
}
