import { InputError } from '#engine/base/input-error';
import { counted } from '#engine/base/wording';
import type { ReadTable } from '#main/contract/holes';
import { errorAt, quoted } from '../source';
import { parseNumber } from '../text/numbers';
import { wordsOf } from '../text/words';
import { lengthUnitIn, TO_METRES } from '../units';
import { holeColumnRank } from './column-names';
import { forEachRow, requireColumns, type Cells, type Issues } from './rows';
import type { DrillTable } from './table-reading';

interface Listed {
  readonly table: string;
  readonly line: number;
}

export interface DeviationRow extends Listed {
  readonly depth: number;
  readonly azimuth: number;
  readonly north: NonNullable<ReadTable['north']>;
  /** Degrees below the horizontal. */
  readonly plunge: number;
}

export interface SampleRow extends Listed {
  readonly from: number;
  readonly to: number;
  /** Each is NaN where it was not measured. */
  readonly density: number;
  readonly susceptibility: number;
  readonly rock: string;
}

/** In metres, g/cm³ and SI, but for `x` and `y` where the collars are in degrees. Its lists are filled table by table. */
export interface TabledHole extends Listed {
  readonly name: string;
  readonly x: number;
  readonly y: number;
  readonly z: number;
  /** NaN if it is not stated. */
  length: number;
  deviations: DeviationRow[];
  readonly samples: SampleRow[];
}

const MAX_HOLES = 20_000;
/** No hole is longer, in metres. */
export const LONGEST_HOLE = 15_000;

export function requireDipConvention({ name, columns, dip, titles }: DrillTable): void {
  if (columns.dip && !dip) {
    throw new InputError(
      `${name}: the angles in ${titles[columns.dip - 1]} could be read more than one way. Say whether a hole that goes down has a negative dip, a positive dip or an angle from the vertical (--dip).`,
    );
  }
}

/** A row's direction, unless it has none or an impossible one. */
export function deviationOf(row: Cells, { dip, north }: DrillTable, depth: number): DeviationRow | undefined {
  const [angle, given] = [row.number('dip'), row.number('azimuth')];
  const plunge = dip === 'from-vertical' ? 90 - angle : dip === 'negative-down' ? -angle : angle;
  const azimuth = Math.abs(plunge) === 90 ? given || 0 : given;
  const { table, line } = row;
  if (Math.abs(plunge) <= 90 && Math.abs(azimuth) <= 360) {
    if (plunge < 0) row.report(`a dip of ${angle}° points upward. Check its sign.`);
    return { table, line, depth, azimuth, plunge, north: north ?? 'grid' };
  }
  row.report('its azimuth or dip is missing or impossible, so the direction is left out.');
  return undefined;
}

