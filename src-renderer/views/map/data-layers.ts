import { rangeOf } from '#engine/geometry/points';
import { COMPONENTS } from '#main/contract/quantities';
import { divergingScale, fieldScale } from '#main/figures/colour-scale';
import type { DataLayer } from '#window/state/display';
import type { Subject } from '../use-subject';

export const DATA_LAYERS: Readonly<Record<DataLayer, string>> = {
  observed: 'Observed',
  predicted: 'Predicted',
  residual: 'Residual',
  normalized: 'Normalized residual',
};

/** The wanted layer, or the observed readings if the subject lacks it. Its colours are those of `lead`'s, so that two maps compare. */
export function dataLayerOf(subject: Subject, wanted: string, lead = subject) {
  const name = wanted in DATA_LAYERS && subject.readings(wanted as DataLayer) ? (wanted as DataLayer) : 'observed';
  const values = subject.readings(name);
  if (!subject.stations || !values) return undefined;
  const isResidual = name === 'residual' || name === 'normalized';
  const scaled = lead.readings(isResidual ? name : 'observed') ?? values;
  const [low, high] = rangeOf(scaled);
  const scale = isResidual
    ? divergingScale(Math.max(name === 'normalized' ? 3 : 0, -low, high))
    : fieldScale(scaled, lead.stations?.sd);
  const { component, title } = subject.survey!;
  const unit = name === 'normalized' ? 'sd' : COMPONENTS[component].unit;
  const what =
    name === 'residual' ? 'Observed − predicted' : `${DATA_LAYERS[name]}${component === 'gz' ? '' : ` ${component}`}`;
  return {
    title: subject.surveyChoices.length > 1 ? `${DATA_LAYERS[name]}, ${title}` : DATA_LAYERS[name],
    label: name === 'normalized' ? 'Residual ÷ sd' : `${what}, ${unit}`,
    unit,
    name,
    isResidual,
    scale,
    points: { x: subject.stations.x, y: subject.stations.y, values },
  };
}
