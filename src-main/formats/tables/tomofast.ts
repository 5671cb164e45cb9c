// Tomofast-x's data files are laid out as UBC-GIF's gravity files are, but in SI units or nT, and with z down.
import { rangeOf } from '#engine/geometry/points';
import type { Question, TableChoices } from '#main/contract/imports';
import { withColumns, type Table } from './table';

const MINUS_Z = 'minus_z';
/** 200 mGal in m/s². In mGal, no meter could measure it. */
const LARGEST_IN_SI = 2e-3;
/** 1,000 E in 1/s². */
const LARGEST_GRADIENT = 1e-6;

type Answer = Question['answers'][number];

function unitQuestion(name: string, largest: number, isAllBelow: boolean): Question {
  const answer = (label: string, choices: TableChoices, z: string): Answer =>
    isAllBelow
      ? { label: `${label}, with z ${z === MINUS_Z ? 'down' : 'up'}`, choices: { ...choices, columns: { z } } }
      : { label, choices };
  const tomofast =
    largest < LARGEST_IN_SI
      ? [answer('Tomofast-x gravity in m/s²', { gravityUnit: 'm/s2' }, MINUS_Z)]
      : [answer('Tomofast-x magnetics in nT', { component: 'tmi' }, MINUS_Z)];
  if (largest < LARGEST_GRADIENT)
    tomofast.push(answer('Tomofast-x gzz in 1/s²', { gradientUnit: 's-2', component: 'gzz' }, MINUS_Z));
  const cause = isAllBelow ? 'no z is above zero' : `no reading is larger than ${largest.toPrecision(2)}`;
  return {
    text: `${name} could be for Tomofast-x or for UBC-GIF, as it states no unit and ${cause}.`,
    answers: [...tomofast, answer('UBC-GIF gravity in mGal', { gravityUnit: 'mGal' }, 'z')],
  };
}

const depthQuestion = (name: string): Question => ({
  text: `${name} does not say which way its z points.`,
  answers: [
    { label: 'down, as in Tomofast-x', choices: { columns: { z: MINUS_Z } } },
    { label: 'up, as an elevation', choices: { columns: { z: 'z' } } },
  ],
});

const orderQuestion = (name: string): Question => ({
  text: `${name} has an x as large as a UTM northing, and a y as small as an easting.`,
  answers: [
    { label: 'x is north', choices: { columns: { x: 'y', y: 'x' } } },
    { label: 'x is east', choices: { columns: { x: 'x', y: 'y' } } },
  ],
});

/**
 * A UBC-GIF gravity table with the questions that tell it from Tomofast-x's, if its stations would all be below sea
 * level or its readings too small to measure. Tomofast-x has no column of standard deviations.
 */
export function withTomofastQuestions(table: Table): Table {
  const { name, columns } = table;
  if (table.format !== 'ubc-gravity' || columns.length === 5) return table;
  const [east, north, z] = columns.slice(0, 3).map(({ values }) => rangeOf(values));
  const readings = columns.slice(3);
  const largest = Math.max(...readings.flatMap(({ values }) => rangeOf(values).map(Math.abs)));
  const isAllBelow = z[0] < 0 && z[1] <= 0;
  // A file of zeros only gives positions.
  if (!(largest > 0) || (!isAllBelow && largest >= LARGEST_IN_SI)) return table;

  const isNorthFirst = east[0] > 1e6 && east[1] <= 1e7 && north[0] > 1e5 && north[1] < 9e5;
  const heights = columns[2].values.map((depth) => 0 - depth);
  const renamed = readings.map((column, i) => ({ ...column, name: readings.length > 1 ? `d${i + 1}` : 'reading' }));
  return {
    ...withColumns({ ...table, columns: [...columns.slice(0, 3), ...renamed] }, [{ name: MINUS_Z, values: heights }]),
    format: 'tomofast-or-ubc',
    // The file does not say which components its columns hold.
    roles: { x: 0, y: 1, z: 2, value: readings.length > 1 ? null : 3, sd: null },
    questions: [
      unitQuestion(name, largest, isAllBelow),
      ...(z[0] !== 0 || z[1] !== 0 ? [depthQuestion(name)] : []),
      ...(isNorthFirst ? [orderQuestion(name)] : []),
    ],
  };
}
