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

export class DumpBuilder {
  private readonly rows: TableBuilder;
  private readonly times: number[] = [];
  private readonly tides: number[] = [];
  private readonly places: (readonly [latitude: number, longitude: number])[] = [];
  private readonly settings = new Set<string>();
  private hasTide = false;

  constructor(
    private readonly name: string,
    readonly titles: readonly string[],
  ) {
    this.rows = new TableBuilder(titles, '.', name, false);
  }

  add(line: number, { cells, date, time, hoursBehindUtc, corrections, tide, latitude, longitude }: Reading): void {
    const instant = /^\d{4}\D\d\d\D\d\d$/.test(date) ? (parseInstant(date, time)?.dayFirst ?? NaN) : NaN;
    if (Number.isNaN(instant)) throw errorAt(this.name, line, `${quoted(`${date} ${time}`)} is not a date and time.`);
    const isTideApplied = corrections.includes('tide');
    if (isTideApplied && Number.isNaN(tide)) throw errorAt(this.name, line, 'the tide correction is not a number.');
    this.rows.addRow(line, cells);
    this.times.push(instant + 3_600_000 * hoursBehindUtc);
    this.tides.push(isTideApplied ? tide : 0);
    this.places.push([latitude, longitude]);
    this.hasTide ||= isTideApplied;
    this.settings.add(corrections.join(', ') || 'none');
  }

  /** Roles are given by title. One that the dump lacks is fixed as absent, so that tilts are not taken for x and y, nor TERRAIN for the ground. */
  finish(format: string, titleOfRole: Record<string, string>, notes: readonly string[] = []): Table {
    const { name, titles } = this;
    if (this.times.length === 0) throw new InputError(`${name} holds no readings.`);
    const applied = [...this.settings].join('; and for other readings: ');
    const warning = `${name}: the readings are relative. Corrections that the meter has already applied: ${applied}.`;
    const roles = COLUMN_ROLES.map((role) => {
      const place = titles.indexOf(titleOfRole[role]);
      return [role, place < 0 ? null : place];
    });
    // A meter that was never told where it is gives 0, 0.
    const isPlaced = this.places.every(
      ([north, east]) => Math.abs(north) <= 90 && Math.abs(east) <= 360 && (north || east),
    );
    const [latitude, longitude] = [0, 1].map((axis) =>
      isPlaced ? Float64Array.from(this.places, (place) => place[axis]) : undefined,
    );
    return {
      ...this.rows.finish(name, format, [warning, ...notes]),
      roles: Object.fromEntries(roles),
      meter: {
        time: Float64Array.from(this.times),
        tide: this.hasTide ? Float64Array.from(this.tides) : undefined,
        latitude,
        longitude,
      },
    };
  }
}
