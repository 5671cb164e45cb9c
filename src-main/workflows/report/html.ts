import { bytesOf } from '#main/formats/export/bytes';
import { escaped, oneLine } from '#main/formats/text/markup';
import {
  headOf,
  INK,
  MARGIN_MM,
  MAX_UNSPLIT_ROWS,
  TEXT_WIDTH,
  type NumberedBlock,
  type Picture,
  type Report,
} from './blocks';
import { columnWidthsOf } from './typesetting';

/** One file of the typeface, and the characters that it has, as CSS lists them. */
export interface FontSubset {
  readonly range: string;
  readonly bytes: Uint8Array;
}

const POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; font-src data:";

const STYLE = `
html { background: #e4e8eb; color-scheme: light; print-color-adjust: exact; }
body { max-width: ${TEXT_WIDTH}px; margin: 20px auto; padding: 56px 64px; background: #fff; color: ${INK.text};
  font: 13px/1.55 Inter, sans-serif; text-rendering: geometricPrecision; overflow-wrap: break-word; box-shadow: 0 1px 6px #0003; }
h1 { margin: 0; font-size: 34px; line-height: 1.15; font-weight: 650; letter-spacing: -0.02em; }
h2 { margin: 30px 0 12px; padding-bottom: 5px; border-bottom: 1px solid ${INK.rule}; color: ${INK.accent}; font-size: 19px; font-weight: 620; }
h2 span { display: inline-block; min-width: 34px; }
h3 { margin: 18px 0 6px; font-size: 14px; font-weight: 620; }
h2, h3, p:has(+ table), h2 + p:has(+ ul) { break-after: avoid; }
h3 + ul, p:has(+ table) { break-inside: avoid; }
p, li { margin: 0 0 9px; orphans: 3; widows: 3; }
p, li, td { white-space: pre-line; }
ul { margin: 0 0 9px; padding-left: 18px; }
li { margin-bottom: 5px; }
header { border-top: 6px solid ${INK.accent}; padding-top: 22px; }
header > img { display: block; }
header h1 { margin-top: 48px; }
header figure { margin: 28px 0; }
.subtitle { margin: 6px 0 20px; color: ${INK.accent}; font-size: 18px; }
nav ol { margin: 0; padding-left: 24px; columns: 2; column-gap: 48px; }
nav li { margin: 0 0 2px; }
nav a { display: flex; justify-content: space-between; gap: 8px; border-bottom: 1px dotted ${INK.rule}; color: inherit; text-decoration: none; }
nav a::after { font-variant-numeric: tabular-nums; }
.caution { padding: 7px 12px; border-left: 3px solid ${INK.caution}; background: ${INK.cautionTint}; font-size: 12px; break-inside: avoid; }
figure { margin: 14px 0 16px; break-inside: avoid; }
figure > svg, figure > img { display: block; max-width: 100%; height: auto; margin: 0 auto 6px; }
figcaption, caption { color: ${INK.muted}; font-size: 11px; line-height: 1.45; text-align: left; }
caption { padding-bottom: 5px; break-after: avoid; }
b { color: ${INK.text}; font-weight: 620; }
table { width: 100%; margin: 12px 0 14px; border-collapse: collapse; table-layout: fixed; font-size: 11px; line-height: 1.35; }
table.short, tr { break-inside: avoid; }
th, td { padding: 4px 6px; border-bottom: 1px solid ${INK.rule}; text-align: left; vertical-align: top; }
thead th { background: ${INK.tint}; border-top: 1px solid ${INK.accent}; white-space: pre-line; color: ${INK.muted}; font-weight: 400; }
thead th::first-line { color: ${INK.text}; font-weight: 620; }
.number { text-align: right; font-variant-numeric: tabular-nums; }
.facts { font-size: 12px; }
.facts th { width: 27%; padding-left: 0; color: ${INK.muted}; font-weight: 400; }
.range { white-space: nowrap; }
@media screen and (max-width: 780px) { body { margin: 0; padding: 24px; } }
@media print {
  html { background: none; }
  body { max-width: none; margin: 0; padding: 0; box-shadow: none; }
  header { break-after: page; }
  section:first-of-type h2 { margin-top: 0; }
}`;

const dataAddress = (type: string, bytes: Uint8Array) => `data:${type};base64,${bytesOf(bytes).toString('base64')}`;
const cssString = (text: string) =>
  `"${text.replace(/[^\w ]/gu, (mark) => `\\${mark.codePointAt(0)!.toString(16)} `)}"`;

