import { unitOf, type Circumstances } from '../survey-data';

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en-US')} ${noun}${count === 1 ? '' : 's'}`;
}

/** To the microgal, which is what a meter resolves. */
export function inMgal(value: number): string {
  return inUnitOf({}, value);
}

export function inUnitOf(data: Circumstances, value: number): string {
  return `${Number(value.toFixed(3))} ${unitOf(data)}`;
}

export function inMetres(value: number): string {
  return `${Number(value.toPrecision(3))} m`;
}

export function listed(names: readonly string[], most = 10): string {
  return names.slice(0, most).join(', ') + (names.length > most ? ` and ${names.length - most} more` : '');
}
