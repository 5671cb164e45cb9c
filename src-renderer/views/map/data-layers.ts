import { rangeOf } from '#engine/geometry/points';
import { COMPONENTS } from '#main/contract/quantities';
import { divergingScale, fieldScale } from '#main/figures/colour-scale';
import type { DataLayer } from '#window/state/display';
import type { Drawable } from '../data/drawable';

export const DATA_LAYERS: Readonly<Record<DataLayer, string>> = {
  observed: 'Observed',
  predicted: 'Predicted',
  residual: 'Residual',
  normalized: 'Normalized residual',
};

/** The wanted layer, else the observed data. It takes the colour scale of `primary`, so that two maps compare. */
export function dataLayerOf(drawable: Drawable, wanted: string, primary = drawable) {
  const name = wanted in DATA_LAYERS && drawable.readings(wanted as DataLayer) ? (wanted as DataLayer) : 'observed';
  const values = drawable.readings(name);
  if (!drawable.stations || !values) return undefined;
  const isResidual = name === 'residual' || name === 'normalized';
  const scaled = primary.readings(isResidual ? name : 'observed') ?? values;
  const [low, high] = rangeOf(scaled);
  const scale = isResidual
    ? divergingScale(Math.max(name === 'normalized' ? 3 : 0, -low, high))
    : fieldScale(scaled, primary.stations?.sd);
  const { component, title } = drawable.survey!;
  const unit = name === 'normalized' ? 'sd' : COMPONENTS[component].unit;
  const what =
    name === 'residual' ? 'Observed − predicted' : `${DATA_LAYERS[name]}${component === 'gz' ? '' : ` ${component}`}`;
  return {
    title: drawable.surveyChoices.length > 1 ? `${DATA_LAYERS[name]}, ${title}` : DATA_LAYERS[name],
    label: name === 'normalized' ? 'Normalized residual' : `${what}, ${unit}`,
    unit,
    name,
    isResidual,
    scale,
    points: { x: drawable.stations.x, y: drawable.stations.y, values },
  };
}
