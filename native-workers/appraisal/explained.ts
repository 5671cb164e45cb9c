// The share of the anomaly that each body explains: ⟨its field, anomaly⟩ / ⟨the model's field, anomaly⟩, summed over
// the survey's area. The shares of all the cells add up to 1. The anomaly is taken about the regional field, or at
// least about its mean, so a level explains nothing.
import { membersOf, groupsBy } from '#engine/base/partition';
import type { FieldKernel } from '#engine/forward/fields/field-kernel';
import type { CellModel } from '#engine/geometry/cell-model';
import { total } from '#engine/geometry/mesh';
import { intoFrame } from '#engine/geometry/mesh-frame';
import { pickPoints, spanOf, type Points } from '#engine/geometry/points';
import { blockLabels } from '#engine/geometry/survey-shape';
import { dot } from '#engine/numerics/linalg/vectors';
import { byPosition } from '#engine/survey/placement/patches';
import { regionalField, type RegionalKind } from '#engine/survey/regional';
import { fieldAdder, pointSources } from './point-sources';

export interface ExplainedSurvey {
  /** On the map. */
  readonly stations: Points;
  readonly predicted: Float64Array;
  readonly regional?: RegionalKind;
  /** In the mesh's frame: one, or one for each part of the model's vectors. */
  readonly kernels: readonly FieldKernel[];
}

/** A model of one property, with the surveys that sense it. */
export interface ModelWithSurveys<Survey = ExplainedSurvey> extends CellModel {
  /** Its values, or the three parts of its vectors. */
  readonly parts: readonly Float32Array[];
  readonly surveys: readonly Survey[];
}

/** In all the surveys, drawn where the anomaly is strongest. */
const SAMPLED_STATIONS = 1200;
/** Cells are gathered into point sources no fewer than this many across the mesh. */
const SOURCES_ACROSS = 48;
/** Readings closer together than this share of the survey's width stand for no more area than one does. */
const BLOCKS_ACROSS = 40;

/** An importance sample of stations, weighted so that a sum over them approximates ⟨field, anomaly⟩ over the area. */
function sampledAnomaly({ stations, predicted, regional }: ExplainedSurvey, count: number) {
  const blocks = membersOf(blockLabels(stations));
  const areas = new Float64Array(predicted.length);
  for (const rows of blocks) {
    const { x, y, z } = pickPoints(stations, rows);
    const width = Math.max(spanOf(x), spanOf(y), spanOf(z)) / BLOCKS_ACROSS || 1;
    const boxes = groupsBy(rows.length, (i) => [x, y, z].map((axis) => Math.floor(axis[i] / width)).join());
    for (const box of boxes) for (const i of box) areas[rows[i]] = 1 / box.length;
  }
  const kind = !regional || regional === 'none' ? 'level' : regional;
  const roots = areas.map(Math.sqrt);
  const deviations = roots.map((root) => 1 / root);
  const { projected } = regionalField({
    stations,
    observed: predicted,
    deviations,
    regional: blocks.map((rows) => ({ kind, rows })),
  });
  const weights = projected(predicted.map((value, i) => value * roots[i])).map((value, i) => value * roots[i]);
  const rows = Array.from(weights.keys()).sort(byPosition(stations));
  if (rows.length <= count) return { rows, weights: rows.map((row) => weights[row]) };
  // Each sign is sampled separately, so that the weights still sum to zero.
  const drawn = new Map<number, number>();
  const stride = weights.reduce((sum, weight) => sum + Math.abs(weight), 0) / count;
  for (const sign of [1, -1]) {
    let passed = 0.5;
    for (const row of rows) {
      passed += Math.max(0, sign * weights[row]) / stride;
      if (passed >= 1) drawn.set(row, sign * stride * Math.floor(passed));
      passed %= 1;
    }
  }
  return { rows: [...drawn.keys()], weights: [...drawn.values()] };
}

/** From 0 to 1, for each of `count` bodies. `owners` has each cell's body, or −1. */
export function explainedShares(
  { parts, surveys, ...model }: ModelWithSurveys,
  owners: Int32Array,
  count: number,
): number[] {
  const { mesh } = model;
  const sources = pointSources(
    model,
    parts,
    owners,
    Math.ceil(Math.sqrt(mesh.dx.length * mesh.dy.length) / SOURCES_ACROSS),
  );
  const shares = new Float64Array(count);
  for (const survey of surveys) {
    const { rows, weights } = sampledAnomaly(survey, SAMPLED_STATIONS / surveys.length);
    const addField = fieldAdder(mesh, intoFrame(mesh, pickPoints(survey.stations, rows)), survey.kernels);
    const [own, field] = [new Float64Array(count + 1), new Float64Array(rows.length)];
    const anomaly = Float64Array.from(weights);
    for (const source of sources) {
      addField(source, field.fill(0));
      own[source.owner + 1] += dot(field, anomaly);
    }
    const whole = own.reduce((sum, value) => sum + value);
    for (let body = 0; body < count; body++) shares[body] += own[body + 1] / whole / surveys.length || 0;
  }
  const explained = Array.from(shares, (share) => Math.max(0, share));
  const sum = Math.max(1, total(explained));
  return explained.map((share) => share / sum);
}
