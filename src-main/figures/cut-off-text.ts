import { beyondText, contrastText } from './body-text';

/** What makes a body, in the same words on screen, in an export and in the report. `bodies` are in order of rank. */
export function cutOffSentence(shared: readonly number[], bodies: readonly { cutOff: number }[], unit: string): string {
  const own = bodies.find(({ cutOff }) => !shared.includes(cutOff));
  const beyond = shared.map((cutOff) => beyondText(cutOff, unit)).join(' or ');
  if (beyond) return `Bodies are rock ${beyond}${own ? '; each body of the opposite sign has its own cut-off' : ''}.`;
  return `Each body has its own cut-off${own ? `; the main body’s is ${contrastText(own.cutOff, unit)}` : ''}.`;
}
