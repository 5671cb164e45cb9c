export const CHANNELS = {
  call: 'plumbline:call',
  event: 'plumbline:event',
  locate: 'plumbline:locate',
} as const;
