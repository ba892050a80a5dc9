export { typeormRows } from '../../adapters/typeorm/rows';
export { DataFileError } from '../files/errors';
export { readRecords } from '../files/read-records';
export { validateFiles } from '../files/validate-files';
export { formatReport } from '../reports/format-report';
export { FileReport } from '../reports/report';

export type { CheckedRecord } from '../files/checked-record';
export type { Input } from '../files/input/open';
export type { ReadOptions } from '../files/options';
export type { ValidateOptions } from '../files/validate-files';
export type { ReportFormat } from '../reports/format-report';
export type { Problem } from '../reports/problem';
