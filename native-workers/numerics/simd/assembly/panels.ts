// The stored part of the hierarchical operator. A panel is a few stations against a list of source blocks:
// (first row, row count, address of the list, its length, address of the tiles, address of the blocks' places
// in the transposed product's sums). A tile is one block's share:
// a scale for each row, padded to 16 bytes, then 32 sixteen-bit entries for each row, then the other 32 of each.
// Half a block's sources or sums fit in the registers.
//
// Products are bound by memory, hence 16 bits. Each 32-bit word holds two entries. The low one is read by shifting.
// The high one is read as the whole word, and was rounded knowing that, which saves a mask.
import { blockEntries, SHAPE } from './block-entries';
import { addProduct, BLOCK_RUN, intAt, sumF32 } from './lanes';

const PANEL: usize = 24;
const BLOCK: usize = 256;
const ROW: usize = 128;
const HALF_ROW: usize = 64;
const FULL_SCALE: f32 = 32765 * 65536;

function scaleBytes(rows: usize): usize {
  return (rows * 4 + 15) & ~15;
}

/** Rounds to the nearest integer, for magnitudes under 2²², leaving it in the low bits. */
function roundedBits(values: v128): v128 {
  return f32x4.add(values, f32x4.splat(12582912));
}

/** Packs 64 floats into the two halves of a tile's row and returns the row's scale. */
function quantize(entries: usize, firstHalf: usize, secondHalf: usize): f32 {
  let peaks = f32x4.splat(1e-25);
  for (let at: usize = 0; at < BLOCK; at += 16) peaks = f32x4.pmax(peaks, f32x4.abs(v128.load(entries + at)));
  peaks = f32x4.pmax(peaks, v128.shuffle<f32>(peaks, peaks, 2, 3, 0, 1));
  const peak = max(f32x4.extract_lane(peaks, 0), f32x4.extract_lane(peaks, 1));
  const toSteps = f32x4.splat(FULL_SCALE / 65536 / peak);
  for (let at: usize = 0; at < ROW; at += 16) {
    const low = v128.and(roundedBits(f32x4.mul(toSteps, v128.load(entries + 2 * at))), i32x4.splat(0xffff));
    const leak = f32x4.mul(f32x4.convert_i32x4_s(low), f32x4.splat(1.0 / 65536));
    const high = roundedBits(f32x4.sub(f32x4.mul(toSteps, v128.load(entries + 2 * at, 16)), leak));
    v128.store(at < HALF_ROW ? firstHalf + at : secondHalf + at - HALF_ROW, v128.or(i32x4.shl(high, 16), low));
  }
  return peak / FULL_SCALE;
}

/** Fills one panel's tiles. `positions` holds the station of each row. */
export function buildPanel(
  task: i32,
  thread: i32,
  panels: usize,
  field: usize,
  positions: usize,
  shapes: usize,
  exactReach: i32,
  scratch: usize,
): void {
  const panel = panels + <usize>task * PANEL;
  const rows = <usize>intAt(panel, 1);
  const entries = <usize>intAt(scratch, thread);
  let tile = <usize>intAt(panel, 4);
  for (let index = 0; index < intAt(panel, 3); index++, tile += scaleBytes(rows) + rows * ROW) {
    const shape = shapes + <usize>intAt(<usize>intAt(panel, 2), index) * SHAPE;
    for (let row: usize = 0; row < rows; row++) {
      const station = positions + (<usize>intAt(panel, 0) + row) * 24;
      blockEntries(field, shape, station, exactReach, entries + BLOCK, entries);
      const firstHalf = tile + scaleBytes(rows) + row * HALF_ROW;
      store<f32>(tile + row * 4, quantize(entries, firstHalf, firstHalf + rows * HALF_ROW));
    }
  }
}

function lowEntries(words: v128): v128 {
  return f32x4.convert_i32x4_s(i32x4.shl(words, 16));
}

function eightProducts(words: v128, lowSources: v128, highSources: v128): v128 {
  return addProduct(f32x4.mul(lowEntries(words), lowSources), f32x4.convert_i32x4_s(words), highSources);
}

function applyHalfTile(scales: usize, entries: usize, rows: usize, sources: usize, sums: usize): void {
  const x0 = v128.load(sources);
  const x1 = v128.load(sources, 16);
  const x2 = v128.load(sources, 32);
  const x3 = v128.load(sources, 48);
  const x4 = v128.load(sources, 64);
  const x5 = v128.load(sources, 80);
  const x6 = v128.load(sources, 96);
  const x7 = v128.load(sources, 112);
  for (const end = scales + rows * 4; scales < end; scales += 4, entries += HALF_ROW, sums += 16) {
    let sum = inline.always(eightProducts(v128.load(entries), x0, x1));
    sum = f32x4.add(sum, inline.always(eightProducts(v128.load(entries, 16), x2, x3)));
    sum = f32x4.add(sum, inline.always(eightProducts(v128.load(entries, 32), x4, x5)));
    sum = f32x4.add(sum, inline.always(eightProducts(v128.load(entries, 48), x6, x7)));
    v128.store(sums, addProduct(v128.load(sums), sum, v128.load32_splat(scales)));
  }
}

