// The syntax of well-known text, which its versions 1 and 2 and Esri's dialect share.

export interface WktNode {
  /** In capitals. */
  readonly keyword: string;
  /** Quoted texts and bare words, in order. */
  readonly words: string[];
  readonly numbers: number[];
  readonly children: WktNode[];
}

const TOKEN = /\s*(?:"((?:[^"]|"")*)"|(\w+)\s*[[(]|([\])])|([^\s,"[\]()]+)|,)/y;
const MAX_LENGTH = 50_000;
const MAX_DEPTH = 20;

/** The outermost nodes, of which Esri writes two for a system with heights. None, if the text is not well-known text. */
export function parseWkt(text: string): WktNode[] {
  const node = (keyword: string): WktNode => ({ keyword: keyword.toUpperCase(), words: [], numbers: [], children: [] });
  const open = [node('')];
  const tokens = new RegExp(TOKEN);
  const source = text.length < MAX_LENGTH ? text.trim() : '';
  for (let match = tokens.exec(source); match; match = tokens.exec(source)) {
    const [, quoted, keyword, closing, bare] = match;
    const parent = open.at(-1)!;
    if (keyword) open.push(parent.children[parent.children.push(node(keyword)) - 1]);
    else if (closing) open.pop();
    else if (quoted !== undefined) parent.words.push(quoted.replaceAll('""', '"'));
    else if (bare && Number.isFinite(Number(bare))) parent.numbers.push(Number(bare));
    else if (bare) parent.words.push(bare);
    if (open.length === 0 || open.length > MAX_DEPTH) return [];
  }
  return open.length === 1 ? open[0].children : [];
}

export const childOf = (node: WktNode | undefined, keyword: RegExp) =>
  node?.children.find((child) => keyword.test(child.keyword));

/** The first, at any depth. */
export function findNode(nodes: readonly WktNode[], keyword: RegExp): WktNode | undefined {
  for (const node of nodes) {
    const found = keyword.test(node.keyword) ? node : findNode(node.children, keyword);
    if (found) return found;
  }
  return undefined;
}
