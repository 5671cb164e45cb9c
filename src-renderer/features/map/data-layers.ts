import { rangeOf } from '../../../native-workers/geometry/points';
import { divergingScale, sequentialScale } from '../../../src-main/figures/colour-scale';
import type { DataLayer } from '../views/display';
import type { Subject } from '../views/use-subject';

export const DATA_LAYERS: Readonly<Record<DataLayer, { title: string; label: string; unit: string }>> = {
  observed: { title: 'Observed', label: 'Observed, mGal', unit: 'mGal' },
  predicted: { title: 'Predicted', label: 'Predicted, mGal', unit: 'mGal' },
  residual: { title: 'Residual', label: 'Observed − predicted, mGal', unit: 'mGal' },
  normalized: { title: 'Normalized residual', label: 'Residual ÷ sd', unit: 'sd' },
};

/** The wanted layer, or the observed readings if the subject lacks it. Its colours are those of `lead`'s, so that two maps compare. */
export function dataLayerOf(subject: Subject, wanted: string, lead = subject) {
  const name = wanted in DATA_LAYERS && subject.readings(wanted as DataLayer) ? (wanted as DataLayer) : 'observed';
  const values = subject.readings(name);
  if (!subject.stations || !values) return undefined;
  const isResidual = name === 'residual' || name === 'normalized';
  const [low, high] = rangeOf(lead.readings(isResidual ? name : 'observed') ?? values);
  const scale = isResidual
    ? divergingScale(Math.max(name === 'normalized' ? 3 : 0, -low, high))
    : sequentialScale([low, high]);
  return {
    ...DATA_LAYERS[name],
    name,
    isResidual,
    scale,
    points: { x: subject.stations.x, y: subject.stations.y, values },
  };
}
