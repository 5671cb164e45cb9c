// A call from the window to the services is declared once: its argument, its result, and whether it changes anything.
import { z } from 'zod';

export interface Call<Argument extends z.ZodType = z.ZodType, Result = unknown> {
  /** It is checked on arrival. */
  readonly argument: Argument;
  /** Whether the window must be sent the state again. */
  readonly changes: boolean;
  /** The same call, typed with its result. */
  gives<Given>(): Call<Argument, Given>;
  /** It carries the result's type, and has no value. */
  readonly result: Result;
}

function declared<Argument extends z.ZodType>(argument: Argument, changes: boolean): Call<Argument, void> {
  const call = { argument, changes, result: undefined, gives: () => call as never };
  return call;
}

export const action = <Argument extends z.ZodType>(argument: Argument) => declared(argument, true);
export const query = <Argument extends z.ZodType>(argument: Argument) => declared(argument, false);

export const id = z.number().int().positive();
export const nothing = z.object({});
