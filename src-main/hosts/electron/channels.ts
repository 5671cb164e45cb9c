export const CHANNELS = {
  call: 'plumbline:call',
  event: 'plumbline:event',
  openInPlace: 'plumbline:open-in-place',
} as const;
