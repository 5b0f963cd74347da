/** The page's style sheet. Rows are grids, so that a narrow window can put their cells on several lines. */
export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #fff; --panel: #f5f6f8; --line: #d9dde3; --text: #1b1f24; --note: #59636e; --link: #0b5cad;
  --alarm: #b3261e; --action: #b9d7fb; --filter: #b4e6c8; --call: #fbe3a6; --error: #f8b9b3;
  --timeout: #fdbf8b; --contract: #f5bde6; --veto: #d5c8fa; --target: #e8f1fd;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #14171b; --panel: #1d2127; --line: #353b44; --text: #e6e9ed; --note: #9aa4af; --link: #7db7f5;
    --alarm: #ff9a90; --action: #27507f; --filter: #235c3f; --call: #68531b; --error: #8a2d26;
    --timeout: #8a4710; --contract: #7c2d68; --veto: #503c8f; --target: #182a41;
  }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
:focus-visible { outline: 2px solid var(--link); outline-offset: -2px; }
html { scroll-padding-top: 7rem; }
body {
  margin: 0; background: var(--page); color: var(--text); font: 14px/1.5 system-ui, sans-serif;
  overflow-wrap: anywhere;
}
header, main { padding: 0.75rem max(1rem, 50% - 37rem); }
header {
  position: sticky; top: 0; z-index: 2; display: flex; flex-wrap: wrap; gap: 0.25rem 1rem; align-items: center;
  background: var(--page); border-bottom: 1px solid var(--line);
}
h1 { margin: 0; font-size: 1.1rem; }
h2 { margin: 0.75rem 0 0.5rem; font-size: 1rem; }
section { margin-bottom: 1.25rem; }
a { color: var(--link); }
code { font: 13px/1.5 ui-monospace, monospace; white-space: pre-wrap; }
mark { color: #1b1f24; background: #ffe45c; }
ul { margin: 0; padding: 0; list-style: none; }
summary, button { cursor: pointer; }
button { padding: 0; font: inherit; color: var(--link); text-decoration: underline; background: none; border: 0; }
.note { margin: 0; color: var(--note); }
.alarm { color: var(--alarm); }
#matches { margin-left: auto; }
#search {
  width: min(22rem, 100%); padding: 0.35rem 0.6rem; font: inherit; color: inherit;
  background: var(--panel); border: 1px solid var(--line); border-radius: 6px;
}
#problems li, #cuts {
  margin: 0 0 0.5rem; padding: 0.5rem 0.75rem;
  background: var(--panel); border-left: 3px solid var(--alarm); border-radius: 4px;
}
#cuts { border-left-color: var(--link); }
#problems span { white-space: pre-wrap; }
#problems b { display: block; color: var(--alarm); }

.tag, .legend i {
  display: inline-block; padding: 0 6px; font-size: 12px; font-style: normal; color: var(--text); border-radius: 3px;
}
.site { display: inline-block; font-size: 12px; color: var(--note); }
.calls .site { display: block; }
.plugin { background: var(--line); }
.moved { box-shadow: inset 0 0 0 1px var(--line); }
.action { background: var(--action); }
.filter { background: var(--filter); }
.call { background: var(--call); }
.error { background: var(--error); }
.timeout { background: var(--timeout); }
.contract { background: var(--contract); }
.veto { background: var(--veto); }
.unfinished { background: repeating-linear-gradient(135deg, var(--call) 0 6px, var(--timeout) 6px 12px); }

.tools { display: flex; flex-wrap: wrap; gap: 0.25rem 1rem; align-items: center; margin-bottom: 0.5rem; }
.tools p { margin-right: auto; }
.tools label { display: flex; gap: 0.5rem; }
#timeline { max-height: 24rem; padding: 6px; overflow: auto; background: var(--panel); border-radius: 6px; }
#lanes { position: relative; height: calc(var(--rows) * 21px); }
/* Unlike 'hidden', 'clip' lets a label stick to the edge of the timeline. */
.bar {
  position: absolute; top: calc(var(--row) * 21px); height: 20px; min-width: 2px; overflow: clip;
  color: inherit; font-size: 12px; line-height: 20px; text-decoration: none;
  white-space: pre; border-radius: 3px; box-shadow: inset -1px 0 var(--panel);
}
.bar span { position: sticky; left: 0; float: left; max-width: 100%; text-indent: 4px; }
.bar.dimmed { color: var(--note); background: var(--line); }
.bar.target { box-shadow: inset 0 0 0 1px var(--link); }
#times { margin-top: 0.5rem; font-size: 12px; }

table, thead, tbody { display: block; }
tr, .row { display: grid; gap: 0 1rem; align-items: baseline; padding: 0.3rem 0.5rem; }
th, td { padding: 0; text-align: left; }
.head, th { color: var(--note); font-weight: 500; }
.figure { text-align: right; font-variant-numeric: tabular-nums; white-space: nowrap; }
.row, #plugins tr { grid-template-columns: 1fr repeat(4, 5rem); }
#callbacks tr { grid-template-columns: 3fr 2fr repeat(4, 5rem); }
.calls tr { grid-template-columns: 3.5rem 1fr 4.5rem 2fr; padding-block: 0.15rem; }
.calls.values tr { grid-template-columns: 3.5rem 1fr 4.5rem 1fr 1fr; }
.cut { grid-column: 1 / -1; }
tr[data-item], .hook, #unheard, .calls tbody { border-top: 1px solid var(--line); }
.hook > summary:hover, .hook[open] > summary { background: var(--panel); }
.hook > summary code::before { content: '▸ '; color: var(--note); }
.hook[open] > summary code::before { content: '▾ '; }
.hook > .note, #unheard > * { padding: 0.3rem 0.5rem; }
.calls { margin-bottom: 0.75rem; }
.calls tr.label { display: block; padding-bottom: 0; font-size: 12px; }
.label td { display: block; }
tbody.target { background: var(--target); box-shadow: inset 3px 0 var(--link); }
#unheard ul { columns: 22rem; }

@media (max-width: 52rem) {
  html { scroll-padding-top: 0.5rem; }
  header { position: static; }
  #search { width: 100%; }
  .row, #plugins tr, #callbacks tr { grid-template-columns: repeat(4, 1fr); column-gap: 0.5rem; }
  .row > :not(.figure), :is(#plugins, #callbacks) tr > :not(.figure) { grid-column: 1 / -1; }
  .calls tr, .calls.values tr { grid-template-columns: 3.25rem 1fr 4rem; column-gap: 0.5rem; }
  .before, .after { grid-column: 2 / -1; }
  .calls th:nth-child(n + 4) { display: none; }
  .before:not(:empty)::before { content: 'Before '; color: var(--note); }
  .values .after:not(:empty)::before { content: 'After '; color: var(--note); }
}
`;
