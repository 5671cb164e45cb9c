// Page numbers for the contents. CSS cannot ask where a heading falls, so the report is printed once to find out.
import { bytesOf } from '#main/formats/export/bytes';

/** The page, from 1, of each section that the contents links to. Chromium writes these objects uncompressed. */
export function sectionPages(pdf: Uint8Array): Map<string, number> {
  const text = bytesOf(pdf).toString('latin1');
  const branches = new Map(
    Array.from(text.matchAll(/^(\d+) 0 obj\s*<<\/Type \/Pages\s[^>[]*\/Kids \[([^\]]*)\]/gm), ([, id, kids]) => [
      id,
      kids.match(/\d+(?= 0 R)/g) ?? [],
    ]),
  );
  const leavesOf = (id: string): string[] => branches.get(id)?.flatMap(leavesOf) ?? [id];
  const [pages = []] = [...branches.keys()].map(leavesOf).sort((a, b) => b.length - a.length);
  const places = [...text.matchAll(/^(?:<<)?\/(section-\d+) \[(\d+) 0 R/gm)].filter(([, , id]) => pages.includes(id));
  return new Map(places.map(([, section, id]) => [section, pages.indexOf(id) + 1]));
}

/** The numbers go on the cover, where they move nothing. */
export async function printWithContents(
  html: Uint8Array,
  print: (html: Uint8Array) => Promise<Uint8Array>,
): Promise<Uint8Array> {
  const draft = await print(html);
  const rules = Array.from(
    sectionPages(draft),
    ([section, page]) => `nav a[href="#${section}"]::after { content: "${page}"; }`,
  );
  if (rules.length === 0) return draft;
  return print(
    Buffer.from(
      bytesOf(html)
        .toString()
        .replace('</style>', `\n${rules.join('\n')}</style>`),
    ),
  );
}
