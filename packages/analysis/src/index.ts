export type * from './site.ts';
export type * from './text.ts';
export type * from './use.ts';
