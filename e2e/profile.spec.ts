import { expect } from '@playwright/test';
import { expectAccessible, expectLegibleInTheDark } from './accessibility';
import { bring, openTab, press, savedBy, test } from './fixtures';

/** In mGal, over an endless block of −0.4 g/cm³ from 1,500 to 2,500 m along, and from 100 to 400 m deep. */
function blockGravity(distance) {
  const term = (x, z) => z * Math.atan(x / z) + 0.5 * x * Math.log(x * x + z * z);
  const side = (edge) => term(edge - distance, 400) - term(edge - distance, 100);
  return 2 * 6.6743e-3 * -0.4 * (side(2500) - side(1500));
}

test('a body is drawn, dragged, mended, fitted and exported', async ({ here, launch }) => {
  const rows = Array.from({ length: 41 }, (_, i) => [500_000 + 100 * i, 7_000_000, 0, blockGravity(100 * i), 0.01]);
  here.write('line.csv', ['x,y,z,gz,sd', ...rows].join('\n'));
  const { page } = await launch();
  const inspector = page.getByRole('complementary', { name: 'Inspector' });
  const section = page.getByRole('application', { name: /^Profile/ });
  const misfit = inspector.getByRole('group', { name: 'Misfit' });
  const field = (label) => inspector.getByLabel(label, { exact: true });
  const saved = (edit) => expect(page.getByRole('button', { name: `Undo: ${edit}`, exact: true })).toBeEnabled();

  await bring(page, here.path('line.csv'));
  await openTab(page, 'Profile');
  await expectAccessible(page, 'the empty step');
  await press(page, 'Along the survey');
  await expect(misfit).toContainText('RMS');

  const box = await section.boundingBox();
  const at = (across, down) => [box.x + across * box.width, box.y + down * box.height];
  await press(page, 'Draw a body');
  await page.mouse.click(...at(0.4, 0.55));
  await page.mouse.click(...at(0.66, 0.55));
  await page.mouse.click(...at(0.62, 0.75));
  await page.mouse.dblclick(...at(0.44, 0.75));
  await saved('Draw Body 1');
  await field('Density contrast').fill('-0.4');
  await page.keyboard.press('Enter');
  await saved('Change Body 1');

  // The curves follow the pointer before the drop, and the whole drag is one edit.
  const before = await misfit.textContent();
  await page.mouse.move(...at(0.62, 0.75));
  await page.mouse.down();
  await page.mouse.move(...at(0.25, 0.6), { steps: 3 });
  await expect(misfit).not.toHaveText(before);
  await page.mouse.up();
  await saved('Move vertex 3 of Body 1');
  await expect(page.getByRole('alert').filter({ hasText: 'Body 1 crosses itself at distance' })).toBeVisible();
  await expect(inspector.getByRole('button', { name: 'Fit', exact: true })).toBeDisabled();
  await expectAccessible(page, 'a polygon that crosses itself');
  await page.keyboard.press('ControlOrMeta+z');
  await expect(misfit).toHaveText(before);

  await section.press('.');
  await section.press('Shift+ArrowLeft');
  await saved('Move vertex 4 of Body 1');

  await field('Free vertices').check();
  await press(page, 'Fit');
  await expect(inspector.getByRole('table', { name: 'Fitted values of Body 1' })).toContainText('±');
  await expect(misfit).toHaveText(/RMS 0\.00\d+ mGal|RMS [\d.]+e-\d mGal/);
  await expectAccessible(page, 'the fit');
  await expectLegibleInTheDark(page, 'the fit');

  await openTab(page, 'Share');
  const { name, bytes } = await savedBy(page, () => press(page, 'SVG drawing'));
  expect([name, String(Buffer.from(bytes))]).toEqual([
    expect.stringMatching(/\.svg$/),
    expect.stringContaining('Body 1'),
  ]);
});
