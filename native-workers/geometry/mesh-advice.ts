import { InputError } from '#engine/base/input-error';
import { inMetres, integerText } from '#engine/base/wording';
import { coreOf, edgesOf, type Mesh } from './mesh';
import { meshRequirementsOf } from './mesh-design';
import { withCoreAround, layoutOf, withLayout } from './mesh-edit';
import { intoFrame } from './mesh-frame';
import { pickPoints, rangeOf, spanOf, type Points } from './points';
import { hullOf, type Surface } from './surface';

export interface Advice {
  readonly text: string;
  /** The correction on offer: another mesh or, without one, draping the stations on the terrain. */
  readonly fix?: { readonly label: string; readonly mesh?: Mesh };
}

/** Metres by which a station may lie under the terrain, since no terrain is exact. */
const BURIAL_ALLOWED = 0.5;
const MAX_TRIED_SIDES = 360;

/** The rotation, within ±45°, of the smallest rectangle around the stations. */
export function bestFitRotation(stations: Points): number {
  const hull = pickPoints(stations, hullOf(stations));
  const { x, y } = hull;
  const areaAt = (rotation: number) => {
    const turned = intoFrame({ origin: [x[0], y[0], 0], rotation }, hull);
    return (spanOf(turned.x) + 1) * (spanOf(turned.y) + 1);
  };
  let best = { rotation: 0, area: areaAt(0) };
  for (let i = 0; i < x.length; i += Math.ceil(x.length / MAX_TRIED_SIDES)) {
    const next = (i + 1) % x.length;
    const bearing = (Math.atan2(x[next] - x[i], y[next] - y[i]) * 180) / Math.PI;
    const rotation = Number((bearing - 90 * Math.round(bearing / 90)).toFixed(3));
    const area = areaAt(rotation);
    if (area < best.area) best = { rotation, area };
  }
  return best.rotation;
}

/** Undefined if the mesh would exceed the size limits. */
export function ifPossible(make: () => Mesh): Mesh | undefined {
  try {
    return make();
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Checks a mesh against a survey. `terrain` is the ground surface, where it is known independently of the stations. */
export function adviseOn(mesh: Mesh, stations: Points, groundLevels: Float64Array, terrain?: Surface): Advice[] {
  const advice: Advice[] = [];
  const add = (text: string, label: string, make: () => Mesh) => {
    const corrected = ifPossible(make);
    advice.push({ text, fix: corrected && { label, mesh: corrected } });
  };
  const some = (count: number) => `${integerText(count)} of ${integerText(stations.x.length)} stations`;
  const [layout, needs, edges] = [layoutOf(mesh), meshRequirementsOf(stations), edgesOf(mesh)];
  const { x, y } = intoFrame(mesh, stations);
  const [west, east] = coreOf(mesh.dx).map((i) => edges.east[i]);
  const [south, north] = coreOf(mesh.dy).map((j) => edges.north[j]);

  const outside = x.filter((_, i) => Math.max(west - x[i], x[i] - east, south - y[i], y[i] - north) > 1e-3).length;
  if (outside > 0)
    add(`${some(outside)} lie outside the core.`, 'Fit the core to them', () => withCoreAround(mesh, stations));

  const burials = stations.z
    .map((z, i) => (terrain ? groundLevels[i] - z : 0))
    .filter((depth) => depth > BURIAL_ALLOWED);
  if (burials.length > 0) {
    advice.push({
      text: `${some(burials.length)} lie under the terrain, by up to ${inMetres(rangeOf(burials)[1])}. Check the height datums.`,
      fix: { label: 'Drape them on the terrain' },
    });
  }

  const widest = Math.max(...layout.cell);
  if (widest > 1.5 * Math.max(needs.spacing, needs.cell)) {
    add(
      `Cells of ${inMetres(widest)} are too coarse for stations about ${inMetres(needs.spacing)} apart.`,
      `Use ${inMetres(needs.cell)} cells`,
      () => withLayout(mesh, { cell: [needs.cell, needs.cell] }),
    );
  }

  // Uniform padding cannot be told from the core, so the margin is measured from the stations in the core.
  const margins = [
    Math.max(west, rangeOf(x)[0]) - edges.east[0],
    edges.east[mesh.dx.length] - Math.min(east, rangeOf(x)[1]),
    Math.max(south, rangeOf(y)[0]) - edges.north[0],
    edges.north[mesh.dy.length] - Math.min(north, rangeOf(y)[1]),
  ];
  if (Math.min(...margins) < needs.padding / 2) {
    add(
      `Only ${inMetres(Math.min(...margins))} of padding: sources outside the survey will be forced into the edge cells.`,
      `Pad by ${inMetres(needs.padding)}`,
      () => withLayout(mesh, { padding: needs.padding }),
    );
  }

  const [lowest, highest] = rangeOf(groundLevels);
  const depthBelowGround = lowest - (layout.top - layout.depth);
  if (depthBelowGround < needs.depth / 2) {
    add(
      `The mesh reaches only ${inMetres(Math.max(0, depthBelowGround))} below the lowest ground: deep sources will be modelled too shallow.`,
      `Deepen to ${inMetres(needs.depth)}`,
      () => withLayout(mesh, { depth: layout.top - lowest + needs.depth }),
    );
  }
  if (terrain && highest > layout.top + layout.thickness / 2) {
    const added = Math.ceil((highest - layout.top) / layout.thickness);
    const rise = added * layout.thickness;
    add(`The terrain rises ${inMetres(highest - layout.top)} above the top of the mesh.`, 'Raise the top', () =>
      withLayout(mesh, { top: layout.top + rise, depth: layout.depth + rise, evenLayers: layout.evenLayers + added }),
    );
  }
  return advice;
}
