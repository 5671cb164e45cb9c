import type { Mesh } from '#engine/geometry/mesh';
import { layoutOf } from '#engine/geometry/mesh-edit';
import type { Effect, StoredRegionShape, SurfaceChoices } from '#main/contract/regions';
import { call } from '#window/state/calls';
import { lowerTab } from '#window/state/display';
import { sketch, type SketchRequest, type SpacePoint } from '#window/state/overlays';
import { select } from '#window/state/selection';

/** A new region has no effect until it is given a value, bounds or a weight. */
export async function addRegion(
  name: string,
  shape: StoredRegionShape,
  effect: Effect = {},
  choices?: SurfaceChoices,
): Promise<void> {
  select({ type: 'input', id: await call('region.add', { name, shape, effect, choices }) });
}

const toDecimetres = (metres: number) => Math.round(10 * metres) / 10;

async function draw(shape: SketchRequest['shape'], hint: string, mesh: Mesh) {
  lowerTab.value = 'Section';
  const drawn = await sketch({ shape, views: ['map', 'section'], hint });
  const points = drawn?.points.map(([x, y, z]): SpacePoint => [
    toDecimetres(x),
    toDecimetres(y),
    toDecimetres(Number.isNaN(z) ? mesh.origin[2] : z),
  ]);
  return drawn && { view: drawn.view, points: points! };
}

export const drawStroke = async (mesh: Mesh) => (await draw('stroke', 'Drag to paint. Escape cancels.', mesh))?.points;

async function drawPolygon(mesh: Mesh): Promise<void> {
  const drawn = await draw('polygon', 'Click each corner, then press Enter. Escape cancels.', mesh);
  if (drawn?.view === 'section')
    return addRegion('Polygon on a section', {
      type: 'section',
      corners: drawn.points,
      width: 4 * layoutOf(mesh).cell[0],
    });
  if (drawn)
    return addRegion('Polygon', {
      type: 'polygon',
      corners: drawn.points.map(([x, y]) => [x, y]),
      top: null,
      base: null,
    });
}

async function paint(mesh: Mesh): Promise<void> {
  const stroke = await drawStroke(mesh);
  if (stroke) await addRegion('Brush', { type: 'brush', strokes: [stroke], radius: 1.5 * layoutOf(mesh).cell[0] });
}

function addBox(mesh: Mesh): Promise<void> {
  const { centre, size } = layoutOf(mesh);
  const around = (axis: number) =>
    [Math.round(centre[axis] - size[axis] / 8), Math.round(centre[axis] + size[axis] / 8)] as const;
  return addRegion('Box', { type: 'box', east: around(0), north: around(1), top: null, base: null });
}

function addLevel(mesh: Mesh): Promise<void> {
  const { top, depth } = layoutOf(mesh);
  return addRegion('Basement', { type: 'level', side: 'below', elevation: Math.round(top - depth / 2) });
}

export const NEW_REGIONS: readonly { readonly label: string; add(mesh: Mesh): Promise<void> }[] = [
  { label: 'Polygon on the map or section', add: drawPolygon },
  { label: 'Box', add: addBox },
  { label: 'Brush', add: paint },
  {
    label: 'Overburden, to a depth',
    add: (mesh) => addRegion('Overburden', { type: 'depth', side: 'above', depth: mesh.dz[0] }),
  },
  { label: 'Above or below an elevation', add: addLevel },
];
