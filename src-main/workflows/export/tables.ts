import { pointsFrom } from '#engine/geometry/points';
import type { NamedBody } from '#main/contract/run-outputs';
import { COMPONENTS, type Component } from '#main/contract/quantities';
import { NOT_A_RESOURCE } from '#main/figures/body-text';
import { normalizedResiduals } from '#main/figures/fit-verdict';
import { coordinate, float32Digits } from '#main/formats/export/bytes';
import type { Column, PointTable, Provenance } from '#main/formats/export/content';
import { otherOf, readingsOf, residualsOf, type FinishedRun, type FinishedSurvey } from './finished-run';

export type Table = Omit<PointTable, keyof Provenance>;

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

/** Makers of columns, with a value for each row. A missing number is left blank. */
export function columnsOver<Row>(rows: readonly Row[]) {
  const roundedBy =
    (round: (value: number) => number) =>
    (key: string, meaning: string, of: (row: Row) => number | null | undefined): Column => ({
      key,
      meaning,
      values: Float64Array.from(rows, (row) => round(of(row) ?? NaN)),
    });
  const texts = (key: string, meaning: string, of: (row: Row) => string) => ({ key, meaning, values: rows.map(of) });
  return { numbers: roundedBy(coordinate), contrasts: roundedBy(float32Digits), exact: roundedBy(Number), texts };
}

export function bodiesTable(bodies: readonly NamedBody[], run: FinishedRun): Table {
  const { background, legend } = run;
  const { numbers, contrasts, exact, texts } = columnsOver(bodies);
  const [isDensity, other, title] = [run.property === 'density', otherOf(run), legend.title.toLowerCase()];
  const ranged = (key: string, meaning: string, extent: 'top' | 'centre' | 'base' | 'mass') =>
    Object.entries({ lo: 'Low', mid: 'Median', hi: 'High' }).map(([suffix, end], i) =>
      numbers(
        `${key}_${suffix}`,
        `${end} ${meaning}, over the alternative models`,
        (b) => b.spread?.ranges?.[extent][i],
      ),
    );
  const columns = [
    numbers('rank', 'Rank by the fraction of the anomaly that it explains', (b) => b.rank),
    texts('name', 'Name', (b) => b.name),
    numbers('depth_top', 'Depth to top, below surface (m)', (b) => b.depthToTop),
    numbers('depth_base', 'Depth to base, below surface (m)', (b) => b.depthToBase),
    numbers('z_top', 'Elevation of top (m)', (b) => b.top),
    numbers('z_base', 'Elevation of base (m)', (b) => b.base),
    numbers('volume_m3', 'Volume (m³)', (b) => b.volume),
    isDensity && [
      contrasts('mean_g_cm3', 'Mean contrast (g/cm³)', (b) => b.meanContrast),
      contrasts('peak_g_cm3', 'Peak contrast (g/cm³)', (b) => b.peakContrast),
      contrasts('density', 'Mean density: background plus contrast (g/cm³)', (b) => background + b.meanContrast),
      numbers('excess_t', 'Excess mass, including its halo (t)', (b) => b.excessMass),
      numbers('tonnage_t', 'Mass of rock (t)', (b) => b.tonnage),
      other && contrasts('mean_si', `Mean ${other.legend.title.toLowerCase()} (SI)`, (b) => b.otherMean),
    ],
    !isDensity && [
      contrasts('mean_si', `Mean ${title} (SI)`, (b) => b.meanContrast),
      contrasts('peak_si', `Peak ${title} (SI)`, (b) => b.peakContrast),
      numbers('si_m3', 'Volume times susceptibility, including its halo (SI m³)', (b) => b.excessMass),
      other && contrasts('mean_g_cm3', 'Mean density contrast (g/cm³)', (b) => b.otherMean),
    ],
    run.magnetization && [
      numbers('mag_incl', 'Inclination of net magnetization, positive down (degrees)', (b) => b.direction?.inclination),
      numbers(
        'mag_decl',
        'Declination of net magnetization, from grid north (degrees)',
        (b) => b.direction?.declination,
      ),
      numbers('mag_range', 'Half-angle of the cone of likely directions about it (degrees)', (b) => b.direction?.range),
      numbers(
        'from_field',
        'Angle of net magnetization from the inducing field (degrees)',
        (b) => b.direction?.fromField,
      ),
    ],
    numbers('strike_deg', 'Strike from grid north, by the right-hand rule (degrees)', (b) => b.strike),
    numbers('dip_deg', 'Dip (degrees)', (b) => b.dip),
    Object.entries({ length: 'Longest', width: 'Middle', thick: 'Shortest' }).map(([key, side], axis) =>
      numbers(`${key}_m`, `${side} side of the equivalent box (m)`, (b) => b.size[axis]),
    ),
    texts('at_edge', 'Whether it touches a side or the base of the mesh', (b) => (b.touchesEdge ? 'yes' : 'no')),
    numbers('in_padding', 'Fraction of its volume in the padding', (b) => b.inPadding),
    run.support &&
      numbers('resolved', 'Fraction of its volume within the depth of investigation', (b) => b.constrained),
    bodies.some(({ spread }) => spread) && [
      numbers(
        'in_models',
        'Fraction of the alternative models that have it; not a probability',
        (b) => b.spread?.presence,
      ),
      (['top', 'centre', 'base'] as const).flatMap((key) => ranged(key, `depth to its ${key} (m)`, key)),
      isDensity
        ? ranged('mass_t', 'excess mass including its halo (t)', 'mass')
        : ranged('si_m3', 'volume times susceptibility including its halo (SI m³)', 'mass'),
    ],
    bodies.some(({ test }) => test) && [
      texts('required', 'Whether the data require it, if that was tested', (b) => b.test?.verdict ?? ''),
      numbers('top_max', 'Greatest tested depth to top that fits the data (m)', (b) => b.test?.deepestTop),
      contrasts('peak_min', `Weakest tested peak that fits the data (${legend.unit})`, (b) => b.test?.leastContrast),
    ],
    exact('cutoff', `Cut-off (${legend.unit})`, (b) => b.cutOff),
    texts('note', 'Note', (b) => b.note),
    numbers('explains', 'Fraction of the anomaly that it explains, from 0 to 1', (b) => b.explains),
  ];
  return {
    name: 'Bodies',
    points: pointsFrom(bodies.map(({ centre }) => centre.map(coordinate))),
    columns: columns.flat(2).flatMap((column) => column || []),
    remarks: [
      isDensity
        ? `Each position is a body’s centre of excess mass. The background density is ${background} g/cm³.`
        : `Each position is a body’s centre, weighted by ${title}.`,
      NOT_A_RESOURCE,
    ],
  };
}
