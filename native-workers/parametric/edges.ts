// A strong plate or pipe is magnetized most near its edges, which moves its anomaly by a tenth or more. The true field
// is too slow to search with, so the search keeps the uniform one, and the data lose the difference between the two at
// the best body so far, until that settles (defect correction).
import { STRONG } from '#engine/forward/demagnetization/choice';
import { ellipsoidFactors } from '#engine/forward/demagnetization/ellipsoid-factors';
import { directionOf, unitVector, type InducingField, type Vector } from '#engine/forward/fields/magnetic';
import { alongAxes, fromAxes, vectorOf } from '#engine/forward/fields/tilted-frame';
import { axesOf, type SimpleBody } from '#engine/geometry/simple-body';
import { addScaled, dot } from '#engine/numerics/linalg/vectors';
import { inducedAnomaly } from './charged-faces';
import { bestContrast, type Anomaly } from './contrast';
import { bodyAt, refined, type Fit, type Model } from './search';

const [MAX_ROUNDS, STEPS_PER_ROUND] = [12, 12];
/** It has settled once a round changes the correction by this much χ². */
const NO_CHANGE = 1;
/** The share of the correction that is doubted, since real rock is not uniform either. A judgement. */
const DOUBTED = 0.5;

/** Another body that the readings might give. A share of its difference from the best one widens each range. */
export interface Doubt {
  readonly body: SimpleBody;
  readonly contrast: number;
  readonly share: number;
}

/** Takes from any readings what a body's true field has beyond its uniform one. `source` magnetizes it, in units of the field. */
const correctionFor =
  (body: SimpleBody, susceptibility: number, source: Vector, mean: Vector) =>
  (anomaly: Anomaly): Anomaly => {
    const size = Math.hypot(...mean);
    const excess = bestContrast(body, anomaly, {
      kind: 'fixed',
      direction: directionOf(mean),
      bounds: [-size, -size],
    }).field();
    const stations = { ...anomaly, sensors: anomaly.sensors as InducingField[] };
    addScaled(excess, Math.hypot(...source), inducedAnomaly(body, susceptibility, directionOf(source), stations));
    return { ...anomaly, data: anomaly.weighted(excess).map((value, i) => anomaly.data[i] - value) };
  };

function doubtAt(model: Model, { point }: Fit, share: number): Doubt {
  const body = bodyAt(model, point);
  return { body, contrast: bestContrast(body, model.anomaly, model.rock).value, share };
}

/** The model with corrected data, and its best fit. Undefined for a body that is uniform enough. */
export function withEdges(uniform: Model, start: Fit, varianceOf: (model: Model, fit: Fit) => number) {
  const { shape, anomaly, rock } = uniform;
  if (shape === 'ellipsoid' || rock.kind !== 'induced') return undefined;
  let [model, fit] = [uniform, start];
  let corrected: ReturnType<typeof correctionFor> | undefined;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const body = bodyAt(model, fit.point);
    const { value, magnetization } = bestContrast(body, model.anomaly, rock);
    if (!corrected && value < STRONG) return undefined;
    corrected = correctionFor(body, value, unitVector(anomaly.sensors[0] as InducingField), magnetization!);
    const next = corrected(anomaly);
    const change = next.data.map((datum, i) => datum - model.anomaly.data[i]);
    model = { ...model, anomaly: next, variance: varianceOf(model, fit) };
    fit = refined(model, fit.point, STEPS_PER_ROUND);
    if (dot(change, change) < NO_CHANGE * model.variance) break;
  }
  // The dip also rests on the direction that demagnetization gives, which banding or a ragged wall would turn.
  const free: Model = { ...model, rock: { kind: 'free', bounds: [0, rock.bounds[1]] } };
  const turned = doubtAt(free, refined(free, fit.point, STEPS_PER_ROUND), 1);
  const doubts = [doubtAt(uniform, start, DOUBTED), { ...turned, contrast: doubtAt(model, fit, 1).contrast }];
  return { model, fit, corrected: corrected!, doubts };
}

/**
 * A resultant magnetization does not say how susceptible the rock is, so its edges cannot be solved for. They are tried
 * as if it were as susceptible as it seems.
 */
export function doubtsOfResultant(model: Model, fit: Fit): Doubt[] {
  const body = bodyAt(model, fit.point);
  const { value, magnetization } = bestContrast(body, model.anomaly, model.rock);
  if (body.shape === 'ellipsoid' || !magnetization || value < STRONG) return [];
  const frame = {
    centre: [0, 0, 0] as const,
    axes: axesOf(body).map(([east, north, up]) => [east, north, -up] as const),
  };
  const [factors, parts] = [
    ellipsoidFactors([body.length, body.extent, body.thickness]),
    alongAxes(frame, magnetization),
  ];
  const source = fromAxes(
    frame,
    vectorOf((axis) => parts[axis] * (1 / value + factors[axis])),
  );
  const edged = { ...model, anomaly: correctionFor(body, value, source, magnetization)(model.anomaly) };
  return [doubtAt(edged, refined(edged, fit.point, STEPS_PER_ROUND), 1 + DOUBTED)];
}
