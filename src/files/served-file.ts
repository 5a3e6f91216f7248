/** One row of the list that the command line's server gives the page. */
export interface ServedFile {
  /** Relative to the page. */
  url: string;
  path: string;
  inFolder: boolean;
  size: number;
}
