// Surveys as they come from the field: no mesh, no standard deviations, and a known answer.
import { bodyMeasurer } from '#engine/appraisal/bodies';
import { rankBodies } from '#engine/appraisal/ranking';
import { seededRandom } from '#engine/base/random';
import { kernelOf } from '#engine/forward/fields/magnetic';
import { prismField } from '#engine/forward/fields/prism-field';
import { pointsFrom } from '#engine/geometry/points';
import { box, ellipsoid } from '#engine/geometry/solids';
import { plan, pool, run } from './engine';

export const FIELD = { intensity: 52_000, inclination: -55, declination: 10, source: 'as set' };

export const steps = (count, step, start = 0) => Array.from({ length: count }, (_, i) => start + i * step);

export const gridOf = (count, step, ground = () => 0, [west, south] = [0, 0]) =>
  steps(count, step, south).flatMap((y) => steps(count, step, west).map((x) => [x, y, ground(x, y)]));

export const sphere = (centre, radius, density) =>
  ellipsoid({ centre, radii: [radius, radius, radius], dip: 0, dipDirection: 0, density });

/** 0.8 g/cm³ in a sphere of 70 m: 1.15 Mt, under the middle of `GRID`. */
export const TARGET = { centre: [340, 380, -130], mass: 1.149e6 };
export const ORE = sphere(TARGET.centre, 70, 0.8);
export const GRID = gridOf(19, 40);

/** A trough of light fill from the surface to 900 m, in three steps. */
export const BASIN = [0, 1, 2].map((step) =>
  box(
    [3500 + 300 * step, 9000 - 1100 * step],
    [2000 + 600 * step, 10_000 - 600 * step],
    [-300 * (step + 1), -300 * step],
    -0.35,
  ),
);

export function surveyOf(places, bodies, { noise = 0.005, background = () => 0, component = 'gz', seed = 1 } = {}) {
  const [stations, random] = [pointsFrom(places), seededRandom(seed)];
  const field = component === 'tmi' ? FIELD : undefined;
  const fields = bodies.map(({ mesh, density }) =>
    prismField(pool, kernelOf(component, field), mesh, density, stations),
  );
  const values = Float64Array.from(places, (place, i) =>
    fields.reduce((sum, own) => sum + own[i], background(...place) + noise * random.normal()),
  );
  return { name: 'survey', component, stations, values, deviations: null, field };
}

/** Some of a survey's rows, as a file of their own. */
export function partOf(survey, rows, name = survey.name) {
  const pick = (column) => Float64Array.from(rows, (row) => column[row]);
  const { x, y, z } = survey.stations;
  return { ...survey, name, stations: { x: pick(x), y: pick(y), z: pick(z) }, values: pick(survey.values) };
}

export const csvOf = ({ stations: { x, y, z }, values, component }) =>
  [`x,y,z,${component}`, ...Array.from(values, (value, i) => [x[i], y[i], z[i], value].join())].join('\n');

/** Inverts with no settings but these, and measures the bodies in their order. */
export function solve(surveys, settings = {}) {
  const [{ problem }, inversion] = [plan({ surveys }, settings), run({ surveys }, settings)];
  const { domain, ground, blocks, channels, mapStations: stations, property } = problem;
  const model = { mesh: domain.mesh, values: inversion[property], ground };
  const sensing = {
    stations,
    predicted: inversion.predicted,
    regional: channels[0].regional,
    kernels: blocks[0].kernels,
  };
  const measure = bodyMeasurer(model, 0);
  const bodies = rankBodies({ ...model, parts: [model.values], surveys: [sensing] }).map((body) => ({
    ...measure(body.cells, body.fringe),
    ...body,
  }));
  return { ...inversion, problem, model, bodies };
}

export const distance = (a, b) => Math.hypot(...a.map((value, axis) => value - b[axis]));
