import { CELL_RUN, floatAt, intAt } from './lanes';

export function toSlots(run: i32, _thread: i32, count: i32, slots: usize, values: usize, slotted: usize): void {
  for (let cell = run * CELL_RUN, end = min(cell + CELL_RUN, count); cell < end; cell++) {
    store<f32>(slotted + <usize>intAt(slots, cell) * 4, floatAt(values, cell));
  }
}

export function fromSlots(run: i32, _thread: i32, count: i32, slots: usize, values: usize, slotted: usize): void {
  for (let cell = run * CELL_RUN, end = min(cell + CELL_RUN, count); cell < end; cell++) {
    store<f32>(values + <usize>cell * 4, floatAt(slotted, intAt(slots, cell)));
  }
}
