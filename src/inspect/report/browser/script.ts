// The page's script. What the page shows follows from the address and from `state`, which each
// entry of the history keeps. So a reload or Back brings back the controls and the page together.

interface State {
  query: string;
  zoom: string;
  /** The hooks that the reader has opened or closed, by id. */
  toggled: Record<string, boolean>;
}

const RUNS_AT_FIRST = 20;

const byId = (id: string): HTMLElement | null => document.getElementById(id);
const all = (selector: string, within: ParentNode = document): HTMLElement[] => [
  ...within.querySelectorAll<HTMLElement>(selector),
];
const search = byId('search') as HTMLInputElement;
const zoom = byId('zoom') as HTMLInputElement;
const showingAllRuns = new Set<Element>();
const highlight = new Highlight();
CSS.highlights.set('match', highlight);

let state: State = history.state ?? { query: '', zoom: '0', toggled: {} };
let pattern: RegExp | undefined;

function save(change: Partial<State>, address = location.href): void {
  state = { ...state, ...change };
  history.replaceState(state, '', address);
}

/** A preview has a backslash before each quote and backslash, which the reader need not type. */
function toPattern(query: string): RegExp | undefined {
  const source = query.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replace(/"|\\\\/g, '\\\\?$&');
  return query ? new RegExp(source, 'gi') : undefined;
}

function matches(text: string): boolean {
  return !pattern || text.search(pattern) !== -1;
}

function highlightMatches(part: Element): void {
  const walker = document.createTreeWalker(part, NodeFilter.SHOW_TEXT);
  for (let node; pattern && (node = walker.nextNode());) {
    for (const { 0: text, index } of node.textContent!.matchAll(pattern)) {
      const offsets = { startOffset: index, endOffset: index + text.length };
      highlight.add(new StaticRange({ startContainer: node, endContainer: node, ...offsets }));
    }
  }
}

/** Returns its parts that match the search. */
function renderHook(hook: HTMLDetailsElement, target: Element | null): HTMLElement[] {
  const summary = all('summary', hook).filter(({ textContent }) => matches(textContent));
  const runs = all('tbody', hook);
  const isWhole = summary.length > 0 || hook === target;
  const wanted = isWhole ? runs : runs.filter((run) => matches(run.textContent));
  const shown = new Set(showingAllRuns.has(hook) ? wanted : wanted.slice(-RUNS_AT_FIRST));
  hook.hidden = summary.length + wanted.length === 0 && !hook.contains(target);
  hook.open = !hook.hidden && (state.toggled[hook.id] ?? (hook.contains(target) || !!pattern));
  for (const run of runs) run.hidden = !shown.has(run) && !run.contains(target);
  const more = hook.querySelector<HTMLElement>('.more')!;
  more.hidden = shown.size === wanted.length;
  more.firstChild!.textContent = `The last ${shown.size} runs of ${wanted.length} are shown.`;
  return [...summary, ...shown];
}

/** Returns the place of the first match. */
function render(hash = location.hash): Element | undefined {
  const target = byId(hash.slice(1));
  pattern = toPattern(state.query.trim());
  const found = all('.item, .hook').flatMap((part) => {
    if (part instanceof HTMLDetailsElement) return renderHook(part, target);
    part.hidden = !matches(part.textContent);
    return part.hidden ? [] : [part];
  });
  highlight.clear();
  for (const part of found) highlightMatches(part);
  const total = all(':is(.item, .hook):not([hidden])').length;
  byId('matches')!.textContent = pattern ? `${total} ${total === 1 ? 'match' : 'matches'}` : '';
  for (const bar of all('.bar')) bar.classList.toggle('dimmed', !matches(bar.title));
  search.value = state.query;
  zoom.value = state.zoom;
  byId('lanes')!.style.width = `${100 * 2 ** zoom.valueAsNumber}%`;
  const [firstMatch] = highlight;
  return pattern && (firstMatch?.startContainer.parentElement ?? found[0]);
}

search.addEventListener('input', () => {
  // A new search also drops what a link has opened, which the address names.
  save({ query: search.value, toggled: {} }, location.href.split('#')[0]);
  render()?.scrollIntoView({ block: 'center' });
});

zoom.addEventListener('input', () => {
  const timeline = byId('timeline')!;
  const middle = (timeline.scrollLeft + timeline.clientWidth / 2) / timeline.scrollWidth;
  save({ zoom: zoom.value });
  render();
  timeline.scrollLeft = middle * timeline.scrollWidth - timeline.clientWidth / 2;
});

addEventListener('keydown', (event) => {
  if (event.key !== '/' || event.target === search) return;
  event.preventDefault();
  search.focus({ preventScroll: true });
  search.select();
});

addEventListener('click', (event) => {
  const control = (event.target as Element).closest('summary, button, a');
  const hook = control?.closest('details');
  if (control instanceof HTMLAnchorElement) {
    // The browser scrolls to the target next, so that must be shown by then.
    delete state.toggled[control.hash.slice(1).split('.')[0]!];
    render(control.hash);
  } else if (hook && control instanceof HTMLButtonElement) {
    showingAllRuns.add(hook);
    render();
  } else if (hook) {
    save({ toggled: { ...state.toggled, [hook.id]: !hook.open } });
  }
});

// Following a link makes an entry that has no state yet, and takes over the present one.
addEventListener('popstate', () => {
  save(history.state ?? {});
  render();
});

render();
byId(location.hash.slice(1))?.scrollIntoView();
