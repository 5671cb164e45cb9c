import { computed } from 'vue';
import { createVuetify } from 'vuetify';
import { VBtn } from 'vuetify/components/VBtn';
import { aliases, mdi } from 'vuetify/iconsets/mdi-svg';

const COLOURS = {
  light: {
    background: '#eef1f3',
    surface: '#ffffff',
    primary: '#14606e',
    warning: '#8f5400',
    error: '#b3261e',
    success: '#1d6f42',
  },
  dark: {
    background: '#101417',
    surface: '#1a2025',
    primary: '#6cc7d6',
    warning: '#f2b544',
    error: '#f2948c',
    success: '#74cf9b',
  },
};
const field = { variant: 'outlined', density: 'compact', hideDetails: 'auto', color: 'primary' };

declare module 'vue' {
  interface GlobalComponents {
    PrimaryButton: typeof VBtn;
    SmallButton: typeof VBtn;
  }
}

const saved = localStorage.getItem('theme');

export const vuetify = createVuetify({
  icons: { defaultSet: 'mdi', aliases, sets: { mdi } },
  theme: {
    defaultTheme: saved === 'light' || saved === 'dark' ? saved : 'system',
    themes: {
      // Vuetify's own 0.6 leaves labels under the contrast of 4.5 that WCAG asks for.
      light: { colors: COLOURS.light, variables: { 'medium-emphasis-opacity': 0.72 } },
      dark: { colors: COLOURS.dark },
    },
  },
  aliases: { PrimaryButton: VBtn, SmallButton: VBtn },
  defaults: {
    VTextField: field,
    VTextarea: field,
    VSelect: field,
    VCombobox: field,
    VAutocomplete: field,
    VCheckbox: { density: 'compact', hideDetails: true, color: 'primary' },
    VAlert: { variant: 'tonal', density: 'compact' },
    VBtn: { variant: 'text' },
    PrimaryButton: { variant: 'flat', color: 'primary' },
    SmallButton: { variant: 'tonal', size: 'small' },
    VTabs: { color: 'primary' },
    VBtnToggle: { color: 'primary', mandatory: true },
    VList: { density: 'compact' },
  },
});

export const isDark = computed(() => vuetify.theme.current.value.dark);

const inkFor = (dark: boolean) => ({
  ...COLOURS[dark ? 'dark' : 'light'],
  strong: dark ? '#eef2f4' : '#171d21',
  text: dark ? '#b9c3ca' : '#4a555c',
  frame: dark ? '#56636c' : '#aab4ba',
  grid: dark ? '#2c353c' : '#e2e7ea',
  font: '"Inter Variable", sans-serif',
});

export type Ink = ReturnType<typeof inkFor>;

/** The theme's colours and font, for canvases and charts, which CSS does not reach. */
export const ink = computed(() => inkFor(isDark.value));
export const PRINT_INK = inkFor(false);

export function switchTheme(): void {
  const name = isDark.value ? 'light' : 'dark';
  localStorage.setItem('theme', name);
  void vuetify.theme.change(name);
}
