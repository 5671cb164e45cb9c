import { cellCount, edgesOf, type Mesh } from '#engine/geometry/mesh';
import { frameOf } from '#engine/geometry/mesh-frame';
import { rangeOf } from '#engine/geometry/points';
import type { Inspection } from '#main/contract/imports';
import { readUbcMesh } from './ubc-mesh';
import { readUbcModel } from './ubc-model';
import type { SourceText } from '../source';

export function inspectMesh(mesh: Mesh, format: string): Inspection {
  const [east, north, zRange] = Object.values(edgesOf(mesh)).map(rangeOf);
  const corners = east.flatMap((x) => north.map((y) => frameOf(mesh).toMap(x, y)));
  const [xRange, yRange] = [0, 1].map((axis) => rangeOf(corners.map((corner) => corner[axis])));
  return { kind: 'mesh', format, count: cellCount(mesh), xRange, yRange, zRange, warnings: [] };
}

export function meshFrom(source: SourceText): { mesh: Mesh; inspection: Inspection } {
  const mesh = readUbcMesh(source);
  return { mesh, inspection: inspectMesh(mesh, 'ubc-mesh') };
}

export function modelFrom(source: SourceText): { values: Float64Array; inspection: Inspection } {
  const values = readUbcModel(source);
  const range = rangeOf(values);
  const warnings =
    Math.max(-range[0], range[1]) > 25
      ? [
          `${source.name} has values from ${range.join(' to ')}. Plumbline takes contrasts in g/cm³; these may be kg/m³.`,
        ]
      : [];
  return {
    values,
    inspection: {
      kind: 'model',
      format: 'ubc-model',
      count: values.length,
      valueRange: range[0] <= range[1] ? range : undefined,
      warnings,
    },
  };
}
