// Parametric inversion: one simple body for the strongest anomaly.
import { meanOf, medianOf } from '#engine/base/statistics';
import { choicesOf } from '#engine/base/typed-values';
import { figure } from '#engine/base/wording';
import { COMPONENTS, PROPERTIES } from '#engine/forward/fields/quantities';
import { BODY_SHAPES, BODY_TERMS, unitOfMeasure, type BodyShape, type Measure } from '#engine/geometry/simple-body';
import { targetFor } from '#engine/methods/target-misfit';
import { fitSimpleBody, type BodyFit } from '#engine/parametric/fit';
import type { Estimate, FittedBody } from '#engine/parametric/fitted-body';
import { holeText, holeThrough } from '#engine/parametric/hole';
import { readingsOf } from '#engine/parametric/readings';
import { fitBox } from './fit-box';
import { narrowed, type ToolSetup } from './tool-setup';
import type { Findings, Tool } from './tool';

/** Ranges that are this much wider than the errors would make them mean that the shape does not fit. */
const POOR_FIT = 2;
/** A thickness whose range spans this ratio is not measured. */
const UNRESOLVED = 4;
/** For scripts, a box's sizes keep the names that they have when it is induced. */
const BOX_KEYS: Readonly<Record<string, string>> = { thickness: 'width', extent: 'thickness' };

const degrees = (angle: number) => `${Math.round(angle) || 0}°`;

function magnetizationNotes({ magnetization }: BodyFit): string[] {
  if (!magnetization) return [];
  const { kind, strength, inclination, declination, angleFromField } = magnetization;
  const resultant = `${figure(strength, 2)} A/m at inclination ${degrees(inclination)} and declination ${degrees(declination)}, ${degrees(angleFromField)} from the field`;
  if (kind === 'induced')
    return [
      angleFromField < 1
        ? 'Its magnetization is taken as induced.'
        : `Its magnetization is taken as induced. Self-demagnetization turns that to ${resultant}.`,
    ];
  return [
    `${kind === 'given' ? 'Its magnetization is' : 'With remanence, its magnetization is'} ${resultant}. The contrast is the susceptibility that would give as much.`,
  ];
}

function warningsOn({ body: { shape }, estimates: { thickness, depth, dip }, widening, isEndless }: BodyFit): string[] {
  const doubts = {
    [`One ${shape} does not fit these readings to their noise. The ranges are widened ${figure(widening, 2)} times, and may still be too narrow.`]:
      widening > POOR_FIT,
    [`The ${BODY_TERMS[shape].thickness.toLowerCase()} trades against the contrast, and is not measured. Bounds on the contrast would fix it (--bounds).`]:
      thickness.high > UNRESOLVED * thickness.low,
    'A larger, weaker ellipsoid has the same field, so its centre is known far better than its top.':
      shape === 'ellipsoid' && depth.low < depth.value / 2,
    'It goes on beyond the readings, so its far ends are not measured.': isEndless,
    'The range of its dip passes 90°, so it may lean the other way.': (dip?.high ?? 0) > 90.5,
  };
  return Object.keys(doubts).filter((text) => doubts[text]);
}

function fitShape(whole: ToolSetup, shape: BodyShape): Findings {
  const setup = narrowed(whole, 'property');
  const readings = readingsOf(setup.inputs, setup.settings);
  const fit = fitSimpleBody(readings, shape, { stage: setup.stage, poll: () => setup.cache.pool.poll() });
  const { body, estimates, ground, magnetization, chiSquared, explained } = fit;
  const { property, component, observed } = readings;
  const [target, hole] = [targetFor(observed.length), holeThrough(body, readings.ground, readings.stations)];
  const own = (values: Float64Array) => values.slice(0, readings.firstCount);
  const { unit } = COMPONENTS[component];
  const misfit = Math.sqrt(meanOf(own(observed).map((value, i) => (value - fit.predicted[i]) ** 2)));
  const notes = [
    `The ${shape} explains ${Math.floor(100 * explained)}% of the anomaly around it, and misses the readings by ${figure(misfit, 2)} ${unit} RMS, where their errors are ${figure(medianOf(own(readings.deviations)), 2)} ${unit}. Depth is measured from an elevation of ${figure(ground, 5)} m.`,
    `Each range holds 95% of the time if the body is one uniform ${shape}. Bearings are from grid north.`,
    ...(fit.isUneven
      ? [`So strong a ${shape} is magnetized most near its edges, and the ranges allow for the doubt in that.`]
      : []),
    ...magnetizationNotes(fit),
    ...readings.notes,
  ];
  const warnings = [...setup.warnings, ...readings.warnings, ...warningsOn(fit)];
  if (hole?.isOffSurvey) warnings.push('The hole is collared outside the readings, so check the ground there.');
  const record: FittedBody = {
    ...{ body, estimates, ground, property, magnetization, hole, component, chiSquared, notes, warnings },
    ...{ survey: setup.inputs.surveys[0].name, readings: observed.length },
  };
  const measures = (Object.keys(BODY_TERMS[shape]) as Measure[]).flatMap((key): [Measure, Estimate][] =>
    estimates[key] ? [[key, estimates[key]]] : [],
  );
  const shown = (key: Measure, value: number) =>
    key === 'east' || key === 'north' ? Math.round(value) : Number(value.toPrecision(3));
  const stations = { x: own(readings.stations.x), y: own(readings.stations.y), z: own(readings.stations.z) };
  return {
    lines: hole ? [...notes, holeText(hole)] : notes,
    warnings,
    table: {
      columns: ['Quantity', 'Value', 'Low', 'High', 'Unit'],
      rows: measures.map(([key, { value, low, high }]) => [
        BODY_TERMS[shape][key],
        ...[value, low, high].map((one) => shown(key, one)),
        unitOfMeasure(key, PROPERTIES[property].unit),
      ]),
    },
    charts: [],
    map: { title: 'Normalized residuals', name: 'normalized', unit: 'sd', ...stations, values: own(fit.normalized) },
    fitted: {
      record,
      readings: { ...stations, observed: own(observed), predicted: own(fit.predicted), sd: own(readings.deviations) },
    },
    figures: {
      ...{ shape, chiSquared, target, explained, datum: ground, topElevation: body.top },
      ...Object.fromEntries(measures.map(([key, estimate]) => [(shape === 'box' && BOX_KEYS[key]) || key, estimate])),
      ...(shape === 'ellipsoid' && { pitch: body.pitch }),
      ...{ magnetization, hole },
    },
  };
}

export const fitBody: Tool<{ shape: BodyShape }> = {
  label: 'Fit a body',
  help: 'Fits one box, dipping plate, ellipsoid or plunging pipe to the strongest anomaly, with ranges for its depth and size.',
  fields: [
    {
      key: 'shape',
      label: 'Shape',
      help: 'All but the box may dip, and take account of remanence and self-demagnetization unasked.',
      automatic: 'Box',
      type: 'choice',
      choices: choicesOf(BODY_SHAPES).map(({ value, label }) => ({ value, label })),
    },
  ],
  run: (setup, { shape = 'box' }) =>
    shape === 'box' && setup.settings.properties.susceptibility.magnetization !== 'vector'
      ? fitBox(setup)
      : fitShape(setup, shape),
};
