/** A comma could be a decimal or a thousand, so it is not guessed at. */
export const numberIn = (text: string) => (/^[-+]?(\d+\.?\d*|\.\d+)$/.test(text) ? Number(text) : NaN);
