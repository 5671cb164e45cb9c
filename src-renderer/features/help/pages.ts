// Markdown pages as Help needs them: titles, anchors, links and a search. Paths are from the package's root.
import { marked, type Token, type Tokens } from 'marked';

/** A heading, and all that stands between it and the next. */
export interface Section {
  readonly anchor: string;
  readonly title: string;
  readonly tokens: readonly Token[];
  readonly text: string;
}

export interface Page {
  readonly path: string;
  readonly title: string;
  readonly sections: readonly Section[];
}

export interface Place {
  readonly path: string;
  readonly anchor?: string;
}

export interface Hit extends Place {
  readonly page: string;
  readonly title: string;
  readonly excerpt: string;
}

const cellsOf = ({ header, rows }: Tokens.Table) => [...header, ...rows.flat()];

function textOf(token: Token): string {
  const inner = (tokens: readonly Token[]) => tokens.map(textOf).join('');
  if (token.type === 'table')
    return cellsOf(token as Tokens.Table)
      .map(({ tokens }) => inner(tokens))
      .join(' · ');
  if (token.type === 'list') return (token as Tokens.List).items.map(textOf).join(' ');
  if ('tokens' in token && token.tokens) return inner(token.tokens);
  return 'text' in token ? token.text : ' ';
}

/** As GitHub makes them, so that one link serves there and here. */
const anchorOf = (title: string) =>
  title
    .toLowerCase()
    .replace(/[^\p{L}\p{N} _-]/gu, '')
    .replaceAll(' ', '-');

export function readPage(path: string, markdown: string): Page {
  const groups: Token[][] = [];
  for (const token of marked.lexer(markdown)) {
    if (token.type === 'heading' || groups.length === 0) groups.push([]);
    groups.at(-1)!.push(token);
  }
  const uses = new Map<string, number>();
  const sections = groups.map((tokens) => {
    const hasHeading = tokens[0].type === 'heading';
    const title = hasHeading ? textOf(tokens[0]) : path;
    const anchor = anchorOf(title);
    const earlier = uses.get(anchor) ?? 0;
    uses.set(anchor, earlier + 1);
    const body = tokens.slice(Number(hasHeading)).map(textOf).join(' ');
    return { title, tokens, anchor: earlier ? `${anchor}-${earlier}` : anchor, text: body.replace(/\s+/g, ' ').trim() };
  });
  return { path, title: sections[0]?.title ?? path, sections };
}

/** Where a link on the page `from` leads. Nothing, if that is the web. */
export function placeOf(href: string, from: string): Place | undefined {
  const { protocol, pathname, hash } = new URL(href, `manual://pages/${from}`);
  if (protocol !== 'manual:') return undefined;
  return { path: decodeURIComponent(pathname.slice(1)), anchor: decodeURIComponent(hash.slice(1)) || undefined };
}

/** Where a page's links and pictures lead, the web aside. */
export function placesOn({ path, sections }: Page): Place[] {
  const places: (Place | undefined)[] = [];
  marked.walkTokens(
    sections.flatMap(({ tokens }) => tokens),
    (token) => {
      if (token.type === 'link' || token.type === 'image') places.push(placeOf(token.href, path));
    },
  );
  return places.filter((place) => place !== undefined);
}

/** The front page, then the pages in the order of its last link to each, which is its table, then any others. */
export function inReadingOrder(pages: readonly Page[], front: string): Page[] {
  const listed = [front, ...placesOn(pages.find(({ path }) => path === front)!).map(({ path }) => path)];
  const rank = ({ path }: Page) =>
    path === front ? 0 : listed.includes(path) ? listed.lastIndexOf(path) : listed.length;
  return pages.toSorted((a, b) => rank(a) - rank(b));
}

export const wordsOf = (query: string) => query.toLowerCase().split(/\s+/).filter(Boolean);

/** Finds any of the words, but only where a word begins: "test" finds "tests" and not "greatest". */
export function patternOf(words: readonly string[]): RegExp {
  const plain = words.map((word) => word.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  return new RegExp(`(?<!\\p{L})(${plain.join('|')})`, 'giu');
}

function excerptOf(text: string, word: string): string {
  const at = text.search(patternOf([word]));
  const start = at > 40 ? text.lastIndexOf(' ', at - 25) + 1 : 0;
  return `${start > 0 ? '…' : ''}${text.slice(start, start + 160)}`;
}

/** The sections that hold every word. One that has a word in its title comes before one that only mentions it. */
export function search(pages: readonly Page[], words: readonly string[]): Hit[] {
  if (words.length === 0) return [];
  const countIn = (text: string, word: string) => text.match(patternOf([word]))?.length ?? 0;
  return pages
    .flatMap((page) =>
      page.sections.map(({ anchor, title, text }) => {
        const weights = words.map(
          (word) => 10 * countIn(title, word) + 3 * countIn(page.title, word) + Math.min(countIn(text, word), 5),
        );
        const isPhrase = words.length > 1 && countIn(`${title} ${text}`, words.join(' ')) > 0;
        const score = weights.includes(0) ? 0 : weights.reduce((sum, weight) => sum + weight, isPhrase ? 10 : 0);
        const excerpt = excerptOf(text, isPhrase ? words.join(' ') : words[0]);
        return { score, hit: { path: page.path, anchor, page: page.title, title, excerpt } };
      }),
    )
    .filter(({ score }) => score > 0)
    .sort((a, b) => b.score - a.score)
    .map(({ hit }) => hit);
}
