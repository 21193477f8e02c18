export { loadFit, saveFit } from './fit-file';
export type { SavedFit } from './saved-fit';
