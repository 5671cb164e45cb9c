import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { get } from 'node:http';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { WebSocket } from 'ws';
import { ProjectFile } from '#main/app/store/project-file';
import { fromWire, toWire } from '#main/contract/wire';
import { outputUntil, scratchFolder, stop } from '#test/program';
import { serve } from './server';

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

const STATE = { name: 'app.state', argument: {} };
const call = (name, argument) => ask(address.search, { name, argument });

it('serves the window and its files to the holder of the token', async () => {
  const response = await fetch(address);
  expect(address.hostname).toBe('127.0.0.1');
  expect(response.headers.get('content-security-policy')).toContain("default-src 'none'");
  expect(await statusOf(/src="([^"]+)"/.exec(await response.text())[1])).toBe(200);
});

it('refuses a missing or wrong token, for the page and for each of its files', async () => {
  const token = address.searchParams.get('token');
  const [, script] = /src="([^"]+)"/.exec(await (await fetch(address)).text());
  const wrong = ['', '0'.repeat(token.length), token.slice(1), `${token}0`];
  const paths = ['/', '/index.html', script.replace(`/${token}`, ''), '/?invitation=0'];
  for (const path of [...paths, ...wrong.flatMap((each) => [`/?token=${each}`, script.replace(token, each)])])
    expect(await statusOf(path), path).toBe(403);
  for (const search of ['', ...wrong.map((each) => `?token=${each}`)]) expect(await ask(search, STATE)).toBe('refused');
});

it.each([
  { host: 'example.test' },
  { host: '127.0.0.1.example.test' },
  { host: 'localhost.example.test:80' },
  { host: 'example.test', origin: 'http://example.test' },
  { origin: 'http://example.test' },
  { origin: 'http://127.0.0.1:1' },
  { origin: 'null' },
])('refuses the page and the socket to the headers %j, even with the token', async (headers) => {
  expect(await statusOf(`/${address.search}`, headers)).toBe(403);
  expect(await ask(address.search, STATE, { headers })).toBe('refused');
});

it('accepts the other end of a tunnel', async () => {
  expect(await statusOf(`/${address.search}`, { host: 'localhost:9000', origin: 'http://localhost:9000' })).toBe(200);
});

it('serves no file but those of the window', async () => {
  const token = address.searchParams.get('token');
  for (const path of ['../../../package.json', '..%2f..%2f..%2fpackage.json', '..\\index.html', '../bundled.json'])
    expect(await statusOf(`/${token}/assets/${path}`), path).toBe(404);
});

it('checks every call, and outlives one that is not a message', async () => {
  const socket = new WebSocket(`ws://${address.host}/socket${address.search}`);
  socket.on('open', () => socket.send('{'));
  await new Promise((resolve) => socket.on('message', resolve).on('close', resolve));
  socket.close();
  expect(await call('constructor', {})).toEqual({ error: 'There is no such call.' });
  expect((await call('array.get', { hash: 7 })).error).toBeDefined();
  expect(await ask(address.search, STATE)).toEqual({
    value: { project: null, recents: [], projectsFolder: { path: here.path('home', 'projects') } },
  });
});

it('opens no project that the user did not choose, and writes none outside their folder', async () => {
  mkdirSync(here.path('private'));
  const unchosen = here.path('private', 'a.plumbline');
  ProjectFile.open(unchosen, { create: true }).close();
  for (const path of [unchosen, `${here.path('home', 'projects')}/../../private/a.plumbline`, 'private/a.plumbline'])
    expect((await call('project.open', { path })).error).toContain('not among the recent');

  await call('project.create', { name: 'Mine' });
  for (const name of ['../../private/b', '..\\..\\private\\b', here.path('private', 'b'), '..']) {
    for (const action of ['project.create', 'project.rename', 'project.duplicate'])
      expect((await call(action, { name })).error).toContain('cannot start with a dot');
    expect(await call('project.upload', { name, bytes: readFileSync(unchosen) })).toEqual({});
  }
  const projects = readdirSync(here.path(), { recursive: true }).filter((name) => name.endsWith('.plumbline'));
  expect(projects.filter((name) => !/^home.projects./.test(name)).map((name) => here.path(name))).toEqual([unchosen]);
});

it('gives a browser an address that holds no token and works once', async () => {
  vi.stubEnv('PLUMBLINE_HOME', here.path('home'));
  const host = await serve(0);
  try {
    const invitation = host.invite();
    expect(invitation).not.toContain(new URL(host.address).searchParams.get('token'));
    expect(await fetch(invitation)).toMatchObject({ status: 200, url: host.address });
    expect((await fetch(invitation)).status).toBe(403);
  } finally {
    host.close();
  }
});
