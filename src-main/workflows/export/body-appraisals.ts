import type { Delineated } from '#engine/appraisal/delineation';
import { bodySpreads, type Alternative } from '#engine/appraisal/spread';
import { InputError } from '#engine/base/input-error';
import { cellFinder } from '#engine/geometry/cell-model';
import { northAligned } from '#engine/geometry/north-aligned';
import type { BodyAppraisal } from '#main/contract/appraisal-results';
import { scaledCutOff, findingsOf, realizationsOf } from '#main/contract/appraisals';
import { PROPERTIES } from '#main/contract/quantities';
import { dequantize } from '#main/figures/quantization';
import { writeUbcMesh } from '#main/formats/meshes/ubc-mesh';
import { writeUbcModel } from '#main/formats/meshes/ubc-model';
import type { FinishedRun } from './finished-run';

/** The members of a run's ensemble, or its posterior samples, each with its 8-bit values. */
export const alternativeModelsOf = ({ result, property, attachments }: FinishedRun) =>
  (realizationsOf(result.trust, property)?.models ?? []).map((kept) => ({ ...kept, levels: attachments![kept.key] }));

/** One at a time, since each is as large as the run's own. */
export function* alternativesOf(run: FinishedRun, bodies: readonly Delineated[]): Generator<Alternative> {
  for (const kept of alternativeModelsOf(run)) {
    const values = dequantize(kept.levels, [-kept.peak, kept.peak]);
    const cutOffs = bodies.map(({ cutOff }) => scaledCutOff(kept, cutOff));
    yield { ...run.model, values, cutOff: cutOffs[0], cutOffs };
  }
}

/** Each body's ensemble range and body test. Empty if the selected property is itself an appraisal's map. */
export function trustOfBodies(run: FinishedRun, bodies: readonly Delineated[]): BodyAppraisal[] {
  const groups = bodies.map(({ cells }) => cells);
  const { result, property, shown, model } = run;
  if (!result.trust || shown !== property || groups.length === 0) return [];
  const spreads = realizationsOf(result.trust, property) ? bodySpreads(groups, alternativesOf(run, bodies)) : [];
  const cellAt = cellFinder(model.mesh);
  const tests = findingsOf(result.trust, 'body-test', property).map((test) => ({
    test,
    cell: cellAt(...test.body.anchor),
  }));
  const isStrongest = (cells: Int32Array, own: number) =>
    cells.includes(own) && cells.every((cell) => Math.abs(model.values[cell]) <= Math.abs(model.values[own]));
  return bodies.map(({ cells, cutOff }, index) => {
    // At another cut-off, a tested body may have merged into a stronger one, which was not tested.
    const test = tests
      .filter(({ cell }) => isStrongest(cells, cell))
      .sort((a, b) => Math.abs(a.test.cutOff - cutOff) - Math.abs(b.test.cutOff - cutOff))[0]?.test;
    return { ...(spreads[index] && { spread: spreads[index] }), ...(test && { test }) };
  });
}

/** The ensemble's members or the posterior's samples, as UBC-GIF models with their mesh, by file name. */
export function realizationFiles(run: FinishedRun) {
  const stored = alternativeModelsOf(run);
  if (stored.length === 0) throw new InputError(`${run.name} has no ensemble and no posterior samples to write.`);
  const files = stored.map(({ key, levels, peak }) => {
    const { values } = northAligned({ mesh: run.model.mesh, values: dequantize(levels, [-peak, peak]) });
    return [`${key}.${PROPERTIES[run.property].extension}`, writeUbcModel(values)] as const;
  });
  return { 'mesh.msh': writeUbcMesh(northAligned(run.model).mesh), ...Object.fromEntries(files) };
}
