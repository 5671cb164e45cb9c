export const DELIVERY_JOBS = {};
