import { domainBelow, forEachCell } from '#engine/geometry/domain';
import { centresOf, type Mesh } from '#engine/geometry/mesh';
import { relativeError } from '#engine/simulation/synthetic/recipe';

/** A model's body is its cells beyond half its own peak. With both signs present, each is scored and the mean taken. */
export interface Scores {
  readonly modelError: number;
  /** Intersection over union of the recovered and true bodies' volumes. */
  readonly overlap: number;
  /** In metres, of the level above which a twentieth of the body lies. */
  readonly topError: number;
  /** In metres. */
  readonly centreError: number;
  /** The error in net mass, over the true mass of both signs. */
  readonly massError: number;
}

const TOP_FRACTION = 0.05;

function bodyOf(mesh: Mesh, model: ArrayLike<number>, sign: number) {
  const { east, north, elevation } = centresOf(mesh);
  const signed = Float64Array.from(model, (value) => sign * value || 0);
  const peak = signed.reduce((most, value) => Math.max(most, value), -Infinity);
  const volumes = new Float64Array(signed.length);
  const layers = new Float64Array(mesh.dz.length);
  const moments = [0, 0, 0];
  forEachCell(domainBelow(mesh), (cell, i, j, k) => {
    if (signed[cell] < peak / 2) return;
    layers[k] += volumes[cell] = mesh.dx[i] * mesh.dy[j] * mesh.dz[k];
    [east[i], north[j], elevation[k]].forEach((place, axis) => (moments[axis] += place * volumes[cell]));
  });
  const volume = layers.reduce((sum, layer) => sum + layer);
  let [k, left] = [0, TOP_FRACTION * volume];
  while (layers[k] < left) left -= layers[k++];
  const top = elevation[k] + mesh.dz[k] * (0.5 - left / layers[k]);
  return { volumes, volume, top, centre: moments.map((moment) => moment / volume) };
}

export function scoreModel(mesh: Mesh, model: ArrayLike<number>, truth: Float64Array): Scores {
  const signs = [1, -1].filter((sign) => truth.some((value) => sign * value > 0));
  let [overlap, topError, centreError] = [0, 0, 0];
  for (const sign of signs) {
    const [found, real] = [bodyOf(mesh, model, sign), bodyOf(mesh, truth, sign)];
    const shared = found.volumes.reduce((sum, volume, cell) => sum + Math.min(volume, real.volumes[cell]), 0);
    overlap += shared / (found.volume + real.volume - shared) / signs.length;
    topError += Math.abs(found.top - real.top) / signs.length;
    centreError += Math.hypot(...found.centre.map((place, axis) => place - real.centre[axis])) / signs.length;
  }
  let [excess, mass] = [0, 0];
  forEachCell(domainBelow(mesh), (cell, i, j, k) => {
    const volume = mesh.dx[i] * mesh.dy[j] * mesh.dz[k];
    excess += ((model[cell] || 0) - truth[cell]) * volume;
    mass += Math.abs(truth[cell]) * volume;
  });
  return {
    modelError: relativeError(model, truth),
    overlap,
    topError,
    centreError,
    massError: Math.abs(excess) / mass,
  };
}

/**
 * The model error with each layer's mean taken from both the model and the truth, since gravity cannot see flat
 * layering. An empty model scores 1 here too.
 */
export function lateralError({ dz }: Mesh, model: ArrayLike<number>, truth: Float64Array): number {
  const lateral = (values: ArrayLike<number>) => {
    const means = new Float64Array(dz.length);
    for (let cell = 0; cell < values.length; cell++)
      means[cell % dz.length] += ((values[cell] || 0) * dz.length) / values.length;
    return Float64Array.from(values, (value, cell) => (value || 0) - means[cell % dz.length]);
  };
  return relativeError(lateral(model), lateral(truth));
}
