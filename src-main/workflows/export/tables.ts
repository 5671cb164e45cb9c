import { pointsFrom } from '#engine/geometry/points';
import type { NamedBody } from '#main/contract/delivery';
import { COMPONENTS, type Component } from '#main/contract/quantities';
import { NOT_A_RESOURCE } from '#main/figures/body-text';
import { normalizedResiduals } from '#main/figures/fit-verdict';
import { coordinate, float32Digits } from '#main/formats/export/bytes';
import type { Column, PointTable, Provenance } from '#main/formats/export/content';
import { otherOf, readingsOf, residualsOf, type FinishedRun, type FinishedSurvey } from './finished-run';

type Table = Omit<PointTable, keyof Provenance>;

/** What a component's readings are, with their sign where that could be mistaken. */
export function componentText(component: Component): string {
  const { label, unit } = COMPONENTS[component];
  return component === 'gz' ? 'Gravity, positive over excess mass' : unit === 'E' ? `${label}, ${component}` : label;
}

export function readingsTable(surveys: readonly FinishedSurvey[], isNamed: boolean): Table {
  const readings = readingsOf(surveys);
  const each = (key: string, meaning: string, of: (survey: FinishedSurvey) => string) => ({
    key,
    meaning,
    values: surveys.flatMap((survey) => Array<string>(survey.readings.x.length).fill(of(survey))),
  });
  const components = [...new Set(surveys.map(({ component }) => component))];
  const [first] = components;
  const [what, unit] =
    components.length > 1 ? ['The reading', 'in the row’s unit'] : [componentText(first), COMPONENTS[first].unit];
  return {
    name: 'Readings',
    points: readings,
    columns: [
      { key: 'observed', meaning: `${what}, as inverted (${unit})`, values: readings.observed },
      { key: 'predicted', meaning: `Predicted by the model (${unit})`, values: readings.predicted },
      { key: 'sd', meaning: `Standard deviation (${unit})`, values: readings.sd },
      { key: 'residual', meaning: `Observed minus predicted (${unit})`, values: residualsOf(readings) },
      { key: 'resid_sd', meaning: 'Residual in standard deviations', values: normalizedResiduals(readings) },
      ...(isNamed ? [each('survey', 'Survey', ({ source }) => source)] : []),
      ...(String(components) === 'gz'
        ? []
        : [
            each('component', 'What was measured. In its name, x is east, y north and z down', (one) => one.component),
            each('unit', 'Unit of the reading. E is the eötvös', ({ component }) => COMPONENTS[component].unit),
          ]),
    ],
    remarks: [],
  };
}

