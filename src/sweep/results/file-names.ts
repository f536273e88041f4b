export const MANIFEST = 'manifest.json';
export const LOG = 'runs.jsonl';
export const TABLE = 'results.csv';
export const REPORT = 'report.html';
