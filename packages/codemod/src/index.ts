export type * from './rewrite.ts';
