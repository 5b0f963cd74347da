export const STYLE = `
:root {
  color-scheme: light dark;
  --page: #fff; --panel: #f5f6f8; --line: #d9dde3; --text: #1b1f24; --note: #59636e; --link: #0b5cad;
  --alarm: #b3261e; --action: #b9d7fb; --filter: #b4e6c8; --call: #fbe3a6; --failed: #f8b9b3;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #14171b; --panel: #1d2127; --line: #353b44; --text: #e6e9ed; --note: #9aa4af; --link: #7db7f5;
    --alarm: #ff9a90; --action: #27507f; --filter: #235c3f; --call: #68531b; --failed: #8a2d26;
  }
}
* { box-sizing: border-box; }
[hidden] { display: none !important; }
:focus-visible { outline: 2px solid var(--link); outline-offset: -2px; }
html { scroll-padding-top: 5rem; }
body { margin: 0; background: var(--page); color: var(--text); font: 14px/1.5 system-ui, sans-serif; }
header, main { padding: 0.75rem max(1rem, 50% - 37rem); }
header {
  position: sticky; top: 0; z-index: 1; display: flex; flex-wrap: wrap; gap: 0.25rem 1rem; align-items: center;
  background: var(--page); border-bottom: 1px solid var(--line);
}
h1 { margin: 0; font-size: 1.1rem; }
h2 { margin: 0.75rem 0 0.5rem; font-size: 1rem; }
section { margin-bottom: 1.5rem; }
a { color: var(--link); }
code { font: 13px/1.5 ui-monospace, monospace; overflow-wrap: anywhere; }
ul { margin: 0; padding: 0; list-style: none; }
.note { margin: 0; color: var(--note); }
.error { color: var(--alarm); }
#matches { margin-left: auto; }
#search {
  width: min(22rem, 100%); padding: 0.35rem 0.6rem; font: inherit; color: inherit;
  background: var(--panel); border: 1px solid var(--line); border-radius: 6px;
}
#problems li {
  margin-bottom: 0.5rem; padding: 0.5rem 0.75rem; overflow-wrap: anywhere;
  background: var(--panel); border-left: 3px solid var(--alarm); border-radius: 4px;
}
#problems b { display: block; color: var(--alarm); }
.tools { display: flex; flex-wrap: wrap; gap: 0.25rem 1rem; align-items: center; margin-bottom: 0.5rem; }
.tools label { display: flex; gap: 0.5rem; }
.legend { margin-left: auto; }
.legend i { margin-left: 2px; padding: 1px 6px; font-size: 12px; font-style: normal; border-radius: 3px; }
#timeline { max-height: 24rem; padding: 6px; overflow: auto; background: var(--panel); border-radius: 6px; }
.lane { position: relative; height: calc(var(--depth) * 21px + 26px); }
.bar {
  position: absolute; top: calc(var(--depth) * 21px); height: 20px; min-width: 2px; overflow: hidden;
  color: inherit; font-size: 12px; line-height: 20px; text-indent: 4px; text-decoration: none;
  white-space: nowrap; border-radius: 3px; box-shadow: inset -1px 0 var(--panel);
}
.bar.dimmed { color: var(--note); background: var(--line); }
.action { background: var(--action); }
.filter { background: var(--filter); }
.call { background: var(--call); }
.failed { background: var(--failed); }
.row { display: grid; grid-template-columns: 1fr repeat(4, min(6rem, 15%)); padding: 0.3rem 0.5rem; }
.row > :not(:first-child), .number { text-align: right; font-variant-numeric: tabular-nums; }
.head, th { color: var(--note); font-weight: 500; }
details, tbody, #callbacks td { border-top: 1px solid var(--line); }
summary { cursor: pointer; }
summary:hover, details[open] > summary { background: var(--panel); }
.hook > summary code::before { content: '▸ '; color: var(--note); }
.hook[open] > summary code::before { content: '▾ '; }
.hook > .note, #unheard > * { padding: 0.3rem 0.5rem; }
.hook table { margin-bottom: 0.75rem; table-layout: fixed; }
.hook th.number { width: 5rem; }
#unheard ul { columns: 22rem; }
table { width: 100%; border-collapse: collapse; }
th, td { padding: 0.25rem 0.5rem; text-align: left; vertical-align: baseline; }
`;

export const SCRIPT = `
const byId = (id) => document.getElementById(id);
const index = (selector, textOf) =>
  [...document.querySelectorAll(selector)].map((element) => [element, textOf(element).toLowerCase()]);
// A table's head is the same for every hook, and so is not searched.
const partsOf = (item) => (item.matches('details') ? [...item.querySelectorAll('summary, tbody')] : [item]);
const items = index('[data-item]', (item) => partsOf(item).map((part) => part.textContent).join(' '));
const bars = index('.bar', (bar) => bar.title);
const search = byId('search');

function filter() {
  const query = search.value.trim().toLowerCase();
  for (const [item, text] of items) item.hidden = !text.includes(query);
  for (const [bar, text] of bars) bar.classList.toggle('dimmed', !text.includes(query));
  const found = items.filter(([item]) => !item.hidden).length;
  byId('matches').value = query ? found + (found === 1 ? ' match' : ' matches') : '';
  const unheard = byId('unheard');
  if (unheard) {
    unheard.hidden = !unheard.querySelector('li:not([hidden])');
    unheard.open = query !== '';
  }
}
search.addEventListener('input', filter);

addEventListener('keydown', (event) => {
  if (event.key !== '/' || event.target === search) return;
  event.preventDefault();
  search.focus();
});

addEventListener('click', (event) => {
  const hook = byId(event.target.closest('a')?.hash.slice(1));
  if (!hook) return;
  hook.hidden = false;
  hook.open = true;
});

byId('zoom')?.addEventListener('input', (event) => {
  const view = byId('timeline');
  const middle = (view.scrollLeft + view.clientWidth / 2) / view.scrollWidth;
  byId('lanes').style.width = 100 * 2 ** event.target.value + '%';
  view.scrollLeft = middle * view.scrollWidth - view.clientWidth / 2;
});
`;
