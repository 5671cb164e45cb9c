// A fast approximation to body-test.ts: can point sources of the body's sign, outside the body and its buffer,
// reproduce its field? The rest of the model is fixed, and any regional field is free.
import type { FieldKernel } from '#engine/forward/fields/field-kernel';
import { indicesOf } from '#engine/geometry/cell-model';
import { centresOf } from '#engine/geometry/mesh';
import { frameOf, intoFrame } from '#engine/geometry/mesh-frame';
import { Neighbours } from '#engine/geometry/neighbours';
import { pickPoints, spanOf } from '#engine/geometry/points';
import { targetFor } from '#engine/methods/target-misfit';
import { sparseTrial } from '#engine/problem/sparse-sources';
import { byPosition } from '#engine/survey/placement/patches';
import { REGIONALS } from '#engine/survey/regional';
import { bodyMeasurer } from './bodies';
import { bufferOf } from './body-test';
import type { ExplainedSurvey, ModelWithSurveys } from './explained';
import { fieldAdder, pointSources, type PointSource } from './point-sources';

export interface TestedSurvey extends ExplainedSurvey {
  readonly observed: Float64Array;
  readonly deviations: Float64Array;
}

/** Stations are used out to this many times the body's depth to base plus half its length. */
const WINDOW = 3;
const [MIN_STATIONS, MAX_STATIONS] = [60, 2000];
const SOURCES_ACROSS = 16;

/** For vectors, the kernel along the body's net moment. */
function kernelAlong(kernels: readonly FieldKernel[], sources: readonly PointSource[]): FieldKernel {
  if (kernels.length === 1) return kernels[0];
  const net = kernels.map((_, part) => sources.reduce((sum, { moments }) => sum + moments[part], 0));
  return kernels[0].map((_, term) => kernels.reduce((sum, kernel, part) => sum + net[part] * kernel[term], 0));
}

/** The surveys are not down holes. It gives the `rise` in χ² without the body, and how much is `allowed`. */
export function testBodyQuickly({ parts, surveys, ...model }: ModelWithSurveys<TestedSurvey>, cells: Int32Array) {
  const { mesh } = model;
  const body = bodyMeasurer(model, 0)(cells);
  const [centres, buffer] = [centresOf(mesh), bufferOf(mesh, body)];
  const columns = [...new Set(cells.map((cell) => Math.floor(cell / mesh.dz.length)))];
  const places = columns.map((column) => indicesOf(mesh, column * mesh.dz.length));
  const footprint = new Neighbours(
    Float64Array.from(places, ([i]) => centres.east[i]),
    Float64Array.from(places, ([, j]) => centres.north[j]),
  );
  const isAllowed = ([east, north, up]: readonly number[]) =>
    up < body.base - buffer || footprint.within(east, north, buffer).length === 0;
  const owners = new Int32Array(model.values.length).fill(-2);
  for (const cell of cells) owners[cell] = 0;
  const sources = pointSources(model, parts, owners, Math.ceil(Math.sqrt(columns.length) / SOURCES_ACROSS));
  const [east, north] = frameOf(mesh).toMesh(body.centre[0], body.centre[1]);

  let [rise, allowed] = [0, 0];
  for (const { stations: onMap, observed, predicted, deviations, kernels, regional = 'none' } of surveys) {
    const stations = intoFrame(mesh, onMap);
    const distances = stations.x.map((x, i) => Math.hypot(x - east, stations.y[i] - north));
    const radius = Math.max(
      WINDOW * (body.depthToBase + body.size[0] / 2),
      distances.toSorted()[Math.min(MIN_STATIONS, distances.length) - 1],
    );
    const near = Array.from(distances.keys())
      .filter((row) => distances[row] <= radius)
      .sort(byPosition(stations));
    const stride = Math.ceil(near.length / MAX_STATIONS);
    const rows = near.filter((_, place) => place % stride === 0);
    const points = pickPoints(stations, rows);
    const values = Float64Array.from(rows, (row) => observed[row] - predicted[row]);
    const addField = fieldAdder(mesh, points, kernels);
    for (const source of sources) addField(source, values);

    const readings = {
      ...{ ...points, values, heights: values.map(() => 0), labels: values.map(() => 0) },
      deviations: Float64Array.from(rows, (row) => deviations[row]),
    };
    if (!(spanOf(points.x) + spanOf(points.y) > 0)) continue;
    const [free, without] = [undefined, isAllowed].map((allows) => {
      const trial = sparseTrial(readings, [kernelAlong(kernels, sources)], mesh, allows);
      return trial.fit(trial.basisOf(REGIONALS[regional].degree, false), Math.sign(body.meanContrast)).misfit;
    });
    rise += without - free;
    allowed += targetFor(observed.length) - observed.length;
  }
  return { isRequired: rise > allowed, rise, allowed };
}
