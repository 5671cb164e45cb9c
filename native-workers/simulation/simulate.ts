import { InputError } from '#engine/base/input-error';
import { seededRandom } from '#engine/base/random';
import { counted, integerText } from '#engine/base/wording';
import { demagnetizes, STRONG } from '#engine/forward/demagnetization/choice';
import type { InducingField } from '#engine/forward/fields/magnetic';
import { COMPONENT_NAMES } from '#engine/forward/fields/quantities';
import { rangeOf } from '#engine/geometry/points';
import { addScaled } from '#engine/numerics/linalg/vectors';
import type { Pool } from '#engine/numerics/simd/pool';
import { fieldOfSolid, inFrameOf, kernelOfBody } from './body-field';
import { demagnetizedAnomaly } from './demagnetized-body';
import type { Design } from './design';
import { findingOf, type Finding } from './findings';
import { contains, solidOf, belowGround, volumeOf, type Solid } from './prism-stack';
import { siteOf, type SiteInputs, type SurveySite } from './site';

/** The limit on prisms × readings, which sets the time taken. */
const MAX_PAIRS = 2e8;

function solidsOf(
  { bodies, readings }: Design,
  { ground, terrain, stations }: SurveySite,
  warnings: string[],
): Solid[] {
  const [lowest] = rangeOf(terrain.z);
  const solids = bodies.map((body) => {
    const whole = solidOf(body, ground);
    const solid = belowGround(whole, ground, lowest);
    const lost = Math.round(100 * (1 - volumeOf(solid.prisms) / volumeOf(whole.prisms)));
    if (lost > 0) warnings.push(`About ${lost}% of ${body.name} is above the ground, and is left out.`);
    return solid;
  });
  const prisms = solids.reduce((sum, solid) => sum + solid.prisms.length, 0);
  const count = stations.x.length * readings.length;
  if (prisms * count > MAX_PAIRS)
    throw new InputError(
      `With these bodies there can be at most ${counted(Math.floor(MAX_PAIRS / prisms), 'reading')}, and the survey has ${integerText(count)}. Use fewer stations, components or bodies.`,
    );
  solids.forEach((solid, place) => {
    const { x, y, z } = inFrameOf(solid, stations);
    const [, top] = rangeOf(solid.prisms.map((prism) => prism[2][1]));
    const inside = z.filter((elevation, i) => elevation < top && contains(solid, x[i], y[i], elevation)).length;
    if (inside > 0)
      warnings.push(
        `${bodies[place].name} holds ${counted(inside, 'station')}, whose gradients and magnetic readings are not those of a sensor in air.`,
      );
  });
  return solids;
}

function inducingField(
  { field, bodies, readings, demagnetization }: Design,
  warnings: string[],
): InducingField | undefined {
  if (!readings.some(({ component }) => component === 'tmi')) return undefined;
  if (!field) throw new InputError('A magnetic survey needs the inducing field, such as "field": [50000, 65, 25].');
  for (const { name, susceptibility } of bodies) {
    if (demagnetization === 'off' && susceptibility > STRONG)
      warnings.push(
        `${name} is above ${STRONG} SI, where self-demagnetization is significant. That was turned off, so its anomaly is overstated.`,
      );
  }
  return { intensity: field[0], inclination: field[1], declination: field[2] };
}

/** The readings of a design's survey, exact and with one draw of noise, and what they would show of each body. */
export function simulate(pool: Pool, design: Design, inputs: SiteInputs = {}) {
  const warnings: string[] = [];
  const site = siteOf(design, inputs);
  const field = inducingField(design, warnings);
  const solids = solidsOf(design, site, warnings);
  const findings: Finding[] = [];
  const readings = design.readings.map(({ component, floor, percent }) => {
    const trials = design.bodies.map((body, i) => {
      const solid = solids[i];
      if (component === 'tmi' && solid.prisms.length > 0 && demagnetizes(design.demagnetization, body.susceptibility))
        return { body, solid, component, ...demagnetizedAnomaly(pool, body, solid, field!, site.stations) };
      const kernel = kernelOfBody(body, component, field);
      return { body, solid, component, kernel, anomaly: fieldOfSolid(pool, solid, kernel, site.stations) };
    });
    const exact = new Float64Array(site.stations.x.length);
    for (const { anomaly } of trials) addScaled(exact, 1, anomaly);
    const deviations = exact.map((value) => floor + (percent / 100) * Math.abs(value));
    for (const trial of trials) {
      // The percentage error on a body's own anomaly cannot hide it, so it is tested against the noise without it.
      const without = exact.map((value, i) => floor + (percent / 100) * Math.abs(value - trial.anomaly[i]));
      findings.push(findingOf(pool, { ...trial, deviations: without }, site));
    }
    // Each component has its own stream, so that adding one leaves the others as they were.
    const random = seededRandom(design.seed * COMPONENT_NAMES.length + COMPONENT_NAMES.indexOf(component));
    return { component, exact, deviations, values: exact.map((value, i) => value + deviations[i] * random.normal()) };
  });
  return { ...site, solids, field, readings, findings, warnings };
}

export type Simulation = ReturnType<typeof simulate>;

export type SimulatedReadings = Simulation['readings'][number];
