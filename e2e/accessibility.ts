import AxeBuilder from '@axe-core/playwright';
import { expect } from '@playwright/test';

const WCAG = ['wcag2a', 'wcag2aa', 'wcag21a', 'wcag21aa'];

async function faultsFound(page, narrow) {
  // Colours are not final until fades end. A spinner never ends.
  await page.waitForFunction(() =>
    document
      .getAnimations()
      .every(({ effect, playState }) => playState !== 'running' || effect.getTiming().iterations > 1),
  );
  // The report's preview is a frame that runs no scripts.
  const axe = new AxeBuilder({ page }).setLegacyMode().options({ iframes: false, resultTypes: ['violations'] });
  const { violations } = await narrow(axe).analyze();
  return violations.flatMap(({ id, nodes }) =>
    nodes.map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
  );
}

/** Checks what is on screen, or a part of it, against WCAG 2.1 AA. */
export async function expectAccessible(page, name, part = 'html') {
  expect.soft(await faultsFound(page, (axe) => axe.include(part).withTags(WCAG)), name).toEqual([]);
}

/** Changing the theme redraws every view, so this is slow. */
export async function expectLegibleInTheDark(page, name) {
  await page.emulateMedia({ colorScheme: 'dark' });
  await expect(page.locator('.v-application')).toHaveClass(/v-theme--dark/);
  expect.soft(await faultsFound(page, (axe) => axe.withRules('color-contrast')), `${name}, in the dark`).toEqual([]);
  await page.emulateMedia({ colorScheme: 'light' });
  await expect(page.locator('.v-application')).toHaveClass(/v-theme--light/);
}
