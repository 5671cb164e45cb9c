// Markdown becomes elements token by token, and never as HTML.
import type { MarkedToken, Token, Tokens } from 'marked';
import { h, type VNodeChild } from 'vue';
import { ATTACHMENTS, pages, PICTURES } from './manual';
import { type Page, patternOf, type Place, placeOf } from './pages';

const withEntities = (text: string) =>
  text.replace(/&#?\w+;/g, (entity) => new DOMParser().parseFromString(entity, 'text/html').body.textContent!);

/** The text, with the words marked wherever they stand in it. */
export function highlighted(text: string, words: readonly string[]): VNodeChild[] {
  if (words.length === 0) return [text];
  return text.split(patternOf(words)).map((part, i) => (i % 2 ? h('mark', part) : part));
}

export function pageNodes(page: Page, words: readonly string[], follow: (place: Place) => void): VNodeChild[] {
  const nodes = (tokens: readonly Token[]) => (tokens as MarkedToken[]).map(node);

  function link({ href, text, tokens }: Tokens.Link): VNodeChild {
    const place = placeOf(href, page.path);
    // The window has no network, so an address on the web is spelled out.
    if (!place) return text === href ? href : [...nodes(tokens), ` (${href})`];
    if (!ATTACHMENTS.has(place.path) && !pages.value.some(({ path }) => path === place.path)) return nodes(tokens);
    const onClick = (event: Event) => {
      event.preventDefault();
      follow(place);
    };
    return h('a', { href: '#', onClick }, nodes(tokens));
  }

  function table({ header, rows }: Tokens.Table): VNodeChild {
    const row = (cells: Tokens.TableCell[]) =>
      h(
        'tr',
        cells.map(({ header, text, align, tokens }) =>
          h(header && text ? 'th' : 'td', { style: { textAlign: align } }, nodes(tokens)),
        ),
      );
    return h('table', [h('thead', row(header)), h('tbody', rows.map(row))]);
  }

  function node(token: MarkedToken): VNodeChild {
    switch (token.type) {
      case 'heading':
        // The dialog's own title is the one above them all.
        return h(`h${Math.min(token.depth + 1, 6)}`, nodes(token.tokens));
      case 'paragraph':
        return h('p', nodes(token.tokens));
      case 'blockquote':
      case 'strong':
      case 'em':
      case 'del':
        return h(token.type, nodes(token.tokens));
      case 'list':
        return h(token.ordered ? 'ol' : 'ul', { start: token.start || undefined }, nodes(token.items));
      case 'list_item':
        return h('li', nodes(token.tokens));
      case 'code':
        return h('pre', highlighted(token.text, words));
      case 'codespan':
        return h('code', highlighted(token.text, words));
      case 'table':
        return table(token);
      case 'link':
        return link(token);
      case 'image':
        return h('img', { src: PICTURES.get(placeOf(token.href, page.path)?.path ?? ''), alt: token.text });
      case 'text':
        return token.tokens ? nodes(token.tokens) : highlighted(withEntities(token.text), words);
      case 'escape':
        return token.text;
      case 'html':
        return /^<br\b/.test(token.text) ? h('br') : token.text.startsWith('<!--') ? null : token.text;
      case 'br':
      case 'hr':
        return h(token.type);
      default:
        return null;
    }
  }

  return page.sections.map(({ anchor, tokens }) => h('section', { 'data-anchor': anchor }, nodes(tokens)));
}
