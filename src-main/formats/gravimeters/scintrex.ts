// What the dumps of Scintrex's meters have in common.
import { InputError } from '#engine/base/input-error';
import { COLUMN_ROLES } from '#main/contract/imports';
import { errorAt, quoted } from '../source';
import { TableBuilder, type Table } from '../tables/table';
import { parseInstant } from '../text/times';

export interface Reading {
  readonly cells: readonly string[];
  readonly date: string;
  readonly time: string;
  /** What to add to the meter's clock to get UTC. */
  readonly hoursBehindUtc: number;
  /** The corrections that the value already has. */
  readonly corrections: readonly string[];
  /** In mGal, whether applied or not. */
  readonly tide: number;
  /** The position for which the meter computed the tide, in degrees north and east, or NaN. */
  readonly latitude: number;
  readonly longitude: number;
}

const hasTide = ({ corrections }: Pick<Reading, 'corrections'>) => corrections.includes('tide');

export class DumpBuilder {
  private readonly rows: TableBuilder;
  private readonly readings: (Omit<Reading, 'cells'> & { readonly utc: number })[] = [];

  constructor(
    private readonly name: string,
    readonly titles: readonly string[],
  ) {
    this.rows = new TableBuilder(titles, '.', name, false);
  }

  add(line: number, { cells, ...reading }: Reading): void {
    const { date, time, hoursBehindUtc, tide } = reading;
    const instant = /^\d{4}\D\d\d\D\d\d$/.test(date) ? (parseInstant(date, time)?.dayFirst ?? NaN) : NaN;
    if (Number.isNaN(instant)) throw errorAt(this.name, line, `${quoted(`${date} ${time}`)} is not a date and time.`);
    if (hasTide(reading) && Number.isNaN(tide)) throw errorAt(this.name, line, 'the tide correction is not a number.');
    this.rows.addRow(line, cells);
    this.readings.push({ ...reading, utc: instant + 3_600_000 * hoursBehindUtc });
  }

  /** Roles are given by title. One that the dump lacks is fixed as absent, so that tilts are not taken for x and y, nor TERRAIN for the ground. */
  finish(format: string, titleOfRole: Record<string, string>, notes: readonly string[] = []): Table {
    const { name, titles, readings } = this;
    if (readings.length === 0) throw new InputError(`${name} holds no readings.`);
    const settings = new Set(readings.map(({ corrections }) => corrections.join(', ') || 'none'));
    const applied = [...settings].join('; and for other readings: ');
    const warning = `${name}: the readings are relative. Corrections that the meter has already applied: ${applied}.`;
    const roles = COLUMN_ROLES.map((role) => {
      const place = titles.indexOf(titleOfRole[role]);
      return [role, place < 0 ? null : place];
    });
    // A meter that was never told where it is gives 0, 0.
    const isPlaced = readings.every(
      ({ latitude, longitude }) => Math.abs(latitude) <= 90 && Math.abs(longitude) <= 360 && (latitude || longitude),
    );
    return {
      ...this.rows.finish(name, format, [warning, ...notes]),
      roles: Object.fromEntries(roles),
      meter: {
        time: Float64Array.from(readings, ({ utc }) => utc),
        tide: readings.some(hasTide) ? Float64Array.from(readings, (one) => (hasTide(one) ? one.tide : 0)) : undefined,
        latitude: isPlaced ? Float64Array.from(readings, ({ latitude }) => latitude) : undefined,
        longitude: isPlaced ? Float64Array.from(readings, ({ longitude }) => longitude) : undefined,
      },
    };
  }
}