export function bodiesTable(bodies: readonly NamedBody[], run: FinishedRun): Table {
  const { background, legend } = run;
  const numbers = (
    key: string,
    meaning: string,
    of: (body: NamedBody) => number | null,
    round = coordinate,
  ): Column => ({
    key,
    meaning,
    values: Float64Array.from(bodies, (body) => round(of(body) ?? NaN)),
  });
  const texts = (key: string, meaning: string, of: (body: NamedBody) => string) => ({
    key,
    meaning,
    values: bodies.map(of),
  });
  const isDensity = run.property === 'density';
  const other = otherOf(run);
  const ofDensity = [
    numbers('mean_g_cm3', 'Mean contrast (g/cm³)', (body) => body.meanContrast, float32Digits),
    numbers('peak_g_cm3', 'Peak contrast (g/cm³)', (body) => body.peakContrast, float32Digits),
    numbers(
      'density',
      'Mean density: background plus contrast (g/cm³)',
      (body) => background + body.meanContrast,
      float32Digits,
    ),
    numbers('excess_t', 'Excess mass, including its halo (t)', (body) => body.excessMass),
    numbers('tonnage_t', 'Mass of rock (t)', (body) => body.tonnage),
    ...(other
      ? [numbers('mean_si', `Mean ${other.legend.title.toLowerCase()} (SI)`, (body) => body.otherMean!, float32Digits)]
      : []),
  ];
  const ofSusceptibility = [
    numbers('mean_si', `Mean ${legend.title.toLowerCase()} (SI)`, (body) => body.meanContrast, float32Digits),
    numbers('peak_si', `Peak ${legend.title.toLowerCase()} (SI)`, (body) => body.peakContrast, float32Digits),
    numbers('si_m3', 'Volume times susceptibility, including its halo (SI m³)', (body) => body.excessMass),
    ...(other
      ? [numbers('mean_g_cm3', 'Mean density contrast (g/cm³)', (body) => body.otherMean!, float32Digits)]
      : []),
    ...(run.magnetization
      ? [
          numbers(
            'mag_incl',
            'Inclination of its net magnetization, positive down (degrees)',
            (body) => body.direction?.inclination ?? null,
          ),
          numbers(
            'mag_decl',
            'Declination of its net magnetization, clockwise from grid north (degrees)',
            (body) => body.direction?.declination ?? null,
          ),
          numbers(
            'from_field',
            'Angle between its net magnetization and the inducing field (degrees)',
            (body) => body.direction?.fromField ?? null,
          ),
        ]
      : []),
  ];
  const ranged = (key: string, meaning: string, extent: 'top' | 'centre' | 'base' | 'mass') =>
    ['Minimum', 'Median', 'Maximum'].map((end, i) =>
      numbers(
        `${key}_${['lo', 'mid', 'hi'][i]}`,
        `${end} ${meaning}, over the alternative models`,
        (body) => body.spread?.ranges?.[extent][i] ?? null,
      ),
    );
  const ofSpread = bodies.some(({ spread }) => spread)
    ? [
        numbers(
          'in_models',
          'Fraction of the alternative models in which it appears. It is not a probability',
          (body) => body.spread!.presence,
        ),
        ...(['top', 'centre', 'base'] as const).flatMap((key) => ranged(key, `depth to its ${key} (m)`, key)),
        ...(isDensity
          ? ranged('mass_t', 'excess mass including its halo (t)', 'mass')
          : ranged('si_m3', 'volume times susceptibility including its halo (SI m³)', 'mass')),
      ]
    : [];
  const ofTests = bodies.some(({ test }) => test)
    ? [
        texts('required', 'Whether the data require it, if that was tested', (body) => body.test?.verdict ?? ''),
        numbers(
          'top_max',
          'Greatest tested depth to top that fits the data (m)',
          (body) => body.test?.deepestTop ?? null,
        ),
        numbers(
          'peak_min',
          `Weakest tested peak contrast that fits the data (${legend.unit})`,
          (body) => body.test?.leastContrast ?? null,
          float32Digits,
        ),
      ]
    : [];
  return {
    name: 'Bodies',
    points: pointsFrom(bodies.map(({ centre }) => centre.map(coordinate))),
    columns: [
      numbers('rank', 'Rank by the fraction of the anomaly that it explains', (body) => body.rank),
      texts('name', 'Name', (body) => body.name),
      numbers('depth_top', 'Depth to top, below the ground (m)', (body) => body.depthToTop),
      numbers('depth_base', 'Depth to base, below the ground (m)', (body) => body.depthToBase),
      numbers('z_top', 'Elevation of top (m)', (body) => body.top),
      numbers('z_base', 'Elevation of base (m)', (body) => body.base),
      numbers('volume_m3', 'Volume (m³)', (body) => body.volume),
      ...(isDensity ? ofDensity : ofSusceptibility),
      numbers('strike_deg', 'Strike from grid north, with the dip to the right (degrees)', (body) => body.strike),
      numbers('dip_deg', 'Dip (degrees)', (body) => body.dip),
      ...['length', 'width', 'thick'].map((side, axis) =>
        numbers(
          `${side}_m`,
          `${['Longest', 'Middle', 'Shortest'][axis]} side of the equivalent box (m)`,
          (body) => body.size[axis],
        ),
      ),
      texts('at_edge', 'Whether it touches a side or the bottom of the mesh', (body) =>
        body.touchesEdge ? 'yes' : 'no',
      ),
      numbers('in_padding', 'Fraction of its volume in the padding', (body) => body.inPadding),
      ...(run.support
        ? [numbers('resolved', 'Fraction of its volume within the depth of investigation', (body) => body.constrained!)]
        : []),
      ...ofSpread,
      ...ofTests,
      numbers('cutoff', `Cut-off (${legend.unit})`, (body) => body.cutOff, Number),
      texts('note', 'Note', (body) => body.note),
      numbers('explains', 'Fraction of the anomaly that it explains, from 0 to 1', (body) => body.explains),
    ],
    remarks: [
      isDensity
        ? `Each position is a body’s centre of excess mass. The background density is ${background} g/cm³.`
        : `Each position is a body’s centre, weighted by ${legend.title.toLowerCase()}.`,
      NOT_A_RESOURCE,
    ],
  };
}
