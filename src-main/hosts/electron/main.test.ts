import { pathToFileURL } from 'node:url';
import { afterAll, beforeAll, describe, expect, it, vi } from 'vitest';
import { reactive } from 'vue';
import { ProjectFile } from '#main/app/store/project-file';
import { MENU } from '#main/contract/menu';
import { toWire } from '#main/contract/wire';
import { cube } from '#projects/cube';
import { electronStandIn } from '#test/electron-stand-in';
import { scratchFolder } from '#test/program';
import { CHANNELS } from './channels';
import { openingOf } from './opening';

const here = scratchFolder();
const [north, south] = ['North', 'South'].map((name) => here.path(`${name}.plumbline`));
afterAll(here.remove);

async function launch(words, options?) {
  const standIn = electronStandIn(options);
  vi.resetModules();
  vi.doMock('electron', () => standIn.electron);
  vi.stubEnv('PLUMBLINE_HOME', here.path('home'));
  vi.spyOn(process, 'argv', 'get').mockReturnValue(['plumbline', ...words]);
  await import('./main');
  return standIn;
}

it('finds the project among the words that a system or Chromium gives', () => {
  const spaced = here.path('a b.plumbline');
  expect(openingOf(['plumbline', '--inspect=0', pathToFileURL(spaced).href], true)).toEqual({ project: spaced });
  expect(openingOf(['electron', '--inspect=0', '.', north], false)).toEqual({ project: north });
  expect(openingOf(['electron', '.', '--example=cube'], false)).toEqual({ example: 'cube' });
});

it('hands its project to the instance that is running, and opens no window', async () => {
  const { electron, windows, becomeReady } = await launch([north], { isFirst: false });
  await becomeReady();
  expect(electron.app.requestSingleInstanceLock).toHaveBeenCalledWith({ project: north });
  expect([electron.app.quit.mock.calls.length, windows.length]).toEqual([1, 0]);
});

describe('the first instance', () => {
  let electron, windows, invokeFrom, transport;
  const events = [];
  const call = async (name, argument = {}) => {
    const { value, error } = await transport.call(name, argument);
    expect(error).toBeUndefined();
    return value;
  };
  const openProject = async () => (await call('app.state')).project;

  beforeAll(async () => {
    for (const path of [north, south]) ProjectFile.open(path, { create: true }).close();
    const standIn = await launch([]);
    ({ electron, windows, invokeFrom } = standIn);
    electron.app.emit('open-file', { preventDefault() {} }, north);
    standIn.becomeReady();
    await import('./preload');
    ({ transport } = await import('#window/state/transport'));
    transport.listen((event) => events.push(event));
  });
  afterAll(() => electron.app.emit('will-quit'));

  it('opens what macOS named before it was ready, and then what a second instance names', async () => {
    expect((await openProject()).name).toBe('North');
    electron.app.emit('second-instance', {}, [], '', { project: south });
    await expect.poll(async () => (await openProject()).name).toBe('South');
    electron.app.emit('second-instance', {}, [], '', { project: here.path('Missing.plumbline') });
    await expect.poll(() => electron.dialog.showMessageBox.mock.lastCall?.[1].message).toContain('Missing.plumbline');
    expect([(await openProject()).name, windows.length]).toEqual(['South', 1]);
  });

  it('imports, inverts and prints for a page whose arguments are reactive', async () => {
    here.writeRecipe(cube());
    await call('import.stage', { name: 'gravity.csv', bytes: Buffer.from(here.text('gravity.csv')) });
    await call('import.accept', reactive({ choices: {} }));
    await call('draft.update', reactive({ settings: { bounds: [0, 1], threads: 1 } }));
    await call('run.start');
    await expect.poll(async () => (await openProject()).runs[0].status, { timeout: 120_000 }).toBe('done');
    expect(events.some(({ type }) => type === 'progress')).toBe(true);

    const { bytes } = await call('report.make', { format: 'pdf' });
    expect(Buffer.from(bytes).toString()).toContain('South');
    const printout = windows[1].webContents.mainFrame;
    expect(electron.protocol.serve(printout).status).toBe(404);
    expect(windows[1].options.webPreferences.preload).toBeUndefined();
  });

  it('answers no frame but its own page, which can name no path', async () => {
    const request = toWire({ id: 1, name: 'app.state', argument: {} });
    for (const frame of [null, { url: windows[0].webContents.mainFrame.url }]) {
      await expect(invokeFrom(frame, CHANNELS.call, request)).rejects.toThrow('Refused');
      await expect(invokeFrom(frame, CHANNELS.openInPlace, north)).rejects.toThrow('Refused');
    }
    expect((await transport.openInPlace({ name: north })).error).toContain('not a file on disk');
  });

  it('serves its own pages only, and lets them neither leave nor ask for more than the clipboard', () => {
    const statusOf = (path) => electron.protocol.serve({ url: `plumbline://${path}` }).status;
    expect(['window/index.html', 'window/../../package.json', 'other/index.html'].map(statusOf)).toEqual([
      200, 404, 404,
    ]);
    for (const { webContents } of windows) {
      const preventDefault = vi.fn();
      webContents.emit('will-navigate', { preventDefault });
      expect(preventDefault).toHaveBeenCalled();
      expect(webContents.setWindowOpenHandler.mock.lastCall[0]()).toEqual({ action: 'deny' });
    }
    const [allows] = electron.session.defaultSession.setPermissionCheckHandler.mock.lastCall;
    const asked = ['clipboard-sanitized-write', 'clipboard-read', 'media', 'openExternal'];
    expect(asked.filter((permission) => allows(null, permission))).toEqual(['clipboard-sanitized-write']);
  });

  it('has every action in its menu bar', () => {
    const items = electron.Menu.setApplicationMenu.mock.lastCall[0].flatMap(({ submenu = [] }) => submenu);
    for (const item of items) if (item.enabled) item.click();
    const heard = events.filter(({ type }) => type === 'menu').map(({ action }) => action);
    expect(heard.sort()).toEqual(MENU.map(({ action }) => action).sort());
  });
});
