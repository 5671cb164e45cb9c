// The window's own requests are watched in every window test, by e2e/fixtures.ts.
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { afterAll, beforeEach, expect, it } from 'vitest';
import { WebSocket } from 'ws';
import { fromWire, toWire } from '#main/contract/wire';
import { PACKAGE_ROOT } from '#main/runtime/installation';
import { outputUntil, scratchFolder, stop } from './program';

const here = scratchFolder();
here.options.env.NODE_OPTIONS = `--require ${JSON.stringify(join(PACKAGE_ROOT, 'test', 'network-guard.cjs'))}`;
here.options.env.NETWORK_LOG = here.path('log');
const noted = () => [...new Set(here.text('log').trim().split('\n'))].sort();
const ALL_GUARDED = ['guarded plumbline.js', 'guarded thread', 'guarded worker.js'];

/** The address that the files below name. */
const bait = createServer((_, response) => response.end());
await once(bait.listen(0, '127.0.0.1'), 'listening');
const BAIT = `http://127.0.0.1:${bait.address().port}/`;

beforeEach(() => here.write('log', ''));
afterAll(() => (bait.close(), here.remove()));

it('the guard notices a request', () => {
  spawnSync(process.execPath, ['-e', `require('node:http').get('${BAIT}')`], here.options);
  expect(noted()).toContain('network connect');
});

it('the command line makes none, from a survey in degrees to a report', () => {
  const rows = Array.from({ length: 64 }, (_, i) => [(i % 8) - 3.5, (i >> 3) - 3.5]).map(([east, north]) =>
    [27 + east / 1000, -25 + north / 1000, 0, 8 / Math.hypot(east, north, 2) ** 3, 0.02].join(),
  );
  here.write('survey.csv', ['lon,lat,z,gz,sigma', ...rows].join('\n'));
  here.succeed('invert survey.csv --threads 2 --project p.plumbline');
  here.succeed('report p.plumbline --out report.docx');
  expect(noted()).toEqual(ALL_GUARDED);
});

it('the browser host makes none, even for files that name an address', async () => {
  const server = here.start('serve p.plumbline');
  try {
    const { host, search } = new URL((await outputUntil(server.stdout, /\n/)).trim());
    const socket = new WebSocket(`ws://${host}/socket${search}`);
    await once(socket, 'open');
    const call = (name, argument) =>
      new Promise((resolve) => {
        socket.on('message', (data) => fromWire(data).reply && resolve(fromWire(data).reply));
        socket.send(toWire({ id: 1, name, argument }));
      });
    const point = '<Placemark><Point><coordinates>27,-25</coordinates></Point></Placemark>';
    const files = {
      'link.kml': `<!DOCTYPE kml SYSTEM "${BAIT}"><kml><NetworkLink><Link><href>${BAIT}</href></Link></NetworkLink>${point}</kml>`,
      'link.geojson': `{"type":"Point","coordinates":[27,-25],"crs":{"type":"link","properties":{"href":"${BAIT}"}}}`,
    };
    for (const [name, text] of Object.entries(files))
      expect((await call('layer.import', { files: [{ name, bytes: Buffer.from(text) }] })).value).toHaveLength(1);
    expect((await call('crs.search', { query: 'UTM 35S' })).value).not.toEqual([]);
    expect((await call('report.make', { format: 'html' })).error).toBeUndefined();
  } finally {
    await stop(server);
  }
  expect(noted()).toEqual(ALL_GUARDED);
});
