import { groundOf } from '#engine/appraisal/bodies';
import { counted } from '#engine/base/wording';
import { coreMesh, cornersOf, type CellModel } from '#engine/geometry/cell-model';
import { columnGrid, gridOver } from '#engine/geometry/level-grid';
import { describeShape, edgesOf } from '#engine/geometry/mesh';
import type { PlanPoint } from '#engine/geometry/mesh-frame';
import { boxAround, isRotated } from '#engine/geometry/north-aligned';
import { rangeOf, spanOf } from '#engine/geometry/points';
import { boundsOf } from '#main/contract/cell-properties';
import { curve, padded, type Plot } from '#main/figures/axes';
import { sequentialScale } from '#main/figures/colour-scale';
import type { Style } from '#main/figures/display-list';
import { listText, numberText } from '#main/figures/number-text';
import { eachInverted, type FinishedRun } from '#main/workflows/export/finished-run';
import { facts, figure, list, paragraph, type Block } from '../blocks';
import type { ReportContext } from '../context';
import { drawMaps, gridImage, stationDots } from '../figures/maps';
import { placeText, rangeText, valueText } from '../wording';
import { isAboutSurvey } from './survey';

export function boundsText({ result, property, legend }: FinishedRun): string {
  const bounds = boundsOf(result.settings, property);
  if (bounds) return valueText({ type: 'range', unit: legend.unit }, bounds);
  return result.settings.units ? 'The range of the rock units' : 'None';
}

function meshMap({ mesh }: CellModel, ground: ArrayLike<number>, stations: FinishedRun['stations']) {
  const isFlat = spanOf(ground) === 0;
  const ink = isFlat ? 'strong' : 'surface';
  const box = boxAround(cornersOf(mesh)).map((range) => padded(range, 0.02));
  const scale = sequentialScale(rangeOf(ground));
  const outline = (plot: Plot, corners: PlanPoint[], style?: Style) => curve(plot, [...corners, corners[0]], style);
  const grid = columnGrid(mesh, gridOver(box, Math.max(...box.map(spanOf)) / 800), (column) => ground[column]);
  const marks = (plot: Plot) => [
    !isFlat && gridImage(plot, grid, scale, false),
    outline(plot, cornersOf(coreMesh(mesh)), { stroke: ink, lineWidth: 1.2, dashes: [5, 3] }),
    outline(plot, cornersOf(mesh)),
    stationDots(plot, stations, ink),
  ];
  return drawMaps({ box, panels: [{ marks }], scale, barTitle: isFlat ? '' : 'Ground elevation (m)', maxHeight: 270 });
}

export function meshSection({ run }: ReportContext): Block[] {
  const { model, summary, inputs } = run;
  const { mesh } = model;
  const core = coreMesh(mesh);
  const named = (isKind: (kind: string) => boolean) =>
    listText(inputs.filter(({ data }) => isKind(data.kind)).map(({ name }) => name));
  const usedHoles = run.result.holes?.filter(({ used }) => used).length ?? 0;
  const hasPadding = core.dx.length < mesh.dx.length || core.dy.length < mesh.dy.length;
  const inverted = eachInverted(run);
  const ground = model.ground ?? groundOf(model);
  const relief = spanOf(ground) === 0 ? `on flat ground at ${rangeText(ground, 'm')}` : 'coloured by ground elevation';
  const notes = [...new Set(summary.notes)].filter((note) => !isAboutSurvey(run, note));
  return [
    paragraph(
      `The subsurface is divided into rectangular cells, each of uniform ${inverted.map(({ property }) => property).join(' and ')}. Cells whose centre lies above the topography are air, and are excluded from the inversion.${notes.length > 0 ? ' The run was set up as follows:' : ''}`,
    ),
    ...list(notes),
    facts({
      Mesh: named((kind) => kind === 'mesh') || 'Designed from the stations',
      Cells: `${describeShape(mesh)} = ${numberText(summary.cells, 12)}, of which ${numberText(summary.rockCells, 12)} are below ground`,
      'Core cells': `${rangeText(core.dx, 'm', 4)} by ${rangeText(core.dy, 'm', 4)}`,
      Layers: `${rangeText(mesh.dz, 'm')} thick, at elevations of ${rangeText(edgesOf(mesh).elevation, 'm')}`,
      Origin: `${placeText(mesh.origin)}, at the top south-west corner`,
      Rotation: isRotated(mesh)
        ? `${numberText(mesh.rotation!)}° clockwise from grid north, about the origin`
        : undefined,
      Terrain: named((kind) => kind === 'terrain'),
      'Background density': inverted[0].property === 'density' ? `${run.background} g/cm³` : undefined,
      ...Object.fromEntries(inverted.map((one) => [`Bounds on ${one.legend.title.toLowerCase()}`, boundsText(one)])),
      'Other constraints':
        named((kind) => !['survey', 'mesh', 'terrain'].includes(kind)) || (usedHoles > 0 ? '' : 'None'),
      'Drill holes used': usedHoles > 0 ? counted(usedHoles, 'hole') : '',
    }),
    figure(
      meshMap(model, ground, run.stations),
      `The mesh in plan, ${relief}, with the stations (dots).${hasPadding ? ' The dashed line bounds the core; the cells outside it are padding.' : ''}`,
    ),
  ];
}