/** One panel's rows from the source blocks. */
export function panelApply(task: i32, thread: i32, panels: usize, blocks: usize, out: usize, scratch: usize): void {
  const panel = panels + <usize>task * PANEL;
  const rows = <usize>intAt(panel, 1);
  const sums = <usize>intAt(scratch, thread);
  memory.fill(sums, 0, rows * 16);
  let tile = <usize>intAt(panel, 4);
  for (let index = 0; index < intAt(panel, 3); index++, tile += scaleBytes(rows) + rows * ROW) {
    const sources = blocks + <usize>intAt(<usize>intAt(panel, 2), index) * BLOCK;
    applyHalfTile(tile, tile + scaleBytes(rows), rows, sources, sums);
    applyHalfTile(tile, tile + scaleBytes(rows) + rows * HALF_ROW, rows, sources + BLOCK / 2, sums);
  }
  for (let row: usize = 0; row < rows; row++) {
    store<f32>(out + (<usize>intAt(panel, 0) + row) * 4, <f32>sumF32(v128.load(sums + row * 16)));
  }
}

function addHalfTile(scales: usize, entries: usize, rows: usize, values: usize, out: usize): void {
  let x0 = v128.load(out);
  let x1 = v128.load(out, 16);
  let x2 = v128.load(out, 32);
  let x3 = v128.load(out, 48);
  let x4 = v128.load(out, 64);
  let x5 = v128.load(out, 80);
  let x6 = v128.load(out, 96);
  let x7 = v128.load(out, 112);
  for (const end = scales + rows * 4; scales < end; scales += 4, entries += HALF_ROW, values += 4) {
    const factor = f32x4.mul(v128.load32_splat(scales), v128.load32_splat(values));
    const words0 = v128.load(entries);
    const words1 = v128.load(entries, 16);
    const words2 = v128.load(entries, 32);
    const words3 = v128.load(entries, 48);
    x0 = addProduct(x0, factor, lowEntries(words0));
    x1 = addProduct(x1, factor, f32x4.convert_i32x4_s(words0));
    x2 = addProduct(x2, factor, lowEntries(words1));
    x3 = addProduct(x3, factor, f32x4.convert_i32x4_s(words1));
    x4 = addProduct(x4, factor, lowEntries(words2));
    x5 = addProduct(x5, factor, f32x4.convert_i32x4_s(words2));
    x6 = addProduct(x6, factor, lowEntries(words3));
    x7 = addProduct(x7, factor, f32x4.convert_i32x4_s(words3));
  }
  v128.store(out, x0);
  v128.store(out, x1, 16);
  v128.store(out, x2, 32);
  v128.store(out, x3, 48);
  v128.store(out, x4, 64);
  v128.store(out, x5, 80);
  v128.store(out, x6, 96);
  v128.store(out, x7, 112);
}

/**
 * One part of the panels, whose tiles lie together, into sums of its own, so that no two threads write to one place.
 * `parts` holds each one's first panel and first place.
 */
export function panelApplyTranspose(
  part: i32,
  _thread: i32,
  parts: usize,
  panels: usize,
  values: usize,
  sums: usize,
): void {
  const firstPlace = <usize>intAt(parts, 2 * part + 1);
  memory.fill(sums + firstPlace * BLOCK, 0, (<usize>intAt(parts, 2 * part + 3) - firstPlace) * BLOCK);
  const end = panels + <usize>intAt(parts, 2 * part + 2) * PANEL;
  for (let panel = panels + <usize>intAt(parts, 2 * part) * PANEL; panel < end; panel += PANEL) {
    const rows = <usize>intAt(panel, 1);
    const rowValues = values + <usize>intAt(panel, 0) * 4;
    let tile = <usize>intAt(panel, 4);
    for (let index = 0; index < intAt(panel, 3); index++, tile += scaleBytes(rows) + rows * ROW) {
      const out = sums + <usize>intAt(<usize>intAt(panel, 5), index) * BLOCK;
      addHalfTile(tile, tile + scaleBytes(rows), rows, rowValues, out);
      addHalfTile(tile, tile + scaleBytes(rows) + rows * HALF_ROW, rows, rowValues, out + BLOCK / 2);
    }
  }
}

/** A run of blocks from the parts' sums. `starts` has each block's range in `places`. */
export function sumParts(
  run: i32,
  _thread: i32,
  count: i32,
  starts: usize,
  places: usize,
  sums: usize,
  blocks: usize,
): void {
  for (let block = run * BLOCK_RUN, end = min(block + BLOCK_RUN, count); block < end; block++) {
    const out = blocks + <usize>block * BLOCK;
    for (let at: usize = 0; at < BLOCK; at += 16) v128.store(out + at, f32x4.splat(0));
    for (let use = intAt(starts, block); use < intAt(starts, block + 1); use++) {
      const own = sums + <usize>intAt(places, use) * BLOCK;
      for (let at: usize = 0; at < BLOCK; at += 16)
        v128.store(out + at, f32x4.add(v128.load(out + at), v128.load(own + at)));
    }
  }
}