const imageTag = ({ type, bytes, width, height }: Picture, description: string) =>
  `<img src="${dataAddress(type === 'png' ? 'image/png' : 'image/jpeg', bytes)}" width="${width}" height="${height}" alt="${escaped(description)}">`;

function pageStyle({ paper, title }: Report): string {
  const footer = `font: 9px Inter, sans-serif; color: ${INK.muted};`;
  return `@page { size: ${paper}; margin: ${MARGIN_MM}mm;
  @bottom-left { content: ${cssString(oneLine(title).slice(0, 90))}; ${footer} }
  @bottom-right { content: "Page " counter(page) " of " counter(pages); ${footer} } }
@page :first { @bottom-left { content: none; } @bottom-right { content: none; } }`;
}

/** Only the subsets that the text needs. */
const fontFaces = (fonts: readonly FontSubset[], text: string) =>
  fonts
    .filter(({ range }) => new RegExp(`[${range.replace(/(?:U\+)?([\dA-F]+),?/g, '\\u{$1}')}]`, 'u').test(text))
    .map(
      ({ range, bytes }) =>
        `@font-face { font-family: Inter; font-weight: 100 900; unicode-range: ${range}; src: url(${dataAddress('font/woff2', bytes)}); }`,
    );

/** A line may otherwise break after the dash of a range. */
const prose = (text: string) => escaped(text).replace(/\d[\d.,]{0,15}–\d[\d.,]*/g, '<span class="range">$&</span>');

function blockHtml(block: NumberedBlock): string {
  const head = escaped(headOf(block));
  const caption = 'caption' in block ? `${head && `<b>${head}</b> `}${prose(block.caption)}` : '';
  switch (block.type) {
    case 'paragraph':
      return `<p>${prose(block.text)}</p>`;
    case 'caution':
      return `<p class="caution">${escaped(block.text)}</p>`;
    case 'subheading':
      return `<h3>${escaped(block.text)}</h3>`;
    case 'list':
      return `<ul>${block.items.map((item) => `<li>${prose(item)}</li>`).join('')}</ul>`;
    case 'facts': {
      const rows = block.rows.map(
        ([label, text]) => `<tr><th scope="row">${escaped(label)}</th><td>${escaped(text)}</td></tr>`,
      );
      return `<table class="facts short">${rows.join('')}</table>`;
    }
    case 'figure':
      return `<figure>${'svg' in block.image ? block.image.svg : imageTag(block.image, block.caption || head)}<figcaption>${caption}</figcaption></figure>`;
    case 'table': {
      const { columns, rows } = block;
      const row = (tag: string, cells: readonly string[]) =>
        `<tr>${cells.map((cell, at) => `<${tag}${columns[at].isNumber ? ' class="number"' : ''}>${escaped(cell)}</${tag}>`).join('')}</tr>`;
      return [
        `<table${rows.length <= MAX_UNSPLIT_ROWS ? ' class="short"' : ''}><caption>${caption}</caption>`,
        ...columnWidthsOf(columns, rows).map((share) => `<col style="width: ${(100 * share).toFixed(1)}%">`),
        `<thead>${row(
          'th',
          columns.map(({ title }) => title),
        )}</thead>`,
        `<tbody>${rows.map((cells) => row('td', cells)).join('')}</tbody></table>`,
      ].join('');
    }
  }
}

/** One file, with its figures and typeface inside it, and no script. */
export function writeHtml(report: Report, fonts: readonly FontSubset[]): string {
  const { title, subtitle, author, logo, cover, chapters } = report;
  const contents = chapters.map((chapter, at) => `<li><a href="#section-${at + 1}">${escaped(chapter.title)}</a></li>`);
  const body = [
    `<header>${logo ? imageTag(logo, 'Logo') : ''}<h1>${escaped(title)}</h1><p class="subtitle">${escaped(subtitle)}</p>`,
    ...cover.map(blockHtml),
    `<nav><h3>Contents</h3><ol>${contents.join('')}</ol></nav></header>`,
    ...chapters.flatMap((chapter, at) => [
      `<section id="section-${at + 1}"><h2><span>${at + 1}</span> ${escaped(chapter.title)}</h2>`,
      ...chapter.blocks.map(blockHtml),
      '</section>',
    ]),
  ].join('\n');
  return [
    '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">',
    `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`,
    `<meta name="viewport" content="width=device-width"><meta name="author" content="${escaped(author)}">`,
    `<title>${escaped(title)}</title>`,
    `<style>${[...fontFaces(fonts, body), STYLE, pageStyle(report)].join('\n')}</style>`,
    `</head><body>\n${body}\n</body></html>\n`,
  ].join('\n');
}
