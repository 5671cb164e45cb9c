import { shallowRef } from 'vue';

/** A question in a dialog. It stays open, with the cause, if `accept` fails. */
export interface Prompt {
  readonly title: string;
  readonly text?: string;
  /** With it, the dialog asks for a name, or for what `label` says, starting from this one. */
  readonly name?: string;
  readonly label?: string;
  readonly action: string;
  accept(name: string): Promise<unknown>;
}

export const prompt = shallowRef<Prompt>();
