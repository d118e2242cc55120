/** The place of a file under bench/build. */
export const built = (path: string): URL => new URL(`../${path}`, import.meta.url);

/** Imports a module that another compiler, or other settings, have built. */
export const importBuilt = <T>(path: string): Promise<T> => import(built(path).href);
