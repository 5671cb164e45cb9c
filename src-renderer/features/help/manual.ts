// The manual is bundled when the window is built, so a new page in docs/ needs no listing.
import { computed } from 'vue';
import { inReadingOrder, readPage } from './pages';

const byPath = (files: Record<string, string>) =>
  new Map(Object.entries(files).map(([path, content]) => [path.replace('../../../', ''), content]));

const markdown = byPath(
  import.meta.glob<string>(['../../../{README,CONTRIBUTING}.md', '../../../docs/*.md'], {
    query: '?raw',
    import: 'default',
    eager: true,
  }),
);

/** Read when Help first opens. */
export const pages = computed(() =>
  inReadingOrder(
    [...markdown].map(([path, text]) => readPage(path, text)),
    'README.md',
  ),
);

/** The address of each picture. */
export const PICTURES = byPath(
  import.meta.glob<string>('../../../docs/**/*.{png,svg}', { query: '?url', import: 'default', eager: true }),
);

/** The text of each file that a link saves. */
export const ATTACHMENTS = byPath(
  import.meta.glob<string>('../../../docs/**/*.{csv,json}', { query: '?raw', import: 'default', eager: true }),
);
