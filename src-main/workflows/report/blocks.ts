// A report as plain content. No text in it is markup: each writer escapes what it writes.
import type { ReportLayout } from '#main/contract/report-layout';

/** In CSS pixels. It fits between the margins of either paper. */
export const TEXT_WIDTH = 640;
export const MARGIN_MM = 20;
/** A table with more rows than this may break across pages. */
export const MAX_UNSPLIT_ROWS = 18;
export const INK = {
  text: '#1c2529',
  muted: '#566269',
  accent: '#14606e',
  rule: '#c9d1d6',
  tint: '#eef4f5',
  caution: '#8f5400',
  cautionTint: '#fdf3e1',
};

interface Size {
  readonly width: number;
  readonly height: number;
}

export interface Drawing extends Size {
  readonly svg: string;
}

export interface Picture extends Size {
  readonly type: 'png' | 'jpg';
  readonly bytes: Uint8Array;
}

export interface TableColumn {
  /** A second line, after a line break, gives its unit. */
  readonly title: string;
  /** Its share of the width, against the others'. */
  readonly share: number;
  readonly isNumber?: boolean;
}

export type Block =
  | { readonly type: 'paragraph' | 'subheading' | 'caution'; readonly text: string }
  | { readonly type: 'list'; readonly items: readonly string[] }
  | { readonly type: 'facts'; readonly rows: readonly (readonly [string, string])[] }
  | {
      readonly type: 'table';
      readonly caption: string;
      readonly columns: readonly TableColumn[];
      readonly rows: readonly (readonly string[])[];
    }
  | { readonly type: 'figure'; readonly title?: string; readonly caption: string; readonly image: Drawing | Picture };

/** `label` is such as "Figure 3", for what has a caption. */
export type NumberedBlock = Block & { readonly label: string };

export interface Report {
  readonly title: string;
  readonly subtitle: string;
  readonly author: string;
  readonly paper: ReportLayout['paper'];
  readonly logo?: Picture;
  readonly cover: readonly NumberedBlock[];
  readonly chapters: readonly { readonly title: string; readonly blocks: readonly NumberedBlock[] }[];
}

export const paragraph = (text: string): Block => ({ type: 'paragraph', text });
export const subheading = (text: string): Block => ({ type: 'subheading', text });
export const caution = (text: string): Block => ({ type: 'caution', text });
export const figure = (image: Drawing | Picture, caption: string): Block => ({ type: 'figure', image, caption });
export const list = (items: readonly string[]): Block[] => (items.length > 0 ? [{ type: 'list', items }] : []);

/** Empty rows are left out. */
export const facts = (rows: Readonly<Record<string, string | undefined>>): Block => ({
  type: 'facts',
  rows: Object.entries(rows).flatMap(([label, text]) => (text ? [[label, text] as const] : [])),
});

export const textColumn = (title: string, share: number): TableColumn => ({ title, share });
export const numberColumn = (title: string, share = 1): TableColumn => ({ title, share, isNumber: true });

/** What a caption starts with, in bold. */
export const headOf = (block: NumberedBlock) =>
  [block.label, block.type === 'figure' ? block.title : '']
    .flatMap((part) => (part ? part.replace(/(?<![.?!])$/, '.') : []))
    .join(' ');
