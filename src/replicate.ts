// The entry garch-vix/replicate.
export * from './papers';
