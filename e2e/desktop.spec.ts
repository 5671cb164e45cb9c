// What is particular to the desktop application, in a real Electron.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { expect } from '@playwright/test';
import { findElectron } from '#main/hosts/browser/launch';
import { PACKAGE_ROOT, VERSION } from '#main/runtime/installation';
import { cube } from '#projects/cube';
import { outputUntil, stop } from '#test/program';
import { bring, choose, drop, fitted, openTab, press, runRow, savedBy, statusBar, test } from './fixtures';

const UTM_34S =
  'PROJCS["WGS_1984_UTM_Zone_34S",GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137,298.257223563]],' +
  'PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]],PROJECTION["Transverse_Mercator"],' +
  'PARAMETER["False_Easting",500000],PARAMETER["False_Northing",10000000],PARAMETER["Central_Meridian",21],' +
  'PARAMETER["Scale_Factor",0.9996],PARAMETER["Latitude_Of_Origin",0],UNIT["Meter",1]]';

const title = (page) => page.getByRole('heading', { level: 1 });
const alert = (page, text) => page.getByRole('alert').filter({ hasText: text }).last();

/** Chooses from the system's menu bar, as a click or, on macOS, a shortcut does. */
const fromMenuBar = ({ application }, ...labels) =>
  application.evaluate(({ Menu }, labels) => {
    const itemIn = ({ submenu }, label) => submenu.items.find((item) => item.label.startsWith(label));
    labels.reduce(itemIn, { submenu: Menu.getApplicationMenu() }).click();
  }, labels);

/** Returns a function that gives the paths shown in the file manager since. */
async function watchFileManager({ application }) {
  await application.evaluate(({ shell }) => {
    globalThis.shown = [];
    shell.showItemInFolder = (path) => globalThis.shown.push(path);
  });
  return () => application.evaluate(() => globalThis.shown);
}

function withProject(here, name = 'North', flags = '') {
  here.writeRecipe(cube());
  here.succeed(`invert gravity.csv --mesh mesh.msh --bounds 0,1 --project ${name}.plumbline${flags}`);
  return here.path(`${name}.plumbline`);
}

