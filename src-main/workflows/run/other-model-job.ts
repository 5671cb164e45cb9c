// Another program's model, to be viewed, forward modelled and compared.
import { InputError } from '#engine/base/input-error';
import { integerText } from '#engine/base/wording';
import { pointsWithin } from '#engine/forward/operators/stack';
import { cellCount, type Mesh } from '#engine/geometry/mesh';
import { targetFor } from '#engine/methods/target-misfit';
import { within } from '#engine/numerics/linalg/operator';
import { magnetismOf } from '#engine/problem/channels';
import { requireCellCount } from '#engine/problem/constraints/model-cells';
import { joined } from '#engine/problem/readings';
import { setUpSite } from '#engine/problem/site';
import { errorsOf } from '#engine/problem/survey-errors';
import { forwardModel } from '#engine/run/forward';
import { grouped } from '#engine/run/settings';
import { spansOf } from '#engine/survey/placement/placement';
import type { ArrayHash } from '#main/contract/packed-array';
import { COMPONENTS, PROPERTIES, PROPERTY_NAMES, type PropertyName } from '#main/contract/quantities';
import { meshFrom, modelFrom } from '#main/formats/meshes/inspect';
import { isUbcMesh } from '#main/formats/meshes/ubc-mesh';
import type { SourceFile } from '#main/formats/source';
import { decodeText } from '#main/formats/text/decode';
import type { EngineCache } from '#main/runtime/engine-cache';
import { thisMachine } from '#main/runtime/machine';
import { packFiles, unpack } from '#main/runtime/packing';
import { inputsOf, type RunRequest } from './invert-job';

/** Over this many pairs of a cell and a station, exact sums would take too long. */
const MAX_EXACT_PAIRS = 2e8;

interface ModelImport {
  readonly files: readonly SourceFile[];
  readonly meshes: readonly Mesh[];
  /** What it is taken for if its extension does not say. */
  readonly likely: PropertyName;
}

/** With no mesh among the files, it takes the only one of `meshes` that has the right number of cells. */
export function importModel({ files, meshes, likely }: ModelImport) {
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
      `${name} has ${integerText(values.length)} values, as ${fitting.size === 0 ? 'no mesh in the project has' : 'several meshes in the project have'}. Choose its mesh file with it.`,
    );
  const mesh = meshFile ? meshFrom(meshFile).mesh : [...fitting.values()][0];
  requireCellCount({ name, values }, { ...mesh, name: meshFile?.name });
  const stated = PROPERTY_NAMES.find((property) => name.toLowerCase().endsWith(`.${PROPERTIES[property].extension}`));
  const property = stated ?? likely;
  const { label, unit } = PROPERTIES[property];
  const warnings = [
    ...(stated
      ? []
      : [`It is taken as ${label.toLowerCase()} in ${unit}. A name that ends in .den or .sus says which.`]),
    ...inspection.warnings,
    ...(meshFile ? [] : ["It came with no mesh, and was put on the project's mesh of the same size."]),
  ];
  const packed = packFiles({ values: Float32Array.from(values), file: file.bytes });
  return { name, data: { mesh, warnings, property }, ...packed };
}

/** The model's field at the stations of those of the next run's surveys that sense its property. */
export function forwardOtherModel(
  request: RunRequest & {
    readonly name: string;
    readonly mesh: Mesh;
    readonly values: ArrayHash;
    readonly property: PropertyName;
  },
  engineCache: EngineCache,
) {
  const { name, mesh, arrays, settings, property } = request;
  const inputs = inputsOf(request, engineCache);
  const site = setUpSite(inputs, grouped(settings));
  const [{ surveys }, { readings: all, placements }] = [inputs, site];
  const { deviations } = errorsOf(surveys, settings, site);
  const model = { name, values: Float64Array.from(unpack<'f32'>(arrays, request.values)) };
  const parts = spansOf(surveys).flatMap((span, i) => {
    const { component, file } = surveys[i];
    if (COMPONENTS[component].property !== property) return [];
    const stations = pointsWithin(all.stations, span);
    const predicted = forwardModel(engineCache.pool, {
      ...{ mesh: { ...mesh, name }, model, stations, component },
      ...(component === 'tmi' && magnetismOf(surveys[i], settings, [])),
      demagnetization: settings.demagnetization,
      operator: cellCount(mesh) * stations.x.length > MAX_EXACT_PAIRS ? 'hierarchical' : null,
      ...thisMachine(),
    });
    const columns = { ...stations, observed: within(all.observed, span), predicted, sd: within(deviations, span) };
    return { facts: { name: surveys[i].name, file: file?.index ?? i, component, placement: placements[i] }, columns };
  });
  if (parts.length === 0)
    throw new InputError(`${name} is ${property}, and no survey of the next run is sensitive to that.`);
  const whole = (key: keyof (typeof parts)[number]['columns']) => joined(parts.map(({ columns }) => columns[key]));
  const [observed, predicted, sd] = [whole('observed'), whole('predicted'), whole('sd')];
  const chiSquared = observed.reduce((sum, value, i) => sum + ((value - predicted[i]) / sd[i]) ** 2, 0);
  const spans = spansOf(parts.map(({ columns }) => ({ values: columns.x })));

  return {
    fit: { chiSquared, target: targetFor(observed.length) },
    surveys: parts.map(({ facts }, i) => ({ ...facts, ...spans[i] })),
    ...packFiles({ x: whole('x'), y: whole('y'), z: whole('z'), observed, predicted, sd }),
  };
}
