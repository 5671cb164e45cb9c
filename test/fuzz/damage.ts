// Ways in which a file goes wrong. Each takes `pick`, which draws one item of a list, and `below`, a whole number.
const NUMBERS = '0 -0 -1 0.5 1e-9 1e-320 255 65536 1000000 99999999 4294967296 1e15 -1e15 1e308 -1e308 1e999'.split(
  ' ',
);
const WORDS = [
  '',
  ' ',
  'NaN',
  'Infinity',
  '*',
  '"',
  'constructor',
  '__proto__',
  'toString',
  'é😀',
  '1,2.3',
  '9999999*9',
];
const MARKS = [...'01.,;:-+*/#!~"\'e \t\n\r\0<{[('];
const WHOLE = [0, 1, 2, 127, 255, 9999, 32_767, 65_535, 2 ** 24, 2 ** 31 - 1, -1, -(2 ** 31)];
const REAL = [0, NaN, Infinity, -1e308, 1e308, 5e-324, 1e15, -1];
/** Long enough that work which grows with its square passes the cap. */
const LONG = 100_000;

function overwritten(bytes, at, part) {
  const copy = Buffer.from(bytes);
  part.copy(copy, at);
  return copy;
}

const inEitherOrder = (values, { pick }) =>
  pick([Buffer.from(values.buffer), Buffer.from(values.buffer.slice()).reverse()]);
const aligned = (bytes, { below }, step) => step * below(Math.ceil(bytes.length / step));

const OF_BYTES = [
  (bytes, { below }) => bytes.subarray(0, below(bytes.length)),
  (bytes, { below }) => overwritten(bytes, below(bytes.length), Buffer.of(below(256))),
  (bytes, dice) => overwritten(bytes, aligned(bytes, dice, 2), inEitherOrder(Int16Array.of(dice.pick(WHOLE)), dice)),
  (bytes, dice) => overwritten(bytes, aligned(bytes, dice, 2), inEitherOrder(Int32Array.of(dice.pick(WHOLE)), dice)),
  (bytes, dice) => overwritten(bytes, aligned(bytes, dice, 4), inEitherOrder(Float64Array.of(dice.pick(REAL)), dice)),
  (bytes, { below }) => Buffer.concat([bytes.subarray(0, below(bytes.length)), bytes.subarray(below(bytes.length))]),
];

const replacing = (pattern, change) => (text, dice) => {
  const found = dice.pick([...text.matchAll(pattern)]);
  return found ? text.slice(0, found.index) + change(found[0], dice) + text.slice(found.index + found[0].length) : text;
};

const NUMBER = /-?\d+(\.\d+)?/g;
const OF_TEXT = [
  replacing(NUMBER, (_, { pick }) => pick(NUMBERS)),
  replacing(NUMBER, (_, { pick }) => pick([...NUMBERS, ...WORDS])),
  replacing(/[a-z_]+/gi, (_, { pick }) => pick(WORDS)),
  replacing(/[^]/g, (char, { pick }) => pick(['', char]) + pick(MARKS)),
  replacing(/\W/g, () => ''),
  replacing(/.*\n/g, (line, { pick }) => line.repeat(pick([0, 0, 2, 50]))),
  replacing(/[^]/g, (char, { pick }) => char + pick([char, char, ...MARKS]).repeat(pick([3, 300, LONG]))),
  // Every cell of a kind at once.
  (text, { pick }) => text.replaceAll(pick(text.match(/[\w.]+/g) ?? ['']), pick([...NUMBERS, ...WORDS])),
];

const VALUES = [null, true, '', 'x', 'constructor', [], {}, [[]], [null], [0, 0], [1, -1], { toString: 1 }];

function ofJson(text, { pick }, additions) {
  const root = { json: JSON.parse(text) };
  const slots = [];
  const visit = (node) =>
    Object.keys(node).forEach((key) => (slots.push([node, key]), node[key] instanceof Object && visit(node[key])));
  visit(root);
  const [parent, key] = pick(slots);
  const number = Number(pick(NUMBERS));
  const odd = pick([number, number, number, pick(VALUES), [number, Number(pick(NUMBERS))]]);
  const [addedKey, addedValues] = pick(additions) ?? [pick(WORDS), []];
  pick([
    () => (parent[key] = odd),
    () => (parent[key] = typeof parent[key] === 'number' ? number : [parent[key], parent[key]]),
    () => delete parent[key],
    () => Object.assign(pick([parent, Object(root.json)]), { [addedKey]: pick([odd, ...addedValues]) }),
  ])();
  return JSON.stringify(root.json ?? null);
}

function isJson(text) {
  try {
    // Deeper than this, the damage itself would run out of stack.
    return text.length < LONG && JSON.parse(text) instanceof Object;
  } catch {
    return false;
  }
}

/** One to three faults. `additions` are keys that may be put into JSON, each with values that suit it. */
export function damaged(content, dice, additions = []) {
  const { pick } = dice;
  for (let left = pick([1, 1, 2, 3]); left > 0; left--) {
    if (typeof content !== 'string' || dice.below(8) === 0) content = pick(OF_BYTES)(Buffer.from(content), dice);
    else if (isJson(content) && dice.below(8) > 0) content = ofJson(content, dice, additions);
    else if (content.length < LONG) content = pick(OF_TEXT)(content, dice);
  }
  return content;
}
