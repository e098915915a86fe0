// How the names of files are written on the page.

export const fileName = (path: string): string => path.replace(/^.*[\\/]/, "");

/** One file may have been checked by several paths. */
export const fileNames = (paths: readonly string[]): string[] => [...new Set(paths.map(fileName))];
