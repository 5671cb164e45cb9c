/** Set by `npm run test:long`, which adds the tests and the draws that are too slow for every change. */
export const IS_LONG = Boolean(process.env.PLUMBLINE_LONG_TESTS);