test.describe('on the desktop', { tag: '@desktop' }, () => {
  test('a chosen or dropped file is read where it lies, with the files beside it', async ({ here, launch }) => {
    const rows = Array.from({ length: 6000 }, (_, i) => [500_000 + 20 * (i % 80), 7_000_000 + 20 * Math.floor(i / 80)]);
    here.write('Ridge.csv', ['x,y,z,gz', ...rows.map(([x, y]) => `${x},${y},100,${Math.sin(x / 300)}`)].join('\n'));
    here.write('Ridge.prj', UTM_34S);
    const window = await launch();
    const { page } = window;
    await page.evaluate(() => {
      File.prototype.arrayBuffer = function () {
        if (this.size > 2 ** 17) throw new Error('The window read the whole file.');
        return Blob.prototype.arrayBuffer.call(this);
      };
    });
    await window.chooseFiles(() => fromMenuBar(window, 'File', 'Import a file'), [here.path('Ridge.csv')]);
    await expect(page.getByRole('dialog')).toContainText(/UTM.zone.34S/i);
    await expect(page.getByRole('dialog')).toContainText('6,000');
    await press(page, 'Cancel');
    await expect(page.getByRole('dialog')).toBeHidden();

    await drop(page, here.path('Ridge.csv'));
    await expect(page.getByRole('dialog')).toContainText(/UTM.zone.34S/i);
    await press(page, 'Import');
    await expect(page).toHaveTitle('Ridge – Plumbline');
  });

  test('a saved file is announced once it is written, and one that cannot be gives the cause', async ({
    here,
    launch,
  }) => {
    const project = withProject(here);
    const window = await launch(project);
    const { page } = window;
    const shown = await watchFileManager(window);
    const exported = page.getByText(/^Exported/);
    await press(page, 'Export…');
    await window.willSave(undefined);
    await press(page, 'Export');
    await expect(page.getByRole('button', { name: 'Export', exact: true })).toBeEnabled();
    await expect(exported).toBeHidden();

    mkdirSync(here.path('locked'), { mode: 0o555 });
    await window.willSave(`${here.path('locked')}/`);
    await press(page, 'Export');
    await expect(alert(page, here.path('locked'))).toContainText('read-only');
    await expect(exported).toBeHidden();

    const { name, bytes } = await savedBy(page, () => press(page, 'Export'));
    expect([name.startsWith('North Run 1'), bytes.length > 1000]).toEqual([true, true]);
    await press(page, 'Show in folder');
    await expect.poll(shown).toEqual([expect.stringContaining(name)]);
    await page.getByLabel(/^Data/).check();
    here.write('kept.csv', 'Notes');
    await window.willSave(here.path('kept.csv'));
    await press(page, 'Export');
    await expect(exported).toBeHidden();
    await window.willSave(here.path('gravity.csv'), true);
    await press(page, 'Export');
    await expect(alert(page, 'gravity.csv was imported')).toBeVisible();
    expect(here.text('kept.csv')).toBe('Notes');
    await window.willSave(here.path('kept.csv'), true);
    await press(page, 'Export');
    await expect.poll(() => here.text('kept.csv')).toContain('predicted');
    await press(page, 'Close');

    await openTab(page, 'Report');
    here.write('kept.pdf', 'A client’s copy');
    await window.willSave(here.path('kept'));
    await press(page, 'Save as PDF');
    await expect(alert(page, 'kept.pdf already exists')).toBeVisible();
    expect(here.text('kept.pdf')).toBe('A client’s copy');
    const pdf = await savedBy(page, () => press(page, 'Save as PDF'));
    expect(pdf.bytes.toString('latin1')).toMatch(/^%PDF[^]*\/Outlines/);
  });

  test('a project that is replaced goes to the bin, even the open one', async ({ here, launch }) => {
    const project = withProject(here);
    const window = await launch(project);
    const { page } = window;
    await fitted(page);
    await window.willSave(project, true);
    await choose(page, 'Menu', 'Duplicate project');
    await expect(alert(page, 'cannot replace itself')).toBeVisible();
    await fromMenuBar(window, 'File', 'New project');
    await expect.poll(() => existsSync(here.path('share/Trash/files/North.plumbline'))).toBe(true);
    await expect(title(page)).toHaveText('North');
    const runsIn = (path) => JSON.parse(here.succeed(['runs', path, '--json']).stdout).length;
    expect([project, 'share/Trash/files/North.plumbline'].map(runsIn)).toEqual([0, 1]);
  });

  test('with a projects folder that cannot be read, it starts, asks for another and keeps it', async ({
    here,
    launch,
  }) => {
    here.writeRecipe(cube());
    mkdirSync(here.path('home/projects'), { recursive: true });
    chmodSync(here.path('home/projects'), 0);
    mkdirSync(here.path('Surveys'));
    // It is relative to the folder that the application starts in.
    here.options.env.PLUMBLINE_HOME = 'home';
    const first = await launch();
    await expect(first.page.getByRole('dialog')).toContainText(here.path('home/projects'));
    await first.willOpen([here.path('Surveys')]);
    await press(first.page, 'Choose a folder…');
    await expect(first.page.getByRole('dialog')).toBeHidden();
    await first.close();

    const { page } = await launch();
    await bring(page, here.path('gravity.csv'));
    expect(readdirSync(here.path('Surveys'))).toContain('gravity.plumbline');
    chmodSync(here.path('home/projects'), 0o700);
  });

  test('projects go to the system’s folder for documents', async ({ here, launch }) => {
    here.writeRecipe(cube());
    for (const folder of ['Dokumente', 'config']) mkdirSync(here.path(folder));
    here.write('config/user-dirs.dirs', `XDG_DOCUMENTS_DIR="${here.path('Dokumente')}"\n`);
    Object.assign(here.options.env, { PLUMBLINE_HOME: '', XDG_CONFIG_HOME: here.path('config') });
    await bring((await launch()).page, here.path('gravity.csv'));
    expect(readdirSync(here.path('Dokumente/Plumbline'))).toContain('gravity.plumbline');
  });

  test('projects open from a double click and from Open recent, but not behind a dialog', async ({ here, launch }) => {
    const [north, south] = ['North', 'South&East'].map((name) => withProject(here, name));
    const window = await launch(north);
    const { page } = window;
    await expect(page).toHaveTitle('North – Plumbline');
    const [code] = await once(spawn(findElectron(), [PACKAGE_ROOT, pathToFileURL(south).href], here.options), 'exit');
    await expect(title(page)).toHaveText('South&East');
    expect([code, window.application.windows().length]).toEqual([0, 1]);

    await choose(page, 'Menu', 'Rename project');
    await fromMenuBar(window, 'Run', 'Invert');
    await fromMenuBar(window, 'File', 'Close project');
    await press(page, 'Cancel');
    await expect(title(page)).toHaveText('South&East');
    expect(JSON.parse(here.succeed(['runs', south, '--json']).stdout)).toHaveLength(1);

    await fromMenuBar(window, 'File', 'Open recent', 'North');
    await expect(title(page)).toHaveText('North');
    await drop(page, here.path('gravity.csv'));
    await expect(page.getByRole('dialog')).toBeVisible();
    await once(spawn(findElectron(), [PACKAGE_ROOT, south], here.options), 'exit');
    await expect(page.getByRole('dialog')).toBeHidden();
    await drop(page, north);
    await expect(title(page)).toHaveText('North');
    await drop(page, south);
    await expect(statusBar(page)).toContainText(south);
    await window.application.evaluate(({ app }, path) => app.emit('open-file', { preventDefault() {} }, path), north);
    await expect(title(page)).toHaveText('North');
  });

  test('the window returns to its size and place, on a display that exists', async ({ here, launch }) => {
    here.keepsWindowSize = true;
    const boundsOf = ({ application }) =>
      application.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].getBounds());
    const place = { x: 120, y: 70, width: 1100, height: 700 };
    const first = await launch();
    await first.application.evaluate(({ BrowserWindow }, to) => BrowserWindow.getAllWindows()[0].setBounds(to), place);
    await expect.poll(() => boundsOf(first)).toEqual(place);
    await first.close();
    const second = await launch();
    expect(await boundsOf(second)).toEqual(place);
    await second.close();

    here.write('home/window.json', JSON.stringify({ ...place, x: -30_000, isMaximized: false }));
    expect(await boundsOf(await launch())).toEqual({ ...place, x: 0 });
  });

  test('a run shows on the task bar, keeps the computer awake, and notifies if it was long', async ({
    here,
    launch,
  }) => {
    const { page, application } = await launch(withProject(here, 'North', ' --solver svd'));
    await application.evaluate(({ BrowserWindow, Notification, powerSaveBlocker }) => {
      const told = (globalThis.told = { bars: [], notices: [] });
      const [window] = BrowserWindow.getAllWindows();
      const start = powerSaveBlocker.start.bind(powerSaveBlocker);
      window.isFocused = () => false;
      window.setProgressBar = (fraction) => told.bars.push(fraction);
      powerSaveBlocker.start = (kind) => (told.blocker = start(kind));
      Notification.prototype.show = function () {
        told.notices.push(`${this.title}: ${this.body}`);
      };
    });
    const told = () =>
      application.evaluate(({ powerSaveBlocker }) => ({
        ...globalThis.told,
        isAwake: powerSaveBlocker.isStarted(globalThis.told.blocker ?? -1),
      }));
    await press(page, 'Repeat exactly');
    await openTab(page, 'Runs');
    await expect(runRow(page, 'Run 2')).toContainText('Fitted');
    const { bars, blocker, ...after } = await told();
    expect(after).toEqual({ notices: [], isAwake: false });
    expect([blocker >= 0, bars.some((bar) => bar > 0 && bar <= 1), bars.at(-1)]).toEqual([true, true, -1]);

    // The clock jumps a minute at the run's first progress.
    await application.evaluate(({ BrowserWindow }) => {
      const { now } = Date;
      BrowserWindow.getAllWindows()[0].setProgressBar = (bar) => bar <= 1 && (Date.now = () => now() + 60_000);
    });
    await press(page, 'Repeat exactly');
    await expect
      .poll(async () => (await told()).notices)
      .toEqual([expect.stringMatching(/^North: Run 3.* has finished\.$/)]);
  });

  test('Help has the version and the log', async ({ here, launch }) => {
    const window = await launch();
    const shown = await watchFileManager(window);
    await fromMenuBar(window, 'Help', 'About');
    await expect(window.page.getByRole('dialog')).toContainText(`Plumbline ${VERSION}, in Electron`);
    await fromMenuBar(window, 'Help', 'Show the log');
    await expect.poll(shown).toEqual([here.path('home/logs/plumbline.log')]);
    expect(here.text('home/logs/plumbline.log')).toContain(`Plumbline ${VERSION} started`);
  });

  test('the page is sandboxed, reaches neither disk nor network, and is the only one answered', async ({
    here,
    launch,
  }) => {
    const server = here.start('serve');
    const address = (await outputUntil(server.stdout, /\n/)).trim();
    const { page, application } = await launch();
    const found = await application.evaluate(
      async ({ app, BrowserWindow, net }, [address, preload]) => {
        const statusOf = (url) =>
          net.fetch(url).then(
            ({ status }) => status,
            () => 'refused',
          );
        const other = new BrowserWindow({ show: false, webPreferences: { preload } });
        await other.loadURL('data:text/html,');
        const answer = await other.webContents.executeJavaScript('plumbline.call(new Uint8Array(1)).catch(String)');
        other.destroy();
        const pages = ['window/index.html', 'window/..%2F..%2Fpackage.json', 'other/index.html'];
        return {
          answer,
          statuses: await Promise.all([...pages.map((path) => `plumbline://${path}`), address].map(statusOf)),
          isUnsandboxed: app.commandLine.hasSwitch('no-sandbox'),
          pid: BrowserWindow.getAllWindows()[0].webContents.getOSProcessId(),
        };
      },
      [address, `${PACKAGE_ROOT}/out/preload/index.cjs`],
    );
    await stop(server);
    expect(found).toMatchObject({
      answer: expect.stringContaining('Refused'),
      statuses: [200, 404, 404, 'refused'],
      isUnsandboxed: false,
    });
    if (process.platform === 'linux') expect(readFileSync(`/proc/${found.pid}/status`, 'utf8')).toMatch(/Seccomp:\s+2/);
    expect(
      await page.evaluate(async () => [
        typeof process,
        window.open('about:blank'),
        (await navigator.permissions.query({ name: 'geolocation' })).state,
        await window.plumbline.locate([new File([], '/etc/hostname')]),
      ]),
    ).toEqual(['undefined', null, 'denied', undefined]);
  });

  test('without WebGL, the 3-D panel says why, and the report draws the bodies', async ({ here, launch }) => {
    const { page } = await launch('--disable-3d-apis', withProject(here));
    await fitted(page);
    await expect(page.getByText('The 3-D view needs WebGL 2')).toBeVisible();
    await openTab(page, 'Runs');
    await expect(runRow(page, 'Run 1')).toContainText('Fitted');
    await openTab(page, 'Report');
    await expect(page.frameLocator('iframe').getByRole('heading', { name: 'The model in 3-D' })).toBeAttached();
  });

  test('the application’s own program runs commands with no display, within its limit on arrays', async ({ here }) => {
    here.writeRecipe(cube());
    const options = { ...here.options, env: { ...here.options.env, DISPLAY: '' }, encoding: 'utf8' };
    const run = (command) => spawnSync(findElectron(), [PACKAGE_ROOT, ...command.split(' ')], options);
    expect(run('--version')).toMatchObject({ status: 0, stdout: `${VERSION}\n` });
    expect(run('invert gravity.csv --mesh mesh.msh --project p.plumbline')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Converged'),
    });
    expect(run('report p.plumbline --out r.pdf').status).toBe(0);
    expect(here.text('r.pdf')).toMatch(/^%PDF/);
    expect(run('invrt')).toMatchObject({ status: 2, stderr: expect.stringContaining('neither a command') });
    here.write('fine.msh', '200 200 40\n0 0 0\n200*5\n200*5\n40*10\n');
    expect(run('invert gravity.csv --mesh fine.msh --solver mm-gks --subspace 300 --out o')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('the desktop application can hold 6 GiB'),
    });

    const server = spawn(findElectron(), [PACKAGE_ROOT, 'serve'], options);
    const address = (await outputUntil(server.stdout, /\n/)).trim();
    expect((await fetch(address)).status).toBe(200);
    await stop(server);
    expect(server.exitCode).toBe(143);
  });
});
