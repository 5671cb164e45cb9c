/** A button's action that the second click of a double click does not repeat, nor any press while it is under way. */
export function once<A extends unknown[]>(action: (...given: A) => unknown) {
  let isUnderWay = false;
  return async (...given: A): Promise<void> => {
    const { event } = window;
    if (isUnderWay || (event instanceof MouseEvent && event.detail > 1)) return;
    isUnderWay = true;
    try {
      await action(...given);
    } finally {
      isUnderWay = false;
    }
  };
}