/** The value and label of a fact above a table's header. */
function noted({ table }: DrillTable, isLabel: (label: string) => boolean): [value: string, label: string][] {
  return table.notes.flatMap(({ cells }) => {
    const [label = '', value] = cells
      .flatMap((cell) => cell.replace(/^[#/!%]+\s*/, '').split(/\s*[:=]\s*/))
      .filter(Boolean);
    return value && isLabel(label) ? [[value, label] as [string, string]] : [];
  });
}

const statedNames = (reading: DrillTable) =>
  noted(reading, (label) => holeColumnRank('hole', label) < Infinity).map(([name]) => name);
const keyOf = (name: string) => name.toLowerCase().replace(/\s+/g, '');

export class Collars {
  readonly holes: TabledHole[] = [];
  private readonly byName = new Map<string, TabledHole>();

  constructor(private readonly issues: Issues) {}

  /** Names match whatever their case and spaces. */
  find(name: string): TabledHole | undefined {
    return this.byName.get(keyOf(name));
  }

  read(reading: DrillTable): void {
    requireColumns(reading, ['hole', 'x', 'y', 'z']);
    requireDipConvention(reading);
    const across = reading.lengthUnit === 'deg' ? 1 : TO_METRES[reading.lengthUnit!];
    forEachRow(reading, this.issues, (row) => {
      const [x, y] = [across * row.number('x'), across * row.number('y')];
      const z = TO_METRES[reading.heightUnit!] * row.number('z');
      const length = TO_METRES[reading.depthUnit!] * row.number('length');
      const hole = this.add({ table: row.table, line: row.line, name: row.text('hole'), x, y, z, length });
      const direction = hole && row.text('dip') !== '' && deviationOf(row, reading, 0);
      if (direction) hole.deviations.push(direction);
    });
  }

  /** The collar that one hole's table gives above its header, if it does. */
  readNoted(reading: DrillTable): void {
    const length = (isLabel: (label: string) => boolean) => {
      const [value = '', label = ''] = noted(reading, isLabel)[0] ?? [];
      return parseNumber(value, reading.table.mark) * TO_METRES[lengthUnitIn(label) ?? reading.depthUnit ?? 'm'];
    };
    const [x, y, z, total] = (['x', 'y', 'z', 'length'] as const).map((column) =>
      length((label) => holeColumnRank(column, label) < Infinity),
    );
    const name = reading.hole ?? statedNames(reading)[0] ?? reading.name;
    if (!reading.columns.hole && !Number.isNaN(x + y + z))
      this.add({ table: reading.name, line: 1, name, x, y, z, length: total });
  }

  /** Visits the rows of a table that belong to a hole, and lists the others. */
  forEachHoleRow(reading: DrillTable, warnings: string[], visit: (row: Cells, hole: TabledHole) => void): void {
    const only = reading.columns.hole ? undefined : this.ownerOf(reading, warnings);
    const unmatched = new Set<string>();
    forEachRow(reading, this.issues, (row) => {
      const name = row.text('hole');
      const hole = only ?? this.find(name);
      if (hole) return visit(row, hole);
      if (name === '') row.report('it names no hole, and is left out.', 'unmatched name');
      else if (!unmatched.has(name))
        row.report(`${quoted(name)} has no collar, so its rows are left out.`, 'unmatched name');
      unmatched.add(name);
    });
  }

  /** The hole of a table that has no column of names. */
  private ownerOf(reading: DrillTable, warnings: string[]): TabledHole {
    const stated = (reading.hole ? [reading.hole] : statedNames(reading)).map((name) => this.find(name)).find(Boolean);
    if (stated) return stated;
    const inFileName = this.holes.filter(({ name }) => ` ${wordsOf(reading.name)} `.includes(` ${wordsOf(name)} `));
    const likely = reading.hole ? [] : inFileName.length > 0 ? inFileName : this.holes;
    if (likely.length !== 1) {
      const cause = reading.hole
        ? `there is no collar for ${quoted(reading.hole)}`
        : 'it has no column of hole names, and names no hole that has a collar';
      throw new InputError(`${reading.name}: ${cause}. Choose the hole that it belongs to.`);
    }
    warnings.push(`${reading.name}: took it to belong to the hole ${likely[0].name}.`);
    return likely[0];
  }

  private add(collar: Omit<TabledHole, 'deviations' | 'samples'>): TabledHole | undefined {
    const { table, line, name, x, y, z, length } = collar;
    const fault = (text: string) => void this.issues.add(collar, text);
    if (name === '' || Number.isNaN(x + y + z)) return fault('a collar with no name or no full position is left out.');
    if (this.find(name))
      return fault(`${quoted(name)} has a collar on line ${this.find(name)!.line} already, so this one is left out.`);
    const isPossible = length > 0 && length <= LONGEST_HOLE;
    if (length && !isPossible) fault(`the length of ${quoted(name)} is impossible, and is left out.`);
    const hole = {
      ...collar,
      name: name.slice(0, 200),
      length: isPossible ? length : NaN,
      deviations: [],
      samples: [],
    };
    this.byName.set(keyOf(name), hole);
    if (this.holes.push(hole) > MAX_HOLES)
      throw errorAt(
        table,
        line,
        `there are more than ${counted(MAX_HOLES, 'hole')}, which is the limit. Keep those near the survey.`,
      );
    return hole;
  }
}
