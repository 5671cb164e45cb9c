// The library exports all of these.
export * from './bicg';
export * from './cg';
export * from './gcv-stop';
export * from './gmres';
export * from './iteration';
export * from './lsmr';
export * from './lsqr';
export * from './minres';
