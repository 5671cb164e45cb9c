import { get } from 'node:http';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { WebSocket } from 'ws';
import { outputUntil, scratchFolder, stop } from '../../../test/program';
import { fromWire, toWire } from '../../api/wire';

const here = scratchFolder();
const server = here.start('serve');
let address;

beforeAll(async () => (address = new URL((await outputUntil(server.stdout, /\n/)).trim())));
afterAll(() => stop(server).then(here.remove));

const statusOf = (path, headers = {}) =>
  new Promise((resolve) =>
    get({ host: address.hostname, port: address.port, path, headers }, (response) =>
      resolve(response.resume().statusCode),
    ),
  );

const ask = (search, request, options = {}) =>
  new Promise((resolve) => {
    const socket = new WebSocket(`ws://${address.host}/socket${search}`, options);
    socket.on('error', () => resolve('refused')).on('open', () => socket.send(toWire({ id: 1, ...request })));
    socket.on('message', (data) => fromWire(data).reply && (resolve(fromWire(data).reply), socket.close()));
  });

it('serves the window and its files to the holder of the token', async () => {
  const response = await fetch(address);
  expect(address.hostname).toBe('127.0.0.1');
  expect(response.headers.get('content-security-policy')).toContain("default-src 'none'");
  expect(await statusOf(/src="([^"]+)"/.exec(await response.text())[1])).toBe(200);
});

it('refuses a missing or wrong token, a foreign Host or Origin, and a path outside its files', async () => {
  const token = address.searchParams.get('token');
  const refused = [
    statusOf('/'),
    statusOf(`/?token=${'0'.repeat(token.length)}`),
    statusOf(`/${address.search}`, { host: 'example.test' }),
    statusOf(`/${address.search}`, { origin: 'http://example.test' }),
    statusOf(`/${token}/assets/../../../package.json`),
  ];
  expect(await Promise.all(refused)).toEqual([403, 403, 403, 403, 404]);
});

it('holds its socket to the same rules, and checks every call', async () => {
  const state = { name: 'app.state', argument: {} };
  expect(await ask('', state)).toBe('refused');
  expect(await ask(address.search, state, { origin: 'http://example.test' })).toBe('refused');
  expect(await ask(address.search, state)).toEqual({ value: { project: null, recents: [] } });
  expect(await ask(address.search, { name: 'constructor', argument: {} })).toEqual({ error: 'There is no such call.' });
  expect(
    (await ask(address.search, { name: 'project.open', argument: { path: here.path('a.plumbline') } })).error,
  ).toContain('not among the recent');
  expect((await ask(address.search, { name: 'project.create', argument: { name: '../outside' } })).error).toContain(
    'cannot start with a dot',
  );
});
