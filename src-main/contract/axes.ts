// A file's components, turned to Plumbline's axes: x east, y north and z down.
import type { Axes } from './imports';
import type { Component } from './quantities';

const DIRECTIONS: Readonly<Record<string, readonly [axis: string, sign: number, word: string]>> = {
  E: ['x', 1, 'east'],
  W: ['x', -1, 'west'],
  N: ['y', 1, 'north'],
  S: ['y', -1, 'south'],
  D: ['z', 1, 'down'],
  U: ['z', -1, 'up'],
};

/** Falcon's G_UV is (G_NN − G_EE)/2 in any axes, and the sign of gz is a separate choice. */
export const dependsOnAxes = (component: Component) => !['gz', 'gzz', 'guv', 'tmi'].includes(component);

/** A component named in the file's `axes`, as Plumbline's `component`: its value is `sign` × the file's. */
export function componentFromAxes(axes: Axes, named: Component): { component: Component; sign: number } {
  if (!dependsOnAxes(named)) return { component: named, sign: 1 };
  const points = [...named.slice(1)].map((letter) => DIRECTIONS[axes['xyz'.indexOf(letter)]]);
  const letters = points.map(([axis]) => axis).sort();
  return { component: `g${letters.join('')}` as Component, sign: points.reduce((all, [, sign]) => all * sign, 1) };
}

export const axesText = (axes: Axes) => [...axes].map((letter, i) => `${'xyz'[i]} ${DIRECTIONS[letter][2]}`).join(', ');
