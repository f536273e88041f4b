/** The style sheet of every page, which follows uPlot's own. */
export const PAGE_STYLE = `
body { margin: 0; color: #24292f; background: #fff; font: 14px/1.5 system-ui, sans-serif; }
main { max-width: 1400px; margin: auto; padding: 16px 24px 40px; overflow-wrap: anywhere; }
h1 { font-size: 22px; margin: 8px 0; }
h2 { font-size: 18px; margin: 32px 0 8px; padding-bottom: 4px; border-bottom: 1px solid #d8dee4; }
nav a { margin-right: 16px; color: #1f66b3; }
.note { color: #656d76; }
.failed { color: #cf2f36; font-weight: 600; }
.grid { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(420px, 100%), 1fr)); gap: 16px 24px; }
.grid.few { grid-template-columns: repeat(auto-fill, minmax(min(560px, 100%), 1fr)); }
.whole { display: grid; grid-template-columns: repeat(var(--across), 1fr); }
figure { margin: 0; min-width: 0; }
.grid figure { min-height: 370px; }
figcaption { font-weight: 600; }
.uplot { font-family: inherit; }
.u-legend { font-size: 13px; text-align: left; margin: 0; }
.u-legend th { font-weight: 400; }
.u-inline tr { margin-right: 8px; }
.u-series > * { padding: 1px 3px; }
.u-legend .u-marker { height: 0; width: 20px; border-width: 3px 0 0 !important; background: none !important; }
.u-legend .points .u-marker { height: 8px; width: 8px; border-width: 4px !important; border-radius: 50%; }
.u-legend .u-series:first-child .u-marker { display: none; }
.u-legend .unlisted { display: none; }
.small .u-series:first-child { display: none; }
.u-value { min-width: 6em; font-weight: 600; font-variant-numeric: tabular-nums; }
.scale { display: flex; gap: 8px; align-items: center; font-size: 13px; }
.scale canvas { width: 160px; height: 10px; }
.readout { min-height: 1.5em; font-size: 13px; }
.table { max-height: 480px; overflow: auto; margin: 12px 0; }
.table table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
.table th, .table td { padding: 3px 20px 3px 0; text-align: left; vertical-align: top; }
.table th { position: sticky; top: 0; background: #fff; white-space: nowrap; }
.table td { min-width: 4em; border-top: 1px solid #e3e6ea; white-space: pre-wrap; }
`;
