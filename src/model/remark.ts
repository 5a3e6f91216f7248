/** Something in a file that was skipped or guessed. Unlike an error, it does not stop the level from opening. */
export interface Remark {
  file: string;
  /** 1 where the remark is about the file as a whole. */
  line: number;
  message: string;
}

export const remarkText = ({ file, line, message }: Remark): string => `${file}:${line}: ${message}`;

export const distinctRemarks = (remarks: Remark[]): Remark[] => [
  ...new Map(remarks.map((remark) => [remarkText(remark), remark])).values(),
];
