import { pointsFrom } from '../../native-workers/geometry/points';
import type { NamedBody } from '../api/delivery';
import { NOT_A_RESOURCE } from '../figures/body-text';
import { normalizedResiduals } from '../figures/fit-verdict';
import { coordinate, single } from '../formats/export/bytes';
import type { Column, PointTable, Source } from '../formats/export/content';
import { residualsOf, type FinishedRun } from './finished-run';

type Table = Omit<PointTable, keyof Source>;

export function readingsTable({ readings, surveys }: FinishedRun): Table {
  const names = surveys.flatMap(({ name, readings }) => Array<string>(readings.x.length).fill(name));
  return {
    name: 'Readings',
    points: readings,
    columns: [
      { key: 'observed', meaning: 'Gravity as inverted, positive over excess mass (mGal)', values: readings.observed },
      { key: 'predicted', meaning: 'Gravity of the model (mGal)', values: readings.predicted },
      { key: 'sd', meaning: 'Standard deviation (mGal)', values: readings.sd },
      { key: 'residual', meaning: 'Observed less predicted (mGal)', values: residualsOf(readings) },
      { key: 'resid_sd', meaning: 'Residual in standard deviations', values: normalizedResiduals(readings) },
      ...(surveys.length > 1 ? [{ key: 'survey', meaning: 'Survey', values: names }] : []),
    ],
    remarks: [],
  };
}

export function bodiesTable(bodies: readonly NamedBody[], cutOff: number, background: number): Table {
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
  return {
    name: 'Bodies',
    points: pointsFrom(bodies.map(({ centre }) => centre.map(coordinate))),
    columns: [
      numbers('rank', 'Rank by excess mass', (body) => body.rank),
      texts('name', 'Name', (body) => body.name),
      numbers('depth_top', 'Depth to top, below the ground (m)', (body) => body.depthToTop),
      numbers('depth_base', 'Depth to base, below the ground (m)', (body) => body.depthToBase),
      numbers('z_top', 'Elevation of top (m)', (body) => body.top),
      numbers('z_base', 'Elevation of base (m)', (body) => body.base),
      numbers('volume_m3', 'Volume (m³)', (body) => body.volume),
      numbers('mean_g_cm3', 'Mean contrast (g/cm³)', (body) => body.meanContrast, single),
      numbers('peak_g_cm3', 'Peak contrast (g/cm³)', (body) => body.peakContrast, single),
      numbers(
        'density',
        'Mean density: background plus contrast (g/cm³)',
        (body) => background + body.meanContrast,
        single,
      ),
      numbers('excess_t', 'Excess mass (t)', (body) => body.excessMass),
      numbers('tonnage_t', 'Mass of rock (t)', (body) => body.tonnage),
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
      numbers('in_padding', 'Share of its volume in the padding', (body) => body.inPadding),
      numbers('cutoff', 'Cut-off (g/cm³)', () => cutOff, Number),
      texts('note', 'Note', (body) => body.note),
    ],
    remarks: [
      `Each position is a body’s centre of excess mass. The background density is ${background} g/cm³.`,
      NOT_A_RESOURCE,
    ],
  };
}
