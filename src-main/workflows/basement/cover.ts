// The fill that a run for basement found, as regions that fix the cells of a 3-D run, which then looks beneath it.
import { rangeOf } from '#engine/geometry/points';
import { crsOf } from '#main/contract/records';
import { metresText } from '#main/figures/body-text';
import { utf8 } from '#main/formats/export/bytes';
import { writeNumberCsv } from '#main/formats/export/csv';
import type { PackedRun } from '#main/workflows/export/finished-run';
import type { InputRequest } from '#main/workflows/import/make-input';
import { unpackProduct } from '#main/workflows/run/run-product';
import { nodesOf, type Cover } from './files';

/** A judgement: each band is a region in the list of constraints, and a mesh has few layers within the fill. */
const MAX_BANDS = 5;

/** The contrast with depth, in a few bands. Steps are merged by their mean over the fill, which keeps its mass. */
function bandsOf({ contrastSteps, depth }: Cover) {
  const [, deepest] = rangeOf(depth);
  const steps = contrastSteps
    .map(([top, contrast], i) => ({ top: i === 0 ? 0 : top, base: contrastSteps[i + 1]?.[0] ?? Infinity, contrast }))
    .filter(({ top }, i) => i === 0 || top < deepest);
  const size = Math.ceil(steps.length / MAX_BANDS);
  return Array.from({ length: Math.ceil(steps.length / size) }, (_, band) => {
    const own = steps.slice(band * size, (band + 1) * size);
    const volumes = own.map(({ top, base }) =>
      depth.reduce((sum, at) => sum + Math.max(0, Math.min(at, base) - top), 0),
    );
    const whole = volumes.reduce((sum, volume) => sum + volume);
    const mean = own.reduce((sum, { contrast }, i) => sum + (contrast * volumes[i]) / whole, 0);
    return { top: own[0].top, base: own.at(-1)!.base, contrast: whole > 0 ? mean : own[0].contrast };
  });
}

/** From the deepest up, since each takes the cells above its surface and a later region overrides an earlier. */
export function coverRegions(cover: Cover, source: string): InputRequest[] {
  const { shape, property, elevation, depth, layers, crs } = cover;
  const nodes = nodesOf(shape);
  const region = (name: string, z: Float64Array, given: number): InputRequest => {
    const fixed = (value: number) => ({ value: Number(value.toPrecision(4)), firm: true });
    // A 3-D run's susceptibility is from that of the cover, and these contrasts are from the basement's.
    const effect = property === 'density' ? fixed(given) : { susceptibility: fixed(given - cover.contrastSteps[0][1]) };
    return {
      name,
      kind: 'region',
      region: { shape: { type: 'surface', side: 'above' }, effect },
      file: { name: `${name.replace(/[\\/]/g, ' ')}.csv`, bytes: utf8(writeNumberCsv({ ...nodes, z })) },
      choices: { lengthUnit: 'm', crs },
    };
  };
  const bands = bandsOf(cover);
  const fill = bands.map(({ top, base, contrast }) =>
    region(
      `Fill of ${source}${bands.length > 1 ? `, from ${metresText(top)} m` : ''}`,
      elevation.map((z, node) => z + Math.max(0, depth[node] - base)),
      contrast,
    ),
  );
  const known = layers.map(({ name, base, contrast }) => region(`Layer ${name} of ${source}`, base, contrast));
  return [...fill.reverse(), ...known.reverse()];
}

export function coverOfRun({ id, result, arrays, inputs }: PackedRun): InputRequest[] {
  const { findings, grids, layers } = unpackProduct(result, arrays).basement!;
  return coverRegions({ ...findings, ...grids, layers, crs: crsOf(inputs) }, `run ${id}`);
}
