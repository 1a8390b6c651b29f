export type Row = readonly (string | number)[];

export const NONE = '–';

const whole = (value: number) => Math.round(value).toLocaleString('en-US');

export const ms = (value: number | undefined): string => (value === undefined ? NONE : `${whole(value)} ms`);

export const megabytes = (value: number | undefined): string => (value === undefined ? NONE : `${whole(value)} MB`);

export const times = (ratio: number | undefined): string =>
  ratio === undefined ? NONE : `${ratio.toFixed(ratio < 20 ? 2 : 1)}×`;

export const ratio = (a: number | undefined, b: number | undefined): number | undefined =>
  a === undefined || b === undefined ? undefined : a / b;

/** Empty if there are no rows. */
export function section(title: string, header: Row, rows: readonly Row[]): string {
  if (rows.length === 0) return '';
  const line = (cells: Row) => `| ${cells.join(' | ')} |\n`;
  return `### ${title}\n\n${line(header)}|${'---|'.repeat(header.length)}\n${rows.map(line).join('')}\n`;
}
