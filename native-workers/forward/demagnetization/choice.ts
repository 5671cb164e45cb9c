// When self-demagnetization is solved for.

/** Left out, it is automatic. */
export type Demagnetization = 'on' | 'off';

/** In SI. A body of this susceptibility weakens the field inside itself by up to a tenth. */
export const STRONG = 0.1;

/** Whether rock whose greatest susceptibility is `peak` is solved for its own field. */
export const demagnetizes = (choice: Demagnetization | 'auto' | null | undefined, peak: number) =>
  choice !== 'off' && peak > (choice === 'on' ? 0 : STRONG);
