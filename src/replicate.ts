// The entry garch-vix/replicate. A clone's notebooks import it as '../dist/replicate'.
export * from './papers';
