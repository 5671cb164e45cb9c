// What a user must know about a magnetic model.
import { angleBetween, directionOf } from '#engine/forward/fields/magnetic';
import { forEachCell } from '#engine/geometry/domain';
import { rangeOf } from '#engine/geometry/points';
import { signToTry } from '#engine/methods/sign-test';
import { peakOf } from '#engine/numerics/linalg/vectors';
import type { Part } from './plan';

/** In SI. A body of this susceptibility weakens the field inside itself by up to a tenth. */
const DEMAGNETIZING = 0.1;

interface MagneticModel {
  readonly values: Float32Array;
  readonly magnetization?: readonly Float32Array[];
}

export function magneticRemarks(
  { problem, settings }: Part,
  { values, magnetization }: MagneticModel,
  isFitted: boolean,
) {
  const [notes, warnings]: string[][] = [[], []];
  const peak = peakOf(values);
  if (peak > DEMAGNETIZING && !magnetization) {
    warnings.push(
      `Susceptibility reaches ${Number(peak.toPrecision(2))} SI. Above ${DEMAGNETIZING}, a body weakens and turns the field inside itself (self-demagnetization). That is not modelled, so such bodies may be stronger than shown, and dip differently.`,
    );
  }
  if (signToTry({ problem, settings }) && peak > 0) {
    if (rangeOf(values)[0] >= 0)
      notes.push(
        'The data need no susceptibility below that of the host, so the model has none. A negative lower bound allows it.',
      );
    else
      warnings.push(
        'The model has negative susceptibility. That can be rock less magnetic than its host, but is more often remanence (--magnetization vector). A lower bound of zero forbids it.',
      );
  }
  if (!isFitted && settings.magnetization === null)
    warnings.push('If the rock is remanent, give its direction, or solve for it (--magnetization vector).');
  if (magnetization && peak > 0) {
    const { dx, dy, dz } = problem.domain.mesh;
    const sum: [number, number, number] = [0, 0, 0];
    forEachCell(problem.domain, (_, i, j, k) => {
      const cell = (j * dx.length + i) * dz.length + k;
      const say = values[cell] * dx[i] * dy[j] * dz[k];
      for (let axis = 0; axis < 3; axis++) sum[axis] += say * magnetization[axis][cell];
    });
    const mean = directionOf(sum);
    notes.push(
      `The strongest rock is magnetized at inclination ${Math.round(mean.inclination)}° and ${Math.round(mean.declination)}° from grid north, on average, which is ${Math.round(angleBetween(mean, problem.channels[0].field!))}° from the inducing field. Its susceptibility is that which would induce the same strength.`,
    );
  }
  return { notes, warnings };
}
