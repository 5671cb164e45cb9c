// The files of a folder that `basement` writes, and their reading back.
import { join } from 'node:path';
import { InputError } from '#engine/base/input-error';
import { nodeAt } from '#engine/geometry/grid';
import type { GridShape } from '#engine/geometry/level-grid';
import type { BasementFindings, BasementSurface } from '#main/contract/basement';
import type { Summary } from '#main/contract/records';
import { utf8 } from '#main/formats/export/bytes';
import { writeNumberCsv } from '#main/formats/export/csv';
import { digestOf } from '#main/runtime/file-identity';
import { readJsonFile, readSource } from '#main/runtime/source-files';

const toMillimetres = (values: Float64Array) => values.map((value) => Math.round(1000 * value) / 1000);

export function nodesOf(shape: GridShape) {
  const along = (axis: number) =>
    new Float64Array(shape.columns * shape.rows).map(
      (_, node) => nodeAt(shape, node % shape.columns, Math.floor(node / shape.columns))[axis],
    );
  return { x: along(0), y: along(1) };
}

function gridCsv(shape: GridShape, columns: Record<string, Float64Array>): Uint8Array {
  const rounded = Object.entries(columns).map(([key, values]) => [key, toMillimetres(values)] as const);
  return utf8(writeNumberCsv({ ...nodesOf(shape), ...Object.fromEntries(rounded) }));
}

export function surfaceFiles({ findings: { shape }, grids, layers }: BasementSurface): Record<string, Uint8Array> {
  const { elevation, depth, low, high } = grids;
  const bases = Object.fromEntries(layers.map(({ base }, i) => [`base${i + 1}`, base]));
  return {
    'basement.csv': gridCsv(shape, { elevation, depth, low, high }),
    ...(layers.length > 0 && { 'layers.csv': gridCsv(shape, bases) }),
  };
}

/** As summary.json has it, in which `contrast` is a plain number. */
export function basementSummary(summary: Summary, { findings, layers }: BasementSurface, crs?: string) {
  const { shape, property, contrast, contrastSteps, volume, floor, regional, wells, blindRms } = findings;
  return {
    ...summary,
    contrast: contrast.value,
    contrastRange: [contrast.low, contrast.high],
    contrastSolved: contrast.isSolved,
    volume: volume.value,
    volumeRange: [volume.low, volume.high],
    ...{ property, contrastSteps, floor, regional, blindRms, wells, grid: shape, crs },
    layers: layers.map(({ name, contrast }) => ({ name, contrast })),
  };
}

/** What a 3-D run needs of a run for basement. */
export interface Cover extends Pick<BasementFindings, 'shape' | 'property' | 'contrastSteps'> {
  readonly elevation: Float64Array;
  readonly depth: Float64Array;
  readonly layers: BasementSurface['layers'];
  readonly crs?: string;
}

export function readCover(folder: string): Cover {
  const record = readJsonFile(join(folder, 'summary.json')) as Partial<ReturnType<typeof basementSummary>> & {
    readonly checksums?: Record<string, string>;
  };
  const { grid: shape, property, contrastSteps, layers, crs, checksums } = record ?? {};
  if (!shape || !property || !contrastSteps || !layers)
    throw new InputError(`${folder} is not a folder that plumbline basement wrote.`);
  const columnsOf = (name: string, count: number) => {
    const { bytes } = readSource(join(folder, name));
    const rows = Buffer.from(bytes)
      .toString()
      .trim()
      .split('\n')
      .slice(1)
      .map((line) => line.split(','));
    if (rows.length !== shape.columns * shape.rows || (checksums && checksums[name] !== digestOf(bytes)))
      throw new InputError(
        `${join(folder, name)} has changed since it was written. Use an edited surface as a region.`,
      );
    return Array.from({ length: count }, (_, at) => Float64Array.from(rows, (cells) => Number(cells[2 + at])));
  };
  const [elevation, depth] = columnsOf('basement.csv', 2);
  const bases = layers.length > 0 ? columnsOf('layers.csv', layers.length) : [];
  return {
    shape,
    property,
    contrastSteps,
    crs,
    elevation,
    depth,
    layers: layers.map((one, i) => ({ ...one, base: bases[i] })),
  };
}
