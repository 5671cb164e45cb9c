import { centresOf } from '#engine/geometry/mesh';
import { frameOf } from '#engine/geometry/mesh-frame';
import { isRotated } from '#engine/geometry/north-aligned';
import { formOf } from '#main/contract/export-formats';
import { printable } from '../text/markup';
import { coordinate, float32Digits, textFile } from './bytes';
import {
  allColumns,
  propertiesIn,
  type Blocks,
  type Column,
  type PointTable,
  type Writers,
  type Written,
} from './content';

/** A spreadsheet would run what starts with one of these, unless an apostrophe comes first. */
const FORMULA = /^\s*[=+\-@]/;

function cellText(value: number | string): string {
  if (typeof value === 'number') return Number.isNaN(value) ? '' : String(value);
  const text = printable(value).replace(FORMULA, "'$&");
  return /[",;\t\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export const writeTableCsv = (table: PointTable): Written => ({ csv: writeColumnsCsv(allColumns(table)) });

/** Without a byte-order mark, a spreadsheet takes the file for its own country's code page. */
const markFor = (texts: readonly string[]) => (/\P{ASCII}/u.test(texts.join()) ? '\ufeff' : '');

export function writeColumnsCsv(columns: readonly Pick<Column, 'key' | 'values'>[]): Uint8Array {
  const mark = markFor(columns.flatMap(({ values }) => (Array.isArray(values) ? (values as string[]) : [])));
  function* lines() {
    yield mark + columns.map(({ key }) => key).join();
    for (let row = 0; row < columns[0].values.length; row++)
      yield columns.map(({ values }) => cellText(values[row])).join();
  }
  return textFile(lines());
}

/** A row for each cell that has a value: its centre, its values, and its size along the mesh's own axes. */
export function writeBlockCsv(blocks: Blocks): Written {
  const { mesh, values } = blocks;
  const properties = propertiesIn(blocks);
  const names = properties.map(({ quantity: { key, unit, categories } }) =>
    categories ? `${key},${key}_name` : [key, ...(unit.match(/\w+/g) ?? [])].join('_'),
  );
  const labels = properties.map(({ quantity }) =>
    quantity.categories?.map(({ number, name }) => `${number},${cellText(name)}`),
  );
  const valuesOf = (cell: number) =>
    properties.map(({ values: own }, at) => labels[at]?.[own[cell] - 1] ?? cellText(float32Digits(own[cell]))).join();
  const { east, north, elevation } = centresOf(mesh);
  const { toMap } = frameOf(mesh);
  const constants = {
    ...(isRotated(mesh) && { rotation_clockwise_deg: mesh.rotation }),
    ...(blocks.isSimulated && { simulated: 'yes' }),
  };
  const [constantNames, constantValues] = [Object.keys(constants), Object.values(constants)].map((row) =>
    ['', ...row].join(),
  );
  const heights = Array.from(elevation, (z) => String(coordinate(z)));
  function* lines() {
    yield `${markFor(labels.flatMap((own) => own ?? []))}x,y,z,${names.join()},dx,dy,dz${constantNames}`;
    for (let j = 0, cell = 0; j < north.length; j++) {
      for (let i = 0; i < east.length; i++) {
        const [place, size] = [toMap(east[i], north[j]).map(coordinate).join(), `${mesh.dx[i]},${mesh.dy[j]}`];
        for (let k = 0; k < heights.length; k++, cell++) {
          if (!Number.isNaN(values[cell]))
            yield `${place},${heights[k]},${valuesOf(cell)},${size},${mesh.dz[k]}${constantValues}`;
        }
      }
    }
  }
  return { csv: textFile(lines()) };
}

export const WRITERS: Writers = {
  csv: (content) =>
    formOf('csv', content.options.what) === 'blocks'
      ? writeBlockCsv(content.blocks({ storesRotation: true }))
      : writeTableCsv(content.table()),
};

/** Columns of numbers, each written with every digit that it has. */
export function writeNumberCsv(columns: Readonly<Record<string, ArrayLike<number>>>): string {
  const lists = Object.values(columns);
  const rows = Array.from({ length: lists[0].length }, (_, row) => lists.map((list) => list[row]).join(','));
  return `${[Object.keys(columns).join(','), ...rows].join('\n')}\n`;
}
