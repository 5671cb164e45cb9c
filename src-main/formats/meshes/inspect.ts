import { cornersOf } from '#engine/geometry/cell-model';
import { cellCount, edgesOf, type Mesh } from '#engine/geometry/mesh';
import { boxAround } from '#engine/geometry/north-aligned';
import { rangeOf } from '#engine/geometry/points';
import type { Inspection } from '#main/contract/imports';
import type { SourceText } from '../source';
import { readUbcMesh } from './ubc-mesh';
import { readUbcModel } from './ubc-model';

export function inspectMesh(mesh: Mesh, format: string): Inspection {
  const [xRange, yRange] = boxAround(cornersOf(mesh));
  const zRange = rangeOf(edgesOf(mesh).elevation);
  return { kind: 'mesh', format, count: cellCount(mesh), xRange, yRange, zRange, warnings: [] };
}

export function meshFrom(source: SourceText): { mesh: Mesh; inspection: Inspection } {
  const mesh = readUbcMesh(source);
  return { mesh, inspection: inspectMesh(mesh, 'ubc-mesh') };
}

export function modelFrom(source: SourceText): { values: Float64Array; inspection: Inspection } {
  const values = readUbcModel(source);
  const range = rangeOf(values);
  const warning = `${source.name} has values from ${range.join(' to ')}. Plumbline takes contrasts in g/cm³; these may be kg/m³.`;
  const warnings = Math.max(-range[0], range[1]) > 25 ? [warning] : [];
  const valueRange = range[0] <= range[1] ? range : undefined;
  return { values, inspection: { kind: 'model', format: 'ubc-model', count: values.length, valueRange, warnings } };
}
