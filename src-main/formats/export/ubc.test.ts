import { expect, it } from 'vitest';
import { parseFile } from '#main/workflows/read/parse-file';
import { writeUbcData } from './ubc';

const stations = { x: Float64Array.of(0, 500), y: Float64Array.of(0, 300), z: Float64Array.of(80, 80) };
const observed = (component, value) => ({
  ...{ component, stations },
  ...{ values: Float64Array.of(value, -value), deviations: Float64Array.of(2, 2) },
});

it("writes Falcon's pair as ne and uv with their own signs, and reads them back", async () => {
  const bytes = writeUbcData([observed('gxy', 7), observed('guv', -11)]);
  expect(Buffer.from(bytes).toString()).toMatch(/^datacomp=ne,uv\n2\n0 0 80 7 -11 2 2\n/);
  const { component, others, arrays } = await parseFile({ name: 'a.gg', bytes });
  const read = { [component]: arrays.values[0], [others[0]]: arrays[`values:${others[0]}`][0] };
  expect(read).toEqual({ gxy: 7, guv: -11 });
});
