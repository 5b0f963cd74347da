/** How many of a hook's runs are shown until the reader asks for all. */
export const RUNS_AT_FIRST = 100;

/**
 * The page's script. What the page shows follows from the address and from `state`, which each
 * entry of the history keeps. So a reload or Back brings back the controls and the page together.
 */
export const SCRIPT = String.raw`
const byId = (id) => document.getElementById(id);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const [search, zoom, timeline, aboutTimes, withoutCalls] =
  ['search', 'zoom', 'timeline', 'times', 'unheard'].map(byId);
const items = all('[data-item]');
const bars = all('.bar');
const hooks = all('.hook').map((element) => ({
  element,
  summary: element.querySelector('summary'),
  more: element.querySelector('.more'),
  runs: all('tbody', element),
}));

// 'toggled' has the hooks that the reader opened or closed, and 'expanded' those that show all runs.
let state = history.state ??
  { query: '', zoom: 0, scroll: 0, isAboutOpen: true, toggled: {}, expanded: {} };
let pattern;

function save() {
  try {
    history.replaceState(state, '');
  } catch {
    // Safari limits how often this may be called.
  }
}

// A preview has a backslash before each quote and backslash, which the reader need not type.
function toPattern(query) {
  const source = query
    .replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')
    .replace(/"|\\\\/g, '\\\\?$&');
  return query ? new RegExp(source, 'gi') : undefined;
}

const matches = (text) => !pattern || text.search(pattern) !== -1;

function unmarkAll() {
  for (const mark of all('mark')) {
    const parent = mark.parentNode;
    mark.replaceWith(mark.textContent);
    parent.normalize();
  }
}

function markMatches(element) {
  if (!pattern) return;
  const walker = document.createTreeWalker(element, NodeFilter.SHOW_TEXT);
  const nodes = [];
  while (walker.nextNode()) nodes.push(walker.currentNode);
  for (const node of nodes) {
    for (const { 0: text, index } of [...node.data.matchAll(pattern)].reverse()) {
      const found = node.splitText(index);
      found.splitText(text.length);
      const mark = document.createElement('mark');
      found.replaceWith(mark);
      mark.append(found);
    }
  }
}

// Returns whether the hook matches the search.
function renderHook({ element, summary, more, runs }, target) {
  const isSummaryMatch = matches(summary.textContent);
  const matching = isSummaryMatch ? runs : runs.filter((run) => matches(run.textContent));
  const isMatch = isSummaryMatch || matching.length > 0;
  const hasTarget = element.contains(target);
  const wanted = element === target && !isMatch ? runs : matching;
  const shown = new Set(state.expanded[element.id] ? wanted : wanted.slice(-${RUNS_AT_FIRST}));

  element.hidden = !isMatch && !hasTarget;
  element.open = state.toggled[element.id] ?? (hasTarget || (!!pattern && isMatch));
  for (const run of runs) run.hidden = !shown.has(run) && run !== target;
  if (more) {
    const total = wanted.length.toLocaleString('en-US') + (wanted === runs ? '' : ' that match');
    more.hidden = shown.size === wanted.length;
    more.firstChild.textContent = 'The last ' + shown.size + ' runs of ' + total + ' are shown.';
  }
  if (isMatch) for (const part of [summary, ...shown]) markMatches(part);
  return isMatch;
}

function render(hash = location.hash) {
  const target = byId(hash.slice(1));
  pattern = toPattern(state.query.trim());
  unmarkAll();
  for (const item of items) item.hidden = !matches(item.textContent);
  const foundItems = items.filter((item) => !item.hidden);
  for (const item of foundItems) markMatches(item);
  const found = foundItems.length + hooks.filter((hook) => renderHook(hook, target)).length;
  byId('matches').value = pattern ? found + (found === 1 ? ' match' : ' matches') : '';

  for (const marked of all('.target')) marked.classList.remove('target');
  target?.classList.add('target');
  for (const bar of bars) {
    bar.classList.toggle('dimmed', !matches(bar.title));
    bar.classList.toggle('target', bar.getAttribute('href') === hash);
  }
  if (withoutCalls) {
    withoutCalls.hidden = !withoutCalls.querySelector('li:not([hidden])');
    withoutCalls.open = state.toggled[withoutCalls.id] ?? !!pattern;
  }
}

function renderZoom() {
  byId('lanes').style.width = 100 * 2 ** state.zoom + '%';
}

function restore() {
  search.value = state.query;
  aboutTimes.open = state.isAboutOpen;
  render();
  if (!timeline) return;
  zoom.value = state.zoom;
  renderZoom();
  timeline.scrollLeft = state.scroll;
}

search.addEventListener('input', () => {
  Object.assign(state, { query: search.value, toggled: {}, expanded: {} });
  save();
  render();
});

zoom?.addEventListener('input', () => {
  const middle = (timeline.scrollLeft + timeline.clientWidth / 2) / timeline.scrollWidth;
  state.zoom = Number(zoom.value);
  renderZoom();
  timeline.scrollLeft = state.scroll = middle * timeline.scrollWidth - timeline.clientWidth / 2;
  save();
});

timeline?.addEventListener('scroll', () => (state.scroll = timeline.scrollLeft));
timeline?.addEventListener('scrollend', save);

addEventListener('keydown', (event) => {
  if (event.key !== '/' || event.target === search) return;
  event.preventDefault();
  search.focus();
  search.select();
});

addEventListener('click', (event) => {
  const control = event.target.closest('summary, button, a');
  const details = control?.closest('details');
  if (control?.matches('a')) {
    // The browser scrolls to the target next, so that must be in view by then.
    save();
    delete state.toggled[byId(control.hash.slice(1)).closest('details').id];
    render(control.hash);
  } else if (control?.matches('summary')) {
    if (details === aboutTimes) state.isAboutOpen = !details.open;
    else state.toggled[details.id] = !details.open;
    save();
  } else if (control) {
    state.expanded[details.id] = true;
    save();
    render();
  }
});

// Following a link makes an entry that has no state yet, and takes over the present one.
addEventListener('popstate', () => {
  state = history.state ?? state;
  save();
  restore();
});

restore();
byId(location.hash.slice(1))?.scrollIntoView();
`;
