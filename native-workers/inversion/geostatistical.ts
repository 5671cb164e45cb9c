import { smooth } from './norm-methods';

export const geostatistical = smooth;
