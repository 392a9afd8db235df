// The look of a report on a screen, on a phone and on paper.
#pragma once

#include <string_view>

namespace nstar::core {

/// It is escaped like any other text, so it cannot use angle brackets, ampersands or double quotes.
inline constexpr std::string_view report_style = R"css(
* { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact }
body { max-width: 1080px; margin: 0 auto; padding: 40px 32px; color: #1c2430; background: #fff;
  font: 15px/1.5 system-ui, -apple-system, 'Segoe UI', Roboto, 'Liberation Sans', sans-serif;
  overflow-wrap: break-word }
h1 { margin: 0; font-size: 28px; line-height: 1.2 }
h2 { margin: 36px 0 14px; padding-top: 14px; border-top: 1px solid #d9dde3; font-size: 19px; break-after: avoid }
h3 { margin: 18px 0 6px; font-size: 14px; break-after: avoid }
p { max-width: 780px; margin: 8px 0 }
a { color: inherit }
small, dt, .description, .note, .x-label, .y-label, .legend { color: #566070 }
pre { margin: 0; padding: 12px 14px; border-radius: 6px; background: #f4f6f8; font-size: 12.5px;
  white-space: pre-wrap; overflow-wrap: anywhere }
.kind { margin: 0 0 4px; color: #0072b2; font-size: 13px; font-weight: 600; letter-spacing: .06em;
  text-transform: uppercase }
.lead { max-width: none; margin: 22px 0 16px; padding: 12px 18px; border-left: 4px solid #0072b2;
  background: #eef6fb; font-size: 19px; line-height: 1.4 }
.lead strong { display: block; margin-bottom: 4px; font-weight: 600 }
.caution, .warnings { max-width: none; padding: 8px 18px; border-left: 4px solid #e69f00; background: #fdf6e6 }
.warnings { list-style: none }
.warnings li { margin: 6px 0 }
.note { margin: 6px 0 0; font-size: 13px }
.key-figures { display: grid; grid-template-columns: repeat(auto-fit, minmax(140px, 1fr)); gap: 12px; margin: 16px 0 }
.key-figures div { display: grid; grid-row: span 2; grid-template-rows: subgrid; gap: 0; padding: 10px 14px;
  border: 1px solid #d9dde3; border-radius: 6px; break-inside: avoid }
dt { font-size: 13px }
dd { margin: 0; font-size: 26px; font-weight: 600; line-height: 1.3 }
dd small { display: block; min-height: 1.3em; font-size: 13px; font-weight: 400 }

.verdict { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(100%, 420px), 1fr)); gap: 8px 40px }
.verdict section { min-width: 0 }
.verdict h2 { margin: 6px 0 0; padding: 0; border: 0; font-size: 17px }
.verdict ul { max-width: 780px; margin: 0; padding-left: 18px }
.verdict li { margin: 6px 0 }
.verdict .table { margin: 0 }
.verdict .table + h2 { margin-top: 14px }
.verdict th, .verdict td { padding-right: 10px }
.verdict td:first-child { min-width: 7em; overflow-wrap: anywhere }
code { font-size: .92em; white-space: nowrap }
details { margin: 14px 0 }
summary { color: #0072b2; font-weight: 600; cursor: pointer }

.table { margin: 14px 0; overflow-x: auto }
table { min-width: min(100%, 640px); border-collapse: collapse; font-size: 13.5px; font-variant-numeric: tabular-nums }
th, td { padding: 5px 18px 5px 0; border-bottom: 1px solid #e8ebef; text-align: left }
th { border-color: #8a94a2; vertical-align: bottom; line-height: 1.25 }
th small { display: block; font-weight: 400 }
tr { break-inside: avoid }
tbody tr:hover { background: #f4f6f8 }
.flagged { background: #fdf0e6 }
.flagged td:last-child { color: #a34700; font-weight: 600 }
.number { text-align: right }
td.number { white-space: nowrap }

.figures { display: grid; grid-template-columns: repeat(2, minmax(0, 1fr)); gap: 30px 40px; margin: 18px 0 }
figure { position: relative; margin: 0; break-inside: avoid }
.wide { grid-column: 1 / -1 }
figcaption { margin: 0 72px 4px 0; font-weight: 600 }
.save { position: absolute; top: 3px; right: 0; color: #566070; font-size: 12px }
.save a { margin-left: 8px }
.x-label, .y-label, .legend, svg text { font-size: 12px }
.x-label { text-align: center }
svg { display: block; overflow: visible }
svg text { fill: #566070 }
.plot { width: calc(100% - var(--gutter) - 14px); height: 220px; margin: 14px 14px 24px var(--gutter) }
[data-stacked] .line { stroke-width: 1.2 }
[data-stacked] .plot { --gutter: 44px !important; height: 120px }
.y-tick, .left { text-anchor: end }
.x-tick { text-anchor: middle }
.grid { stroke: #e8ebef; shape-rendering: crispEdges }
.axis { stroke: #8a94a2; shape-rendering: crispEdges }
.layer, .whisker, .interval, .rule, .flag, .chosen { pointer-events: none }
.line { fill: none; stroke: currentColor; stroke-width: 2; stroke-linejoin: round; vector-effect: non-scaling-stroke }
.dashed { stroke-dasharray: 6 4 }
.band { fill: currentColor; opacity: .18 }
.bar { fill: currentColor; fill-opacity: .8; stroke: #fff }
.bar:hover { fill-opacity: 1 }
.slim { stroke: none; shape-rendering: crispEdges }
.dot { fill: currentColor; stroke: transparent; stroke-width: 10 }
.unseen { fill-opacity: 0 }
.dot:hover { fill-opacity: 1; stroke: currentColor; stroke-opacity: .3 }
.ring { fill: transparent; stroke: currentColor; stroke-width: 2.5 }
.whisker { stroke: currentColor; opacity: .6 }
.interval { stroke: #1c2430; stroke-width: 1.5 }
.shade { fill: #566070; opacity: .14 }
.rule { stroke: #1c2430; stroke-dasharray: 4 3 }
svg .flag { fill: #1c2430; stroke: #fff; stroke-width: 3; stroke-linejoin: round; paint-order: stroke }
.cell { shape-rendering: crispEdges }
.chosen { fill: none; stroke: currentColor; stroke-width: 3 }
.entry { display: flex; flex-wrap: wrap; justify-content: space-between; gap: 0 12px; margin-top: 8px; font-size: 13px }
.entry span { min-width: 0 }
.strip { width: calc(100% - 28px); height: 22px; margin: 0 14px }
.strips .plot { width: calc(100% - 28px); height: 1px; margin: 0 14px 24px }
.legend { display: flex; flex-wrap: wrap; gap: 2px 16px; margin: 8px 0 0; padding: 0; list-style: none }
.legend i { display: inline-block; width: 11px; height: 11px; margin-right: 6px; vertical-align: -1px }
.block, .spot { background: currentColor }
.spot, .hoop { border-radius: 50% }
.hoop, .frame { border: 2px solid }
.legend .stroke, .legend .dashes { width: 18px; height: 0; border-top: 2px solid; vertical-align: 3px }
.legend .dashes { border-top-style: dashed }
.legend .ramp { width: 90px; margin-left: 6px }

@media screen and (max-width: 720px) {
  body { padding: 20px 16px }
  h1 { font-size: 23px }
  .lead { margin-top: 14px; padding: 10px 12px; font-size: 16px }
  .figures { grid-template-columns: minmax(0, 1fr) }
  .spare { display: none }
  th, td { padding-right: 10px }
  table { font-size: 12.5px }
  td small { display: block; white-space: nowrap }
  .verdict td.number, code { white-space: normal }
  /* A shadow at the right edge, which a white patch covers once the table is scrolled to its end. */
  .table { background: linear-gradient(#fff, #fff) right / 16px 100% no-repeat local,
    linear-gradient(to left, #1c243033, transparent) right / 12px 100% no-repeat }
}
@media print {
  body { max-width: none; padding: 0; font-size: 12px }
  .plot { height: 170px }
  .spare, .save { display: none }
  .table { overflow: visible }
  table { min-width: 60%; font-size: 9.5px }
  th, td { padding: 3px 8px 3px 0 }
  td.number { white-space: normal }
  td small { white-space: nowrap }
}
)css";

/// The same marks in a chart that is saved alone, in the plain styles that drawing programs know too.
inline constexpr std::string_view saved_chart_style =
    "text{fill:#566070}.title{fill:#1c2430;font-size:15px;font-weight:bold}.name{fill:#1c2430}"
    ".y-tick,.left{text-anchor:end}.x-tick{text-anchor:middle}.grid{stroke:#e8ebef}.axis{stroke:#8a94a2}"
    ".line{fill:none;stroke:currentColor;stroke-width:2;stroke-linejoin:round}.dashed{stroke-dasharray:6 4}"
    ".band{fill:currentColor;opacity:.18}.bar{fill:currentColor;fill-opacity:.8;stroke:#fff}.slim{stroke:none}"
    ".dot{fill:currentColor}.ring{fill:none;stroke:currentColor;stroke-width:2.5}"
    ".whisker{stroke:currentColor;opacity:.6}.interval{stroke:#1c2430;stroke-width:1.5}"
    ".shade{fill:#566070;opacity:.14}.rule{stroke:#1c2430;stroke-dasharray:4 3}.flag{fill:#1c2430}"
    ".cell,.slim,.grid,.axis{shape-rendering:crispEdges}.chosen{fill:none;stroke:currentColor;stroke-width:3}";

}  // namespace nstar::core
